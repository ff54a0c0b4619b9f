package draft

import "slices"

// ChangeVehicle gives a route that RemoveStrings has just cut a vehicle of
// another type, and reports whether it did. If none of that type is spare, it
// trades with a route that has one. Customers that the new vehicle may not
// serve become unserved, and so do those near the cut that it has no room for.
func (d *Draft) ChangeVehicle() bool {
	if len(d.gaps) == 0 || len(d.spare) < 2 {
		return false
	}
	gap := d.gaps[d.below(len(d.gaps))]
	old := d.routes[gap.route].kind
	kind := (old + 1 + int32(d.below(len(d.spare)-1))) % int32(len(d.spare))
	other := int32(none)
	if d.spare[kind] == 0 || d.Chance(0.25) {
		other = d.routeOf(kind)
	}
	if (other == none && d.spare[kind] == 0) || len(d.p.Vehicles[old].Started)+len(d.p.Vehicles[kind].Started) > 0 {
		return false
	}
	d.gaps = d.gaps[:0]
	if len(d.routes[gap.route].visits) == 0 {
		return d.spare[kind] > 0 && d.openRoute(kind)
	}
	d.retype(gap, kind)
	if other != none {
		d.retype(position{route: other}, old)
	}
	return true
}

// openRoute starts a route with a random unserved customer.
func (d *Draft) openRoute(kind int32) bool {
	if len(d.unserved) == 0 {
		return false
	}
	i, last := d.below(len(d.unserved)), len(d.unserved)-1
	d.unserved[i], d.unserved[last] = d.unserved[last], d.unserved[i]
	if !d.admits(kind, d.unserved[last:]) {
		return false
	}
	d.rewrite(d.vacantRoute(), kind, d.unserved[last:])
	d.unserved = d.unserved[:last]
	return true
}

// routeOf returns some route of a vehicle type, an edited one if it can, or none.
func (d *Draft) routeOf(kind int32) int32 {
	has := func(index int32) bool { return len(d.routes[index].visits) > 0 && d.routes[index].kind == kind }
	for _, old := range d.oldRoutes {
		if has(old.index) {
			return old.index
		}
	}
	first := d.below(len(d.routes))
	for i := range d.routes {
		if index := int32((first + i) % len(d.routes)); has(index) {
			return index
		}
	}
	return none
}

// retype changes a route's vehicle. It then removes the customers after a gap,
// and those before it, until the route is allowed and its deliveries fit.
func (d *Draft) retype(gap position, kind int32) {
	r := &d.routes[gap.route]
	d.rewrite(gap.route, kind, d.join(0, r.visits))
	for i := len(r.visits) - 1; i >= 0; i-- {
		if !d.p.MayServe(kind, r.visits[i]) {
			d.Remove(r.visits[i])
		}
	}
	for len(r.visits) > 0 && (r.room < 0 || !d.allows(kind, r.excess)) {
		d.Remove(r.visits[min(int(gap.index), len(r.visits)-1)])
	}
}

// refit gives each edited route the cheapest spare vehicle that has the same depots and shift.
func (d *Draft) refit() {
	for i := 0; len(d.spare) > 1 && i < len(d.oldRoutes); i++ {
		index := d.oldRoutes[i].index
		if kind, saving := d.bestFit(&d.routes[index]); saving > 0 {
			d.rewrite(index, kind, d.join(0, d.routes[index].visits))
		}
	}
}

// bestFit returns the type that refit would choose for a route, and what that saves.
func (d *Draft) bestFit(r *route) (best int32, saving int64) {
	if len(r.visits) == 0 || len(d.vehicle(r).Started) > 0 {
		return r.kind, 0
	}
	now := r.cost + d.weights.Penalty(r.excess)
	for kind := range int32(len(d.spare)) {
		if d.spare[kind] == 0 || d.family[kind] != d.family[r.kind] || now-d.p.Vehicles[kind].Cost(&r.whole) <= saving {
			continue
		}
		cost, excess := d.judge(kind, &r.whole, r.visits)
		if score := cost + d.weights.Penalty(excess); d.allows(kind, excess) && now-score > saving {
			best, saving = kind, now-score
		}
	}
	return best, saving
}

// mostRefund estimates how much refit may save after the insertions to come.
func (d *Draft) mostRefund() (refund int64) {
	for i := 0; len(d.spare) > 1 && i < len(d.oldRoutes); i++ {
		_, saving := d.bestFit(&d.routes[d.oldRoutes[i].index])
		refund += saving
	}
	return refund
}

// spareKind returns a type that has a vehicle to spare, or none, and whether it is the only one.
func (d *Draft) spareKind() (kind int32, only bool) {
	left := func(spare int) bool { return spare > 0 }
	first := slices.IndexFunc(d.spare, left)
	return int32(first), first != none && !slices.ContainsFunc(d.spare[first+1:], left)
}
