package anneal

import "math"

// A position's ID is an open route and an edge of it, or elsewhere plus an edge of the plan.
const (
	edgeBits  = 16
	elsewhere = mostOpen << edgeBits
	nowhere   = math.MaxInt32
)

// mostRefusals is how often the judge may refuse a route before a customer stops asking.
const mostRefusals = 2

// position is ordered by cost and then by ID, so the order of a scan cannot matter.
type position struct {
	cost int64
	id   int32
}

// query holds what the filters need of the customer in hand. They estimate a
// position's cost, and say "surely not" of loads, times and skills.
type query struct {
	*stop
	customer int32
	demand   int64
	// need is the least room worth looking at.
	need int64
	// These are its rows of the tables: the legs into it and out of it.
	in, out, timeIn, timeOut []int32
	best                     position
}

// scan returns the cheapest position that costs limit or less: of all edges of the
// open routes, those of other routes beside the customer's anchors, and spare vehicles.
func (w *proposal) scan(customer int32, limit int64) position {
	p := w.plan
	row := customer * p.pitch
	s := query{
		stop: &p.stops[customer], customer: customer, demand: p.demands[customer*p.resources],
		in: p.inbound[row:][:p.pitch], out: p.distances[row:][:p.pitch], best: position{limit, nowhere},
	}
	if s.need = s.demand; p.overloadWeight > 0 {
		s.need -= max(limit, 0) / p.overloadWeight
	}
	if p.timed {
		s.timeIn, s.timeOut = p.inboundTimes[row:][:p.pitch], p.times[row:][:p.pitch]
	}
	for i := range w.opened {
		r := &w.routes[i]
		if r.rooms[0] < s.need || r.refusals >= mostRefusals || r.size+1 >= p.stride || p.restricted && !p.admits(&s, r.kind, r.rooms, 1) {
			continue
		}
		entry := p.entryCost(&s, r.vehicle, r.size, r.rooms[0])
		if p.timed {
			for _, at := range inTime(r.edges, s.closes, s.opens+s.service, p.shortlist) {
				s.offerTimed(r.vehicle, &r.edges[at], i<<edgeBits|at, entry, r.slack)
			}
		} else if least := shortestDetour(r.edges, s.in, s.out); least>>32 < barred/2 {
			s.offer(entry+r.rate*(least>>32), i<<edgeBits|int32(least))
		}
	}
	if w.opened < mostOpen {
		w.scanElsewhere(&s)
	}
	return s.best
}

func (s *query) offer(cost int64, id int32) {
	if cost < s.best.cost || cost == s.best.cost && id < s.best.id {
		s.best = position{cost, id}
	}
}

// admits reports whether a vehicle has the skills, and room for the further demands.
func (p *plan) admits(s *query, kind int32, rooms []int64, pitch int) bool {
	demands := p.demandsOf(s.customer)
	for i := 1; i < len(demands); i++ {
		if rooms[i*pitch] < demands[i] {
			return false
		}
	}
	return !p.skills || p.problem.MayServe(kind, p.nodes[s.customer])
}

// entryCost is what every position of a route costs besides its detour.
func (p *plan) entryCost(s *query, v *vehicle, size int32, room int64) int64 {
	cost := p.overloadWeight * min(max(s.demand-room, 0), s.demand)
	if size == 0 {
		cost += v.fixed
	}
	return cost
}

// shortestDetour returns the detour and the index of the best edge, in one word. It has no branch to mispredict.
//
//go:noinline
func shortestDetour(edges []edge, in, out []int32) int64 {
	least := int64(math.MaxInt64)
	for i := range edges {
		e := &edges[i]
		least = min(least, int64(in[e.from]+out[e.to]-e.length)<<32|int64(i))
	}
	return least
}

// inTime lists the edges whose times leave room for a visit, even with no travel.
//
//go:noinline
func inTime(edges []edge, closes, leaves int32, list []int32) []int32 {
	count := 0
	for i := range edges {
		list[count] = int32(i)
		count += passes(int64((closes - edges[i].ready) | (edges[i].due - leaves)))
	}
	return list[:count]
}

// passes returns 1 if a margin is not negative, and else 0.
func passes(margin int64) int { return int(^uint64(margin) >> 63) }

// offerTimed offers an edge if the customer is on time there and makes no one late.
func (s *query) offerTimed(v *vehicle, e *edge, id int32, entry, slack int64) {
	in, out := s.timeIn[e.from], s.timeOut[e.to]
	arrival, delay, detour := e.ready+in, int64(in+out-e.travel), s.in[e.from]+s.out[e.to]-e.length
	cost, leaves := entry+v.rate*int64(detour)+v.timeRate*delay, max(arrival, s.opens)+s.service
	if int64((s.closes-arrival)|(e.due-leaves-out)|(barred/2-1-detour))|(slack-delay-int64(s.service))|(s.best.cost-cost) >= 0 {
		s.offer(cost, id)
	}
}

func (w *proposal) scanElsewhere(s *query) {
	p := w.plan
	if p.problem.Windows {
		for _, anchor := range w.anchorsInTime(s) {
			at := &p.places[anchor>>sideBits]
			p.scanShared(s, at.route, at.edge-anchor&before, 1)
		}
	} else {
		for _, anchor := range w.anchorsWithRoom(s) {
			at := &p.places[anchor>>sideBits]
			p.scanShared(s, at.route, at.edge-1, 2)
		}
	}
	for _, index := range p.spares {
		if w.rooms[index] >= s.need {
			p.scanShared(s, index, index*p.stride, 1)
		}
	}
	// The legs to and from depots pass many customers who are far from their ends.
	for index := int32(0); w.ends && int(index) < len(p.routes); index++ {
		if size := p.routes[index].size; w.rooms[index] >= s.need && size > 0 {
			p.scanShared(s, index, index*p.stride, 1)
			p.scanShared(s, index, index*p.stride+size, 1)
		}
	}
}

//go:noinline
func (w *proposal) anchorsWithRoom(s *query) []int32 {
	places, rooms, list, need, count := w.plan.places, w.rooms, w.plan.shortlist, s.need, 0
	for _, anchor := range w.plan.anchorsOf(s.customer) {
		list[count] = anchor
		count += passes(rooms[places[anchor>>sideBits].route] - need)
	}
	return list[:count]
}

//go:noinline
func (w *proposal) anchorsInTime(s *query) []int32 {
	list, places, edges, count := w.anchorsWithRoom(s), w.plan.places, w.plan.edges, 0
	closes, leaves := s.closes, s.opens+s.service
	for _, anchor := range list {
		e := &edges[places[anchor>>sideBits].edge-anchor&before]
		list[count] = anchor
		count += passes(int64((closes - e.ready) | (e.due - leaves)))
	}
	return list[:count]
}

// scanShared offers so many of the plan's edges, which are of one route.
func (p *plan) scanShared(s *query, index, first, count int32) {
	r, v := &p.routes[index], &p.vehicles[index]
	if r.size+1 >= p.stride || p.restricted && !p.admits(s, v.kind, p.rooms[index:], len(p.routes)+1) {
		return
	}
	entry := p.entryCost(s, v, r.size, p.rooms[index])
	for i := first; i < first+count; i++ {
		if e := &p.edges[i]; p.timed {
			s.offerTimed(v, e, elsewhere+i, entry, r.slack)
		} else {
			s.offer(entry+v.rate*int64(s.in[e.from]+s.out[e.to]-e.length), elsewhere+i)
		}
	}
}
