package draft

import "github.com/tensorvrp/tensorvrp/internal/exact"

// scope says where an insertion looks, besides a new route.
type scope int

const (
	nearby     scope = iota // beside the nearest customers, and at the ends of edited routes
	routeEnds               // and at the ends of every route
	everywhere              // at every leg
)

// search is the state of the hunt for one customer's cheapest position.
type search struct {
	customer int32
	demand   int64
	clock    *clock
	blink    float64

	cost  int64 // of the best position so far; at first, what a position must beat
	after int32 // the stop before it, or none
	kind  int32 // the vehicle type if it is a new route, or none
}

const none = -1

func (d *Draft) newSearch(customer int32, blink float64) search {
	s := search{customer: customer, demand: d.p.Visits[customer].Load.In, blink: blink, cost: Unlimited, after: none, kind: none}
	if d.clocks != nil {
		s.clock = &d.clocks[customer]
	}
	return s
}

func (s *search) found() bool { return s.after != none || s.kind != none }

// toll is the least that a route charges for a delivery. Without pickups it is exact.
func (d *Draft) toll(demand int64, index int32) int64 {
	r := &d.routes[index]
	return d.deterrents.Of[exact.Overload] * max(demand-r.room-r.excess[exact.Overload], 0)
}

// delay is the least that lateness costs between stops a and b, if both are so long a way off.
func (d *Draft) delay(s *search, index, a, b int32, travel int64) int64 {
	warp := s.clock.warpBetween(&d.clocks[a], &d.clocks[b], travel, travel)
	return d.deterrents.Of[exact.Lateness] * (warp - d.routes[index].excess[exact.Lateness])
}

func (d *Draft) find(s *search, where scope) {
	if where == everywhere || d.width == 0 {
		d.tryEverywhere(s)
	} else {
		d.tryNeighbors(s)
		d.tryEnds(s, where)
	}
	d.tryNewRoutes(s)
}

// tryNeighbors meets each leg at its nearer end. The other end is then at
// least as far, which bounds the detour without looking up a distance.
func (d *Draft) tryNeighbors(s *search) {
	list := d.neighbors(s.customer)[:d.scanned]
	for {
		if list = d.skipHopeless(list, s.demand, s.cost); len(list) == 0 {
			return
		}
		near := list[0]
		list = list[1:]
		at := &d.stops[near.node]
		if at.route == nowhere {
			continue
		}
		rate, toll, detour := d.routes[at.route].rate, d.toll(s.demand, at.route), 2*int64(near.distance)
		behind, ahead := toll+rate*(detour-at.out), toll+rate*(detour-at.in)
		if d.p.Windows {
			travel := int64(near.distance) * d.pace >> paceBits
			behind += d.delay(s, at.route, near.node, at.next, travel)
			ahead += d.delay(s, at.route, at.prev, near.node, travel)
		}
		if behind < s.cost {
			d.try(s, near.node, toll)
		}
		if ahead < s.cost {
			d.try(s, at.prev, toll)
		}
	}
}

// skipHopeless drops neighbours from the front of the list while neither of
// their legs can beat cost. It makes no call, so its state stays in registers.
//
//go:noinline
func (d *Draft) skipHopeless(list []neighbor, demand, cost int64) []neighbor {
	stops, routes, deterrent := d.stops, d.routes, d.deterrents.Of[exact.Overload]
	for i, near := range list {
		at := &stops[near.node]
		r := &routes[at.route]
		toll := deterrent * max(demand-r.room-r.excess[exact.Overload], 0)
		if toll+r.rate*(2*int64(near.distance)-max(at.in, at.out)) < cost {
			return list[i:]
		}
	}
	return nil
}

// tryEnds tries the legs to and from depots, which pass many customers far from their ends.
func (d *Draft) tryEnds(s *search, where scope) {
	if where == nearby {
		for i := range d.oldRoutes {
			if index := d.oldRoutes[i].index; d.toll(s.demand, index) < s.cost {
				d.tryEndsOf(s, index)
			}
		}
		return
	}
	for index := int32(1); int(index) < len(d.routes); index++ {
		if d.toll(s.demand, index) < s.cost {
			d.tryEndsOf(s, index)
		}
	}
}

func (d *Draft) tryEndsOf(s *search, index int32) {
	if d.routes[index].size == 0 {
		return
	}
	toll := d.toll(s.demand, index)
	for _, a := range [...]int32{d.start(index), d.stops[d.end(index)].prev} {
		if !d.p.Windows || toll+d.delay(s, index, a, d.stops[a].next, 0) < s.cost {
			d.try(s, a, toll)
		}
	}
}

