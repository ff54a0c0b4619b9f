package draft

import "github.com/tensorvrp/tensorvrp/internal/exact"

// link makes stop b follow stop a, and adds the leg to their route.
func (d *Draft) link(r *route, a, b int32) {
	from, to := d.editStop(a), d.editStop(b)
	leg := d.p.Distance.At(from.site, to.site)
	from.next, from.out, to.prev, to.in = b, leg, a, leg
	r.distance += leg
	if d.clocks != nil {
		r.work += d.timeLeg(a)
	}
}

// unlink takes the leg that leaves a stop off its route's sums.
func (d *Draft) unlink(r *route, a int32) {
	r.distance -= d.stops[a].out
	if d.clocks != nil {
		r.work -= d.clocks[a].travel
	}
}

// insertAfter puts a customer behind stop a.
func (d *Draft) insertAfter(a, customer int32) {
	index, b := d.stops[a].route, d.stops[a].next
	r, visit := d.editRoute(index), &d.p.Visits[customer]
	d.unlink(r, a)
	d.link(r, a, customer)
	d.link(r, customer, b)
	d.stops[customer].route = index
	r.size++
	r.room -= visit.Load.In
	r.work += visit.Work
	if !d.plain {
		d.driveAround(index, a, b)
	}
	d.price(index)
}

// removeAfter takes out the count customers that follow stop a.
func (d *Draft) removeAfter(a int32, count int) {
	index, b := d.stops[a].route, d.stops[a].next
	r := d.editRoute(index)
	d.unlink(r, a)
	for range count {
		d.unlink(r, b)
		visit, s := &d.p.Visits[b], d.editStop(b)
		r.room += visit.Load.In
		r.work -= visit.Work
		d.unserved = append(d.unserved, b)
		s.route, s.in, s.out, b = nowhere, unrouted, unrouted, s.next
	}
	d.link(r, a, b)
	if r.size -= int32(count); r.size == 0 {
		d.retire(index)
	} else if !d.plain {
		d.driveAround(index, a, b)
	}
	d.price(index)
}

// Remove takes a routed customer out of its route.
func (d *Draft) Remove(customer int32) { d.removeAfter(d.stops[customer].prev, 1) }

// retire returns a route's vehicle to the fleet.
func (d *Draft) retire(index int32) {
	d.spare[d.routes[index].kind]++
	d.Routes--
	d.vacancy = min(d.vacancy, index)
}

// rewrite gives a route a vehicle type and visits. The caller accounts for its former customers.
func (d *Draft) rewrite(index, kind int32, visits []int32) {
	r, v := d.editRoute(index), &d.p.Vehicles[kind]
	if r.size > 0 {
		d.retire(index)
	}
	r.kind, r.size, r.rate, r.room, r.distance, r.work = kind, int32(len(visits)), v.Rate, v.Capacity, 0, v.Start.Work
	if len(visits) > 0 {
		d.spare[kind]--
		d.Routes++
		at, end := d.start(index), d.end(index)
		*d.editStop(at) = stop{route: index, site: v.Start.First}
		*d.editStop(end) = stop{route: index, site: v.End.First}
		for _, customer := range visits {
			d.link(r, at, customer)
			d.stops[customer].route, at = index, customer
			r.room -= d.p.Visits[customer].Load.In
			r.work += d.p.Visits[customer].Work
		}
		d.link(r, at, end)
		d.drive(index)
	}
	d.price(index)
}

// price brings a route's cost and excess, and the totals, up to date.
func (d *Draft) price(index int32) {
	r := &d.routes[index]
	var cost int64
	var excess exact.Excess
	if r.size > 0 {
		v := d.vehicle(r)
		cost, excess[exact.Overload] = v.Fixed+v.Rate*r.distance, max(-r.room, 0)
		if !d.plain {
			whole := d.attributes(index)
			excess = v.Excess(&whole)
		}
	}
	d.Cost += cost - r.cost
	if excess != r.excess {
		d.Excess = d.Excess.Plus(excess.Minus(r.excess))
	}
	r.cost, r.excess = cost, excess
}

// attributes returns those of a whole route that its cost and excess depend on.
func (d *Draft) attributes(index int32) (whole exact.Segment) {
	r := &d.routes[index]
	whole.Distance, whole.Load.Peak = r.distance, d.vehicle(r).Capacity-r.room
	if d.peaks != nil {
		whole.Load.Peak = d.peaks[d.start(index)].after
	}
	if d.p.Windows {
		whole.Time.Warp = d.clocks[d.end(index)].warpBefore
	}
	if d.spans != nil {
		whole.Time.Duration = d.spans[d.end(index)].head.Duration
	}
	if d.p.MaxWork {
		whole.Work = r.work
	}
	return whole
}
