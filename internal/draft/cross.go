package draft

import "slices"

// CrossTails reconnects two routes crosswise where RemoveStrings has just cut
// them, and reports whether it did. It declines if that would be late or
// overloaded, or cost all that the removal saved.
func (d *Draft) CrossTails() bool {
	if len(d.gaps) < 2 {
		return false
	}
	i := d.below(len(d.gaps))
	a, b := d.gaps[i], d.gaps[(i+1+d.below(len(d.gaps)-1))%len(d.gaps)]
	one, two := d.stops[a].route, d.stops[b].route
	if one == two || d.routes[one].size == 0 || d.routes[two].size == 0 {
		return false
	}
	// Head to head and tail to tail is the other way to reconnect.
	reverse := d.p.Reversible() && d.Chance(0.5)
	afterA, afterB := d.stops[a].next, d.stops[b].next
	joinA, joinB := afterB, b
	if reverse {
		joinA, joinB = b, afterB
	}
	detour := d.leg(a, joinA) + d.leg(joinB, afterA) - d.stops[a].out - d.stops[b].out
	if d.Change()+d.routes[one].rate*detour >= 0 || d.p.Windows && (d.late(a, afterB) || d.late(b, afterA)) {
		return false
	}
	first, second := d.visits(d.scratch[0][:0], d.stops[d.start(one)].next, afterA), d.scratch[1][:0]
	if reverse {
		head := len(first)
		first = d.visits(first, d.stops[d.start(two)].next, afterB)
		slices.Reverse(first[head:])
		second = d.visits(second, afterA, d.end(one))
		slices.Reverse(second)
		second = d.visits(second, afterB, d.end(two))
	} else {
		first = d.visits(first, afterB, d.end(two))
		second = d.visits(d.visits(second, d.stops[d.start(two)].next, afterB), afterA, d.end(one))
	}
	d.scratch = [2][]int32{first, second}
	if !d.carries(d.routes[one].kind, first) || !d.carries(d.routes[two].kind, second) {
		return false
	}
	d.rewrite(one, d.routes[one].kind, first)
	d.rewrite(two, d.routes[two].kind, second)
	d.gaps = d.gaps[:0]
	return true
}

// SplitRoute hands what follows a cut of RemoveStrings to a spare vehicle of
// the same type, and reports whether it did.
func (d *Draft) SplitRoute() bool {
	if len(d.gaps) == 0 {
		return false
	}
	a := d.gaps[d.below(len(d.gaps))]
	index := d.stops[a].route
	kind := d.routes[index].kind
	if d.spare[kind] == 0 || a >= d.p.Nodes || d.stops[a].next >= d.p.Nodes {
		return false
	}
	d.scratch[0] = d.routeVisits(d.scratch[0][:0], index)
	cut := slices.Index(d.scratch[0], a) + 1
	d.rewrite(index, kind, d.scratch[0][:cut])
	d.rewrite(d.vacantRoute(), kind, d.scratch[0][cut:])
	d.gaps = d.gaps[:0]
	return true
}

func (d *Draft) leg(a, b int32) int64 { return d.p.Distance.At(d.stops[a].site, d.stops[b].site) }

// late reports whether going from stop a to stop b adds warp.
func (d *Draft) late(a, b int32) bool {
	return d.clocks[a].leaves+d.p.Time.At(d.stops[a].site, d.stops[b].site) > d.clocks[b].due
}

// carries reports whether a vehicle type holds the deliveries of the visits.
func (d *Draft) carries(kind int32, visits []int32) bool {
	room := d.p.Vehicles[kind].Capacity
	for _, customer := range visits {
		room -= d.p.Visits[customer].Load.In
	}
	return room >= 0
}
