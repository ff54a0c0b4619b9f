package anneal

// edge is a leg of a route, and so a position where a customer may enter. A
// route's first edge is its number zero; the others are linked in any order.
type edge struct {
	from, to   int32
	length     int32
	next, prev int32
	// Ready is the earliest departure from from, and due the latest arrival at to.
	travel, ready, due int32
}

const (
	none = -1
	// unknown is far from every time: passing times on does not stop at it, and it rules nothing out.
	unknown = 1 << 30
	// barred is taken off the length of an edge that no customer may enter. Any
	// detour of half as much or more is such an edge's.
	barred = 1 << 30
)

// verdict is what the judge says of a route.
type verdict struct {
	cost int64
	// penalty prices all its excess, and hard the part that may not grow.
	penalty, hard int64
}

func (v verdict) score() int64 { return v.cost + v.penalty }

// route is a proposal's own copy of a route of the plan.
type route struct {
	*vehicle
	index  int32 // in the plan
	edges  []edge
	size   int32
	free   int32 // the first of the unused edges, which are linked
	gap    int32 // the edge from which a string was removed
	rooms  []int64
	slack  int64 // the travel and service time that it has left
	span   span
	worked []int32 // by edge, with a span
	// verdict is the judge's or, while filters suffice, the plan's plus their estimates.
	verdict
	changed  bool
	refusals int32 // of the customer in hand, by the judge
}

// overloadPenalty returns what a route pays for so much room, if that is negative.
func (v *vehicle) overloadPenalty(room int64) int64 { return v.overloadWeight * max(-room, 0) }

// join makes an edge lead to a node, and charges the route for the difference.
func (p *plan) join(r *route, e *edge, to int32) {
	length, travel := e.length, e.travel
	e.to, e.length, e.travel = to, 0, 0
	if r.size > 0 || r.frozen {
		at := e.from*p.pitch + to
		if e.length = p.distances[at]; p.timed {
			e.travel = p.times[at]
		}
	}
	r.cost += r.rate*int64(e.length-length) + r.timeRate*int64(e.travel-travel)
	r.slack -= int64(e.travel - travel)
}

// carry accounts for a customer who enters the route, with sign 1, or leaves it, with -1.
func (p *plan) carry(r *route, customer int32, sign int64) {
	r.penalty -= r.overloadPenalty(r.rooms[0])
	for i, demand := range p.demandsOf(customer) {
		r.rooms[i] -= sign * demand
	}
	r.penalty += r.overloadPenalty(r.rooms[0])
	r.slack -= sign * int64(p.stops[customer].service)
	if r.size += int32(sign); int64(2*r.size) == 1+sign {
		r.cost += sign * r.fixed
	}
	r.changed = true
}

// removeAfter takes out the so many customers that follow an edge, and queues them.
func (w *proposal) removeAfter(r *route, at, count int32) {
	p, e := w.plan, &r.edges[at]
	to := e.to
	for range count {
		gone := e.next
		g := &r.edges[gone]
		w.enqueue(g.from)
		p.carry(r, g.from, -1)
		r.cost -= r.rate*int64(g.length) + r.timeRate*int64(g.travel)
		r.slack += int64(g.travel)
		to, e.next, e.due = g.to, g.next, g.due
		g.length, g.next, r.free = -barred, r.free, gone
	}
	if e.next != none {
		r.edges[e.next].prev = at
	}
	p.join(r, e, to)
	p.passTimes(r, at, at)
}

// insert puts a customer into an edge.
func (p *plan) insert(r *route, at, customer int32) {
	added := r.free
	if added == none {
		added, r.edges = int32(len(r.edges)), r.edges[:len(r.edges)+1]
	} else {
		r.free = r.edges[added].next
	}
	e, a := &r.edges[at], &r.edges[added]
	*a = edge{from: customer, next: e.next, prev: at, ready: -unknown, due: e.due}
	if e.next != none {
		r.edges[e.next].prev = added
	}
	e.next, e.due = added, unknown
	p.carry(r, customer, 1)
	p.join(r, a, e.to)
	p.join(r, e, customer)
	p.passTimes(r, at, added)
}

// passTimes brings a route's times up to date after a change from one edge to another.
func (p *plan) passTimes(r *route, first, last int32) {
	if p.windows {
		p.passForward(r.edges, first)
		p.passBackward(r.edges, last)
		p.measureSpan(r)
	}
}

// passForward passes departures on from an edge, for as long as they change.
func (p *plan) passForward(edges []edge, at int32) {
	for e := &edges[at]; e.next != none; {
		stop, next := &p.stops[e.to], &edges[e.next]
		ready := max(e.ready+e.travel, stop.opens) + stop.service
		if ready == next.ready {
			return
		}
		next.ready, e = ready, next
	}
}

// passBackward does the same for deadlines.
func (p *plan) passBackward(edges []edge, at int32) {
	for e := &edges[at]; e.prev != none; {
		stop, prev := &p.stops[e.from], &edges[e.prev]
		due := min(e.due-e.travel-stop.service, stop.closes)
		if due == prev.due {
			return
		}
		prev.due, e = due, prev
	}
}

// rewrite gives a route other visits. Its verdict must be an estimate of the old ones.
func (p *plan) rewrite(r *route, visits []int32) {
	for at := int32(0); at != none; at = r.edges[at].next {
		r.cost -= r.rate*int64(r.edges[at].length) + r.timeRate*int64(r.edges[at].travel)
	}
	if r.size > 0 {
		r.cost -= r.fixed
	}
	r.penalty += r.overloadPenalty(r.capacities[0]) - r.overloadPenalty(r.rooms[0])
	r.size, r.free, r.slack, r.changed = 0, none, r.mostTime, true
	copy(r.rooms, r.capacities)
	r.link(visits)
	for _, customer := range visits {
		p.carry(r, customer, 1)
	}
	for i := range r.edges {
		p.join(r, &r.edges[i], r.edges[i].to)
	}
	p.passTimes(r, 0, r.size)
}

// link strings a route's edges along some visits, with no lengths yet.
func (r *route) link(visits []int32) {
	r.edges = r.edges[:len(visits)+1]
	from, last := r.start, int32(len(visits))
	for i, to := range visits {
		r.edges[i], from = edge{from: from, to: to, next: int32(i + 1), prev: int32(i - 1), ready: -unknown, due: unknown}, to
	}
	r.edges[last] = edge{from: from, to: r.end, next: none, prev: last - 1, ready: -unknown, due: r.due}
	r.edges[0].ready = r.ready
}

// judge drives a route, with a customer in one of its edges unless that is none.
func (p *plan) judge(r *route, at, customer int32) verdict {
	visits := p.visits[:0]
	visits = append(visits, r.head...)
	for i := int32(0); i != none; i = r.edges[i].next {
		if i != 0 {
			visits = append(visits, p.nodes[r.edges[i].from])
		}
		if i == at {
			visits = append(visits, p.nodes[customer])
		}
	}
	visits = append(visits, r.tail...)
	if p.visits = visits; len(visits) == 0 {
		return verdict{}
	}
	cost, excess := p.problem.Judge(r.kind, p.visits)
	hard := p.job.Hard.Penalty(excess)
	return verdict{cost, hard + p.job.Soft.Penalty(excess) + r.surplusPenalty(p.part, excess), hard}
}
