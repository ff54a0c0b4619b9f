package anneal

import "slices"

// A reconnection is a change at the gaps that no sequence of cheap insertions would make.
const (
	keepRoutes    = iota
	crossTails    // as 2-opt* does
	crossReversed // head to head and tail to tail
	divideRoute   // a spare vehicle takes a tail
	tradeVehicles // with a route or a spare of another type
)

func (w *proposal) chooseReconnection() {
	p := w.plan
	if w.reconnection = keepRoutes; w.opened == 0 {
		return
	}
	w.first = w.below(w.opened)
	spares := int32(len(p.spares))
	switch {
	case p.mixed && w.chance(p.tuning.retype):
		index := w.below(int32(len(p.routes)))
		if spares > 0 && w.chance(p.tuning.toSpare) {
			index = p.spares[w.below(spares)]
		}
		if p.vehicles[index].kind != p.vehicles[w.routes[w.first].index].kind {
			w.reconnectWith(index, tradeVehicles)
		}
	case spares > 0 && w.chance(p.tuning.divide):
		w.reconnectWith(p.spares[w.below(spares)], divideRoute)
	case w.opened > 1:
		if w.reconnection, w.second = crossTails, (w.first+1+w.below(w.opened-1))%w.opened; p.reversible && w.chance(512) {
			w.reconnection = crossReversed
		}
	}
}

func (w *proposal) reconnectWith(index, reconnection int32) {
	if w.reconnection, w.second = reconnection, w.find(index); w.second == none {
		w.second = w.opened
		w.open(index)
	}
}

func (w *proposal) reconnect() {
	if w.reconnection == keepRoutes {
		return
	}
	a, b, reverse := &w.routes[w.first], &w.routes[w.second], w.reconnection == crossReversed
	switch w.reconnection {
	case tradeVehicles:
		gapA, gapB := a.gap, b.gap
		if a.gap, b.gap = 0, 0; w.cross(a, b, false) {
			w.shed(a, gapB)
			w.shed(b, gapA)
		}
	case divideRoute:
		if a.gap > 0 && a.edges[a.gap].next != none {
			w.cross(a, b, false)
		}
	default:
		if w.promising(a, b, reverse) {
			w.cross(a, b, reverse)
		}
	}
}

// promising reports whether crossing two routes at their gaps is on time and
// within the first capacity, and costs less than the ruin has saved.
func (w *proposal) promising(a, b *route, reverse bool) bool {
	p, x, y := w.plan, &a.edges[a.gap], &b.edges[b.gap]
	headA, headB := p.loadUpTo(a), p.loadUpTo(b)
	tailA, tailB := a.capacities[0]-a.rooms[0]-headA, b.capacities[0]-b.rooms[0]-headB
	forth, back := x.from*p.pitch+y.to, y.from*p.pitch+x.to
	if reverse {
		forth, back, headB, tailB = x.from*p.pitch+y.from, y.to*p.pitch+x.to, tailB, headB
	}
	switch {
	case headA+tailB > a.capacities[0] || headB+tailA > b.capacities[0]:
		return false
	case p.windows && (x.ready+p.times[forth] > y.due || y.ready+p.times[back] > x.due):
		return false
	}
	return w.change()-w.prices+(a.rate+a.timeRate)*int64(p.distances[forth]+p.distances[back]-x.length-y.length) < 0
}

// loadUpTo returns the first demand of the customers before a route's gap, whom the ruin has left alone.
func (p *plan) loadUpTo(r *route) int64 {
	if r.gap == 0 {
		return 0
	}
	return p.loads[r.edges[r.gap].from]
}

// cross reconnects two routes at their gaps. It reports false if a vehicle cannot take its new route.
func (w *proposal) cross(a, b *route, reverse bool) bool {
	p := w.plan
	one, two := a.appendVisits(p.scratch[0][:0], 0, a.gap), p.scratch[1][:0]
	if reverse {
		one = b.appendVisits(one, 0, b.gap)
		slices.Reverse(one[a.gap:])
		two = a.appendVisits(two, a.gap, none)
		slices.Reverse(two)
		two = b.appendVisits(two, b.gap, none)
	} else {
		one = b.appendVisits(one, b.gap, none)
		two = a.appendVisits(b.appendVisits(two, 0, b.gap), a.gap, none)
	}
	if p.scratch = [2][]int32{one, two}; !p.mayTake(a, one) || !p.mayTake(b, two) {
		return false
	}
	p.rewrite(a, one)
	p.rewrite(b, two)
	return true
}

// appendVisits appends the customers between two edges.
func (r *route) appendVisits(list []int32, first, last int32) []int32 {
	for at := first; at != last && r.edges[at].next != none; at = r.edges[at].next {
		list = append(list, r.edges[at].to)
	}
	return list
}

func (p *plan) mayTake(r *route, visits []int32) bool {
	for i := 0; p.skills && i < len(visits); i++ {
		if !p.problem.MayServe(r.kind, p.nodes[visits[i]]) {
			return false
		}
	}
	return int32(len(visits)) < p.stride
}

// shed removes the customers after an edge, and then those before it, until the rest fit.
func (w *proposal) shed(r *route, at int32) {
	for r.size > 0 && w.queued < mostQueued && slices.Min(r.rooms) < 0 {
		if r.edges[at].next == none {
			at = r.edges[at].prev
		}
		w.removeAfter(r, at, 1)
	}
}