func (d *Draft) tryEverywhere(s *search) {
	for index := int32(1); int(index) < len(d.routes); index++ {
		r := &d.routes[index]
		if r.size == 0 || d.weights.Strict && s.demand > r.room {
			continue
		}
		// Off the triangle inequality, an insertion can cure any excess but overload.
		curable := r.excess
		curable[exact.Overload] = 0
		toll := -d.weights.Penalty(curable)
		if !d.weights.Strict {
			toll += d.toll(s.demand, index)
		}
		for at, end := d.start(index), d.end(index); at != end; at = d.stops[at].next {
			if !d.p.Windows || !d.barred(s, at) {
				d.try(s, at, toll)
			}
		}
	}
}

// barred reports whether strict weights rule out the position behind stop a, even with no travel.
func (d *Draft) barred(s *search, a int32) bool {
	return d.weights.Strict && s.clock.warpBetween(&d.clocks[a], &d.clocks[d.stops[a].next], 0, 0) > 0
}

// try prices the position behind stop a, where penalties rise by toll at least.
func (d *Draft) try(s *search, a int32, toll int64) {
	from, legs := &d.stops[a], d.p.Distance
	r := &d.routes[from.route]
	var in int64
	if d.p.Symmetric {
		in = legs.At(s.customer, from.site) // the customer's own row is in the cache
	} else {
		in = legs.At(from.site, s.customer)
	}
	out := legs.At(s.customer, d.stops[from.next].site)
	cost := r.rate * (in + out - from.out)
	if cost+toll >= s.cost {
		return
	}
	if d.plain {
		if cost += toll; d.weights.Strict && s.demand > r.room {
			return
		}
	} else {
		excess := d.excessWith(s.customer, a, in, out)
		if cost += d.weights.Penalty(excess.Minus(r.excess)); cost >= s.cost || !d.allows(excess) {
			return
		}
	}
	if !d.Chance(s.blink) {
		s.cost, s.after = cost, a
	}
}

// excessWith returns a route's excess with a customer behind stop a, at distances in and out.
func (d *Draft) excessWith(customer, a int32, in, out int64) (excess exact.Excess) {
	p, from := d.p, &d.stops[a]
	r, visit := &d.routes[from.route], &p.Visits[customer]
	v := d.vehicle(r)
	excess[exact.Overrun] = max(r.distance+in+out-from.out-v.MaxDistance, 0)
	excess[exact.Overload] = max(visit.Load.In-r.room, 0)
	if d.peaks != nil {
		excess[exact.Overload] = max(d.peaks[a].before+visit.Load.In-v.Capacity, d.peaks[a].after+visit.Load.Out-v.Capacity, 0)
	}
	if d.clocks == nil {
		return excess
	}
	if p.Time != p.Distance {
		in, out = p.Time.At(from.site, customer), p.Time.At(customer, d.stops[from.next].site)
	}
	if p.Windows {
		excess[exact.Lateness] = d.clocks[customer].warpBetween(&d.clocks[a], &d.clocks[from.next], in, out)
	}
	if p.MaxWork {
		excess[exact.Overtime] = max(r.work+in+visit.Work+out-d.clocks[a].travel-v.MaxWork, 0)
	}
	if d.spans != nil {
		whole := d.spans[a].head.Merge(in, visit.Time).Merge(out, d.spans[from.next].tail)
		excess[exact.Overtime] += max(whole.Duration-v.MaxDuration, 0)
	}
	return excess
}

func (d *Draft) tryNewRoutes(s *search) {
	for kind, spare := range d.spare {
		v := &d.p.Vehicles[kind]
		if spare == 0 || v.Fixed+v.Rate*d.p.Distance.At(v.Start.Last, s.customer) >= s.cost {
			continue
		}
		whole := d.p.Route(v, []int32{s.customer})
		if score, allowed := d.judge(v, &whole); allowed && score < s.cost {
			s.cost, s.after, s.kind = score, none, int32(kind)
		}
	}
}

// judge returns what a route would cost, penalties included, with a vehicle and attributes.
func (d *Draft) judge(v *exact.Vehicle, whole *exact.Segment) (score int64, allowed bool) {
	excess := v.Excess(whole)
	return v.Cost(whole) + d.weights.Penalty(excess), d.allows(excess)
}

// allows reports whether an insertion may leave a route with an excess.
func (d *Draft) allows(excess exact.Excess) bool {
	return !d.weights.Strict || excess == exact.Excess{}
}

func (d *Draft) place(s *search) {
	if s.after != none {
		d.insertAfter(s.after, s.customer)
	} else {
		d.rewrite(d.vacantRoute(), s.kind, []int32{s.customer})
	}
}
