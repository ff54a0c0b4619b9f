package draft

import "github.com/tensorvrp/tensorvrp/internal/exact"

type route struct {
	kind   int32 // index of the vehicle type
	room   int64 // the capacity that its deliveries leave
	rate   int64 // the vehicle's LegRate
	excess exact.Excess
	visits []int32
	// heads[i] runs from the start through i visits, and tails[i] through the last
	// i to the end. An edit cuts both lists short, and they grow again when asked.
	heads, tails []exact.Segment
	whole        exact.Segment
	cost, prizes int64

	touched bool // since the last commit
	stale   bool // changed since the last Keep
}

func (d *Draft) vehicle(r *route) *exact.Vehicle { return &d.p.Vehicles[r.kind] }

// beside returns the nodes on either side of a gap.
func (d *Draft) beside(r *route, index int) (before, after int32) {
	switch {
	case index == 0:
		return d.vehicle(r).Start.Last, r.visits[0]
	case index == len(r.visits):
		return r.visits[index-1], d.vehicle(r).End.First
	}
	return r.visits[index-1], r.visits[index]
}

// head returns the route up to a gap.
func (d *Draft) head(r *route, index int) *exact.Segment {
	for i := len(r.heads); i <= index; i++ {
		r.heads = append(r.heads, r.heads[i-1])
		d.p.Append(&r.heads[i], &d.p.Visits[r.visits[i-1]])
	}
	return &r.heads[index]
}

// tail returns the route from a gap on.
func (d *Draft) tail(r *route, index int) *exact.Segment {
	count := len(r.visits) - index
	for i := len(r.tails); i <= count; i++ {
		r.tails = append(r.tails, d.p.Visits[r.visits[len(r.visits)-i]])
		d.p.Append(&r.tails[i], &r.tails[i-1])
	}
	return &r.tails[count]
}

// rewrite gives a route a vehicle type and visits. The caller accounts for the customers that leave it.
func (d *Draft) rewrite(index, kind int32, visits []int32) {
	d.note(index)
	d.set(index, kind, visits)
}

// set is rewrite without the journal.
func (d *Draft) set(index, kind int32, visits []int32) {
	r, v := &d.routes[index], &d.p.Vehicles[kind]
	d.count(r, -1)
	var front, back int
	if shortest := min(len(visits), len(r.visits)); kind == r.kind && shortest > 0 {
		for front < shortest && visits[front] == r.visits[front] {
			front++
		}
		for front+back < shortest && visits[len(visits)-1-back] == r.visits[len(r.visits)-1-back] {
			back++
		}
		r.heads, r.tails = r.heads[:min(len(r.heads), front+1)], r.tails[:min(len(r.tails), back+1)]
	} else {
		r.heads, r.tails = append(r.heads[:0], v.Start), append(r.tails[:0], v.End)
	}
	r.kind, r.visits = kind, append(r.visits[:front], visits[front:]...)
	for i := front; i < len(visits); i++ {
		d.stops[visits[i]].position = position{index, int32(i)}
	}
	if len(visits) == 0 {
		d.vacancy = min(d.vacancy, index)
		return
	}
	for i := front; i <= len(visits)-back; i++ {
		before, after := d.beside(r, i)
		leg := d.p.Distance.At(before, after)
		if i > 0 {
			d.stops[before].out = leg
		}
		if i < len(visits) {
			d.stops[after].in = leg
		}
	}
	if front+back == 0 {
		// Most of the routes that a construction writes are never asked for a head or a tail.
		r.whole = d.p.Route(v, r.visits)
	} else {
		r.whole = *d.head(r, front)
		d.p.Append(&r.whole, d.tail(r, front))
	}
	r.cost, r.excess = d.judge(kind, &r.whole, r.visits)
	r.room, r.rate, r.prizes = v.Capacity-r.whole.Load.In, v.LegRate, 0
	for i := 0; d.p.Optional && i < len(visits); i++ {
		r.prizes += d.p.Prizes[visits[i]]
	}
	d.count(r, 1)
}

// judge is [exact.Problem.Judge], in constant time unless there is cargo.
func (d *Draft) judge(kind int32, whole *exact.Segment, visits []int32) (int64, exact.Excess) {
	if d.p.CargoWords() > 0 {
		return d.p.Judge(kind, visits)
	}
	v := &d.p.Vehicles[kind]
	return v.Cost(whole), v.Excess(whole)
}

// count adds a route to the totals and the fleet in use, or with a sign of -1 takes it off.
func (d *Draft) count(r *route, sign int) {
	if len(r.visits) == 0 {
		return
	}
	d.Routes += sign
	d.spare[r.kind] -= sign
	d.Cost += int64(sign) * (r.cost - r.prizes)
	for rule := range r.excess {
		d.Excess[rule] += int64(sign) * r.excess[rule]
	}
}

func (d *Draft) release(customers []int32) {
	for _, customer := range customers {
		d.stops[customer].route = none
	}
	d.unserved = append(d.unserved, customers...)
}

// Remove takes a routed customer, who is not a started one, out of its route.
func (d *Draft) Remove(customer int32) {
	at := d.stops[customer].position
	r := &d.routes[at.route]
	d.rewrite(at.route, r.kind, d.join(0, r.visits[:at.index], r.visits[at.index+1:]))
	d.release([]int32{customer})
}

// shorten leaves a route with some of its visits, and the others unserved. Off
// the triangle inequality that can add to an excess, which strict weights refuse.
func (d *Draft) shorten(index int32, kept, removed []int32) bool {
	r := &d.routes[index]
	old, before := d.join(2, r.visits), r.excess
	if d.rewrite(index, r.kind, kept); d.weights.Strict && len(kept) > 0 && !within(r.excess, before) {
		d.set(index, r.kind, old)
		return false
	}
	d.release(removed)
	return true
}
