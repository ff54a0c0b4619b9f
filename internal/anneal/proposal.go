package anneal

const (
	// mostOpen bounds the routes that a proposal copies, and mostQueued the customers that it places.
	mostOpen   = 10
	mostQueued = 48
	// closed is the room of a route in which a proposal must not look, because it has its own copy.
	closed = -1 << 62
)

// proposal is one ruin and recreate. It reads the plan, and writes only its own copies of routes.
type proposal struct {
	plan *plan
	random
	routes [mostOpen]route
	// The first ruined of the opened routes lose a string.
	opened, ruined int32
	// reconnection is made between two of them.
	reconnection, first, second int32
	// rooms is the first room of each of the plan's routes, or closed.
	rooms []int64

	// queue holds the customers to place, each as its key in the order, random bits and its number.
	queue  [mostQueued]uint64
	queued int32
	// order is that of the queue, and longest the longest string.
	order, longest int32
	// served and dropped list the customers that it has taken into the plan and out of it.
	served, dropped []int32
	// prices is the change in the prices of absence, if all who are queued find a place.
	prices int64

	threshold int64
	ends      bool  // it looks at the ends of every route
	boost     int64 // in eighths: it pays up to so many times a customer's price for a place
}

func (p *plan) newProposal() *proposal {
	w := &proposal{plan: p, rooms: make([]int64, len(p.routes)+1)}
	edges, rooms := make([]edge, mostOpen*p.stride), make([]int64, mostOpen*p.resources)
	for i := range int32(mostOpen) {
		w.routes[i].edges = edges[i*p.stride:][:0:p.stride]
		w.routes[i].rooms = rooms[i*p.resources:][:p.resources]
		w.routes[i].worked = make([]int32, count(p.spans)*p.stride)
	}
	return w
}

// open adds a route of the plan, which is yet to be copied.
func (w *proposal) open(index int32) *route {
	r := &w.routes[w.opened]
	r.index, r.gap = index, 0
	w.opened++
	return r
}

// find returns which open route is one of the plan's, or none.
func (w *proposal) find(index int32) int32 {
	for i := range w.opened {
		if w.routes[i].index == index {
			return i
		}
	}
	return none
}

func (w *proposal) copyRoute(r *route) {
	p := w.plan
	shared := &p.routes[r.index]
	r.vehicle, r.size, r.slack, r.verdict = &p.vehicles[r.index], shared.size, shared.slack, shared.verdict
	r.edges = append(r.edges[:0], p.edges[r.index*p.stride:][:shared.size+1]...)
	if r.free, r.changed, r.refusals = none, false, 0; p.spans {
		r.span = shared.span
		copy(r.worked, p.worked[r.index*p.stride:][:len(r.edges)])
	}
	for i := range r.rooms {
		r.rooms[i] = p.rooms[i*len(w.rooms)+int(r.index)]
	}
	w.rooms[r.index] = closed
}

func (w *proposal) enqueue(customer int32) {
	key := uint64(w.plan.stops[customer].keys[w.order])
	w.queue[w.queued] = key<<32 | uint64(w.next()&0xffff0000) | uint64(customer)
	w.queued++
}

// dequeue returns the customer with the lowest key.
func (w *proposal) dequeue() int32 {
	w.queued--
	least := w.queue[w.queued]
	for i, entry := range w.queue[:w.queued] {
		w.queue[i], least = max(entry, least), min(entry, least)
	}
	return int32(least & 0xffff)
}

// change returns by how much the proposal has raised the plan's score.
func (w *proposal) change() int64 {
	change := w.prices
	for i := range w.routes[:w.opened] {
		r := &w.routes[i]
		change += r.score() - w.plan.routes[r.index].score()
	}
	return change
}

// judgeChanged replaces estimates by verdicts, and reports whether no hard excess has grown.
func (w *proposal) judgeChanged() bool {
	allowed := true
	for i := range w.routes[:w.opened] {
		if r := &w.routes[i]; r.changed {
			r.verdict = w.plan.judge(r, none, none)
			allowed = allowed && r.hard <= w.plan.routes[r.index].hard
		}
	}
	return allowed
}

// accepted reports whether a recreated proposal is to be committed. Most that
// come this far have rebuilt the plan as it was, which is not worth judging.
func (w *proposal) accepted() bool {
	return w.change() != 0 && w.judgeChanged() && w.change() <= w.threshold
}
