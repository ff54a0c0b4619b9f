package descent

import (
	"math"
)

// mark is the little of a cut that a row reads at the far end of each edge.
type mark struct {
	// An edge from the cut's node admits so many of the cells: its own and, if that node leads its route, the one before.
	cells [2]cell
	count int32
	// changed is the route's.
	route, changed, node int32
	// leg is the leg after the cut, or out of reach if a longer one may still gain.
	leg int64
	// spared is the most distance that a move saves here, with the allowance.
	spared int64
}

// markChanged brings the marks, allowances and intervals up to date, once for each route and round.
func (p *plan) markChanged() {
	for _, r := range p.unmarked {
		p.mark(r)
	}
	p.unmarked = p.unmarked[:0]
}

func (p *plan) mark(r int32) {
	route := &p.routes[r]
	room, rate, slack := p.loadPoint.of(route.room), float32(route.rate), max(route.slack, 0)
	allowance := allowanceFor(slack, route.rate)
	var times intervals
	for i := len(route.cuts) - 1; i >= 0; i-- {
		id := route.cuts[i]
		c := &p.cuts[id]
		m := &p.marks[id]
		m.cells[0], m.count, m.route, m.changed, m.node, m.leg = cell{id, c.asSecond}, 1, r, route.changed, c.nodes[0], c.drop[0]
		if i == 1 {
			m.cells[1], m.count = cell{route.cuts[0], p.cuts[route.cuts[0]].asSecond}, 2
		}
		if i == 1 || slack > 0 {
			m.leg = math.MaxInt64
		}
		// The surcharges before the cut and beyond its reach are still paid, by one route or the other.
		slack, allowance := slack, allowance
		if p.problem.HasSurcharges && !p.problem.MixedEnds {
			slack = max(slack-p.spans[id].head.Surcharge-p.spanAt(c, c.free).tail.Surcharge, 0)
			allowance = allowanceFor(slack, route.rate)
		}
		// A move saves at most the slack and the legs that it drops. Where routes differ, all that it moves count.
		saved := float32(slack) + rate*float32(c.drop[0]+c.reach)
		if c.allowance = allowance; p.mixed {
			saved += rate * float32(p.spans[id].tail.Distance)
		}
		if i == 0 && route.unused > 0 {
			saved, c.allowance = saved+float32(route.unused), allowanceFor(slack+route.unused, route.rate)
		}
		if m.spared = c.drop[0] + c.reach + c.allowance; p.mixed {
			m.spared = boundless
		}
		rest := p.loadPoint.of(c.rest)
		p.loads[id] = intervals{c.carried, c.carried, rest, rest}.widened(room, saved*p.OverloadPerScore)
		if p.problem.Windows {
			p.markTimes(id, &times, saved*p.LatenessPerScore)
		}
	}
}

// markTimes takes the unwidened intervals of the next cut, and leaves those of this one. Where the cut gives
// no customer, its interval begins when it can be left.
func (p *plan) markTimes(id int32, times *intervals, excess float32) {
	span, point := &p.spans[id], p.timePoint
	ready, deadline := point.of(span.head.Time.Finish()), point.of(span.tail.Time.Latest)
	times.least, times.most = times.least<<fieldBits, times.most<<fieldBits|uint64(min(deadline, mostTerm))
	if p.problem.MixedEnds {
		deadline = mostRest
	}
	p.times[id] = intervals{times.least | uint64(min(ready, mostTerm)), times.most, ready, deadline}.widened(0, excess)
	if next := p.cuts[id].next; next != none {
		p.dues[id] = uint16(intervals{most: point.term(p.problem.Visits[next].Time.Latest)}.widened(0, excess).most)
	}
	if id < p.problem.Nodes {
		times.least |= point.term(p.problem.Visits[id].Time.Finish())
	}
}
