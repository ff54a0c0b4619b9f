package draft

import "github.com/tensorvrp/tensorvrp/internal/exact"

// scope says where an insertion looks, besides a new route.
type scope int

const (
	nearby     scope = iota // beside the nearest customers, and at the ends of edited routes
	routeEnds               // and at the ends of every route
	everywhere              // at every leg
)

// insertion is the search for one customer's cheapest position.
type insertion struct {
	customer int32
	visit    *exact.Segment
	blink    float64

	cost int64 // of the best position so far, prize aside; at first, what a position must beat
	at   position
	kind int32 // the vehicle type if it is a new route, or none
}

// serve puts a customer at the cheapest position that costs less than most, and
// reports whether there is one. It leaves the list of the unserved to the caller.
func (d *Draft) serve(customer int32, blink float64, most int64, where scope) bool {
	s := insertion{customer: customer, visit: &d.p.Visits[customer], blink: blink, cost: most, at: position{route: none}, kind: none}
	if where == everywhere || d.width == 0 {
		d.tryEverywhere(&s)
	} else {
		d.tryNearby(&s, where)
	}
	switch d.tryNewRoutes(&s); {
	case s.kind != none:
		d.rewrite(d.vacantRoute(), s.kind, []int32{customer})
	case s.at.route != none:
		r := &d.routes[s.at.route]
		d.rewrite(s.at.route, r.kind, d.with(r, int(s.at.index), customer))
	default:
		return false
	}
	return true
}

func (d *Draft) with(r *route, index int, customer int32) []int32 {
	return d.join(0, r.visits[:index], []int32{customer}, r.visits[index:])
}

// tryNearby meets each leg at its nearer end. The other end is then at least as
// far, which tells how long the detour will be before a second distance is looked up.
func (d *Draft) tryNearby(s *insertion, where scope) {
	for _, near := range d.neighbors(s.customer)[:d.scanned] {
		at := &d.stops[near]
		if at.route == none {
			continue
		}
		r := &d.routes[at.route]
		if d.full(s, r) {
			continue
		}
		detour := 2 * min(d.p.Distance.At(s.customer, near), d.p.Inbound.At(s.customer, near))
		if r.rate*(detour-at.in) < s.cost {
			d.try(s, at.route, int(at.index), int(at.index))
		}
		if r.rate*(detour-at.out) < s.cost {
			d.try(s, at.route, int(at.index)+1, int(at.index)+1)
		}
	}
	// The legs to and from depots pass many customers far from their ends.
	tryEnds := func(index int32) {
		if r := &d.routes[index]; len(r.visits) > 0 && !d.full(s, r) {
			started := len(d.vehicle(r).Started)
			d.try(s, index, started, started)
			d.try(s, index, len(r.visits), len(r.visits))
		}
	}
	if where == nearby {
		for _, old := range d.oldRoutes {
			tryEnds(old.index)
		}
		return
	}
	for index := range int32(len(d.routes)) {
		tryEnds(index)
	}
}

func (d *Draft) tryEverywhere(s *insertion) {
	for index := range int32(len(d.routes)) {
		if r := &d.routes[index]; len(r.visits) > 0 {
			d.try(s, index, 0, len(r.visits))
		}
	}
}

// full reports whether the customer's delivery alone rules a route out, unless the insertion cures something else.
func (d *Draft) full(s *insertion, r *route) bool {
	overload := s.visit.Load.In - r.room - r.excess[exact.Overload]
	return overload > 0 && (d.weights.Strict || d.weights.Of[exact.Overload]*overload >= s.cost)
}

// try prices the gaps of a route from first to last.
//
// A filter comes first. The new route scores at least its vehicle, LegRate × its
// distance, and the penalties for its deliveries and for its warp, in which
// travel times that are not at hand count as zero. Under strict weights those must be allowed.
func (d *Draft) try(s *insertion, index int32, first, last int) {
	p, r := d.p, &d.routes[index]
	v, old, strict := d.vehicle(r), r.cost, d.weights.Strict
	if r.excess != (exact.Excess{}) {
		old += d.weights.Penalty(r.excess)
	}
	overload := max(s.visit.Load.In-r.room, 0)
	if strict && (overload > d.unavoidable[r.kind][exact.Overload] || !p.MayServe(r.kind, s.customer)) {
		return
	}
	floor := v.Fixed + v.LegRate*r.whole.Distance + d.weights.Of[exact.Overload]*overload - old
	for i := max(first, len(v.Started)); i <= last; i++ {
		before, after := d.beside(r, i)
		in, out, direct := p.Inbound.At(s.customer, before), p.Distance.At(s.customer, after), d.stops[r.visits[0]].in
		if i > 0 {
			direct = d.stops[before].out
		}
		least := floor + v.LegRate*(in+out-direct)
		if least >= s.cost {
			continue
		}
		head, tail := d.head(r, i), d.tail(r, i)
		if p.Windows {
			if p.Time != p.Distance {
				in, out = 0, 0
			}
			warp := head.Time.Merge(in, s.visit.Time).Merge(out, tail.Time).Warp
			if least+d.weights.Of[exact.Lateness]*warp >= s.cost || (strict && warp > d.unavoidable[r.kind][exact.Lateness]) {
				continue
			}
		}
		whole := *head
		p.Append(&whole, s.visit)
		p.Append(&whole, tail)
		cost, excess := v.Cost(&whole), v.Excess(&whole)
		if p.CargoWords() > 0 && cost+d.weights.Penalty(excess)-old < s.cost && d.allows(r.kind, excess) {
			cost, excess = p.Judge(r.kind, d.with(r, i, s.customer))
		}
		if cost += d.weights.Penalty(excess) - old; cost < s.cost && d.allows(r.kind, excess) && !d.Chance(s.blink) {
			s.cost, s.at = cost, position{index, int32(i)}
		}
	}
}

func (d *Draft) tryNewRoutes(s *insertion) {
	for kind := range int32(len(d.spare)) {
		v := &d.p.Vehicles[kind]
		if d.spare[kind] == 0 || v.Fixed+v.LegRate*d.p.Distance.At(v.Start.Last, s.customer) >= s.cost {
			continue
		}
		cost, excess := d.p.Judge(kind, []int32{s.customer})
		if cost += d.weights.Penalty(excess); cost < s.cost && d.allows(kind, excess) {
			s.cost, s.kind = cost, kind
		}
	}
}
