package draft

// ChangeVehicle gives a route that RemoveStrings has just cut a vehicle of
// another type, and reports whether it did. If none of that type is spare, it
// trades with a route that has one. Customers near the cut that the new vehicle
// cannot carry become unserved.
func (d *Draft) ChangeVehicle() bool {
	if len(d.gaps) == 0 || len(d.spare) < 2 {
		return false
	}
	gap := d.gaps[d.below(len(d.gaps))]
	index := d.stops[gap].route
	old := d.routes[index].kind
	kind := (old + 1 + int32(d.below(len(d.spare)-1))) % int32(len(d.spare))
	other := int32(nowhere)
	if d.spare[kind] == 0 || d.Chance(0.25) {
		other = d.routeOf(kind)
	}
	if other == nowhere && d.spare[kind] == 0 {
		return false
	}
	d.gaps = d.gaps[:0]
	if d.routes[index].size == 0 {
		return d.spare[kind] > 0 && d.openRoute(kind)
	}
	d.retype(index, kind)
	d.shed(index, gap)
	if other != nowhere {
		d.retype(other, old)
		d.shed(other, d.start(other))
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
	d.rewrite(d.vacantRoute(), kind, d.unserved[last:])
	d.unserved = d.unserved[:last]
	return true
}

// routeOf returns some route of a vehicle type, an edited one if it can, or nowhere.
func (d *Draft) routeOf(kind int32) int32 {
	has := func(index int32) bool { return d.routes[index].size > 0 && d.routes[index].kind == kind }
	for i := range d.oldRoutes {
		if has(d.oldRoutes[i].index) {
			return d.oldRoutes[i].index
		}
	}
	first := d.below(len(d.routes))
	for i := range d.routes {
		if index := int32((first + i) % len(d.routes)); has(index) {
			return index
		}
	}
	return nowhere
}

func (d *Draft) retype(index, kind int32) {
	d.scratch[0] = d.routeVisits(d.scratch[0][:0], index)
	d.rewrite(index, kind, d.scratch[0])
}

// shed removes the customers after a stop, and then those before it, until the route's deliveries fit.
func (d *Draft) shed(index, at int32) {
	for d.routes[index].room < 0 {
		if d.stops[at].next == d.end(index) {
			at = d.stops[at].prev
		}
		d.removeAfter(at, 1)
	}
}

// refit gives each edited route the cheapest spare vehicle that has the same depots and shift.
func (d *Draft) refit() {
	if len(d.spare) < 2 {
		return
	}
	for i := range d.oldRoutes {
		if index := d.oldRoutes[i].index; d.routes[index].size > 0 {
			if kind, _ := d.bestFit(index); kind != d.routes[index].kind {
				d.retype(index, kind)
			}
		}
	}
}

// bestFit returns the type that refit would choose for a route, and what that saves.
func (d *Draft) bestFit(index int32) (best int32, saving int64) {
	r, whole := &d.routes[index], d.attributes(index)
	now, best := r.cost+d.weights.Penalty(r.excess), r.kind
	for kind, spare := range d.spare {
		v := &d.p.Vehicles[kind]
		if spare == 0 || d.family[kind] != d.family[r.kind] {
			continue
		}
		if score, allowed := d.judge(v, &whole); allowed && now-score > saving {
			best, saving = int32(kind), now-score
		}
	}
	return best, saving
}

// mostRefund estimates how much refit may save after the insertions to come.
func (d *Draft) mostRefund() (refund int64) {
	if len(d.spare) < 2 {
		return 0
	}
	for i := range d.oldRoutes {
		if index := d.oldRoutes[i].index; d.routes[index].size > 0 {
			_, saving := d.bestFit(index)
			refund += saving
		}
	}
	return refund
}
