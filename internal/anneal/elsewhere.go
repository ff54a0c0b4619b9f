package anneal

// Positions in routes that are not open are many, and seldom the best. Each is
// therefore given a floor, which its cost is raised to: zero or, beside an anchor,
// a guess from the anchor's distance alone. Skipping those whose floor is above the
// best so far then changes no result, however a back end orders its scan.

// scanElsewhere needs a best cost that is not negative.
func (w *proposal) scanElsewhere(s *query) {
	p := w.plan
	if p.leastWeight > 0 {
		if affordable := s.best.cost / p.leastWeight; affordable < s.demand {
			s.need = max(s.need, s.demand-affordable)
		}
	}
	for _, anchor := range w.promisingAnchors(s) {
		at := &p.places[anchor>>sideBits]
		if floor := p.floorBeside(s, anchor>>sideBits); p.problem.Windows {
			p.scanShared(s, at.route, at.edge-anchor&before, 1, floor)
		} else {
			p.scanShared(s, at.route, at.edge-1, 2, floor)
		}
	}
	for _, index := range p.spares {
		if w.rooms[index] >= s.need {
			p.scanShared(s, index, index*p.stride, 1, 0)
		}
	}
	// The legs to and from depots pass many customers who are far from their ends.
	for index := int32(0); w.ends && int(index) < len(p.routes); index++ {
		if size := p.routes[index].size; w.rooms[index] >= s.need && size > 0 {
			p.scanShared(s, index, index*p.stride, 1, 0)
			p.scanShared(s, index, index*p.stride+size, 1, 0)
		}
	}
}

// floorBeside guesses the least cost of an edge at an anchor, d away. If the anchor is
// the edge's nearer end, the detour is at least 2d less the edge; if not, that end is an
// anchor too. With windows it may not be, and the triangle inequality gives 2d less twice the edge.
func (p *plan) floorBeside(s *query, anchor int32) int64 {
	return p.leastRate * int64(max(2*min(s.in[anchor], s.out[anchor])-p.places[anchor].reach<<p.reachShift(), 0))
}

func (p *plan) reachShift() int32 { return count(p.problem.Windows) }

// promisingAnchors lists those with room, a low floor and time, with no branch to mispredict.
//
//go:noinline
func (w *proposal) promisingAnchors(s *query) []int32 {
	p := w.plan
	places, rooms, list, listed := p.places, w.rooms, p.shortlist, 0
	in, out, need, most, rate, shift := s.in, s.out[:len(s.in)], s.need, s.best.cost, p.leastRate, p.reachShift()&1
	for _, anchor := range p.anchorsOf(s.customer) {
		other := anchor >> sideBits
		at := &places[other]
		list[listed] = anchor
		listed += passes((rooms[at.route] - need) | (most - rate*int64(2*min(in[other], out[other])-at.reach<<shift)))
	}
	if list = list[:listed]; !p.windows {
		return list
	}
	edges, closes, leaves := p.edges, s.closes, s.opens+s.service
	listed = 0
	for _, anchor := range list {
		e := &edges[places[anchor>>sideBits].edge-anchor&before]
		list[listed] = anchor
		listed += passes(int64((closes - e.ready) | (e.due - leaves)))
	}
	return list[:listed]
}

// scanShared offers so many of the plan's edges, which are of one route.
func (p *plan) scanShared(s *query, index, first, count int32, floor int64) {
	r, v := &p.routes[index], &p.vehicles[index]
	if r.size+1 >= p.stride || p.restricted && !p.admits(s, v.kind, p.rooms[index:], len(p.routes)+1) {
		return
	}
	entry := s.entryCost(v, r.size, p.rooms[index])
	for i := first; i < first+count; i++ {
		if e := &p.edges[i]; !p.timed {
			s.offer(entry+max(v.rate*int64(s.in[e.from]+s.out[e.to]-e.length), floor), elsewhere+i)
		} else if cost, ok := s.timedDetour(v, e, r.slack); ok && (!p.spans || !s.lastsTooLong(v, &r.span, e, p.worked[i])) {
			s.offer(entry+max(cost, floor), elsewhere+i)
		}
	}
}
