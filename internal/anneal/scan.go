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
	if s.need = s.demand; p.leastWeight > 0 {
		s.need -= max(limit, 0) / p.leastWeight
	}
	if p.timed {
		s.timeIn, s.timeOut = p.inboundTimes[row:][:p.pitch], p.times[row:][:p.pitch]
	}
	for i := range w.opened {
		r := &w.routes[i]
		if r.rooms[0] < s.need || r.refusals >= mostRefusals || r.size+1 >= p.stride || p.restricted && !p.admits(&s, r.kind, r.rooms, 1) {
			continue
		}
		entry := s.entryCost(r.vehicle, r.size, r.rooms[0])
		if p.timed {
			for _, at := range inTime(r.edges, s.closes, s.opens+s.service, p.shortlist) {
				cost, ok := s.timedDetour(r.vehicle, &r.edges[at], r.slack)
				if ok && (!p.spans || !s.lastsTooLong(r.vehicle, &r.span, &r.edges[at], r.worked[at])) {
					s.offer(entry+cost, i<<edgeBits|at)
				}
			}
		} else if least := shortestDetour(r.edges, s.in, s.out); least>>32 < barred/2 {
			s.offer(entry+r.rate*(least>>32), i<<edgeBits|int32(least))
		}
	}
	if w.opened < mostOpen && s.best.cost >= 0 {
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
func (s *query) entryCost(v *vehicle, size int32, room int64) int64 {
	cost := v.overloadWeight * min(max(s.demand-room, 0), s.demand)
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

// timedDetour returns the cost of the detour by a customer, and whether it is on time and makes no one late.
func (s *query) timedDetour(v *vehicle, e *edge, slack int64) (cost int64, ok bool) {
	in, out := s.timeIn[e.from], s.timeOut[e.to]
	arrival, delay, detour := e.ready+in, int64(in+out-e.travel), s.in[e.from]+s.out[e.to]-e.length
	leaves := max(arrival, s.opens) + s.service
	return v.rate*int64(detour) + v.timeRate*delay, int64((s.closes-arrival)|(e.due-leaves-out)|(barred/2-1-detour))|(slack-delay-int64(s.service)) >= 0
}
