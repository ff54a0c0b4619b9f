package gobackend

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// middle is the customers of a route from one cut to a later one. It grows only
// when a move passes its bound, and stands in for the paper's K×K matrices.
type middle struct {
	exact.Segment
	first, end int32
}

// within evaluates the moves between x and each later cut of its route.
func (w *worker) within(x *tensor.Cut) {
	cuts, distance := w.state.Routes[x.Route].Cuts, w.problem.Distance
	rate, exchanges := w.state.Vehicle(x.Route).LegRate, w.plan.Within&^tensor.ReverseBit
	// Both slacks count the deliveries' overload, which no move within the route lifts.
	stuck := 2 * w.weights.Of[exact.Overload] * max(-x.Room, 0)
	core := middle{first: x.Index + tensor.MaxSegment, end: x.Index + tensor.MaxSegment}
	for j := int(x.Index) + 1; j < len(cuts); j++ {
		y := &cuts[j]
		slack := x.Slack + y.Slack - stuck
		if w.plan.Within&tensor.ReverseBit != 0 {
			change := distance.At(x.Node, y.Node) + distance.At(x.Next, y.Next) - x.Leg - y.Leg
			if rate*change-slack <= w.threshold {
				w.concatenateWithin(x, y, &tensor.WithinVariants[tensor.ReverseBit.First()], &core)
			}
		}
		c := cell{x, y, distance.At(x.Node, y.Next), w.problem.Inbound.At(x.Next, y.Node)}
		least := tensor.LeastChange(&x.Gate, &y.Gate, c.forth, c.back)
		if y.Index-x.Index <= tensor.MaxSegment || exchanges&tensor.Reversing != 0 {
			least = -x.Reach - y.Reach
		}
		if margin := w.threshold + slack - rate*least; margin >= 0 {
			w.exchangeWithin(&c, exchanges, rate, slack, margin, &core)
		}
	}
}

// exchangeWithin is pastGate for one route, where the load stays and only the head is sure to.
func (w *worker) exchangeWithin(c *cell, list tensor.Shortlist, rate, slack, margin int64, core *middle) {
	x, y := c.x, c.y
	var late int64
	if w.problem.Windows {
		if late = w.entryAt(x, y, c.forth).late; late > tolerance(margin, w.perLateness) {
			list &^= tensor.Taking
		}
	}
	gap := int(y.Index - x.Index)
	list &= tensor.Movable(x, y)
	touching := list & (0xe << (4 * min(gap, 8)))
	for list = touching | w.shortening(c, list, rate, w.threshold+slack); list != 0; list &= list - 1 {
		bit := list.First()
		var least int64
		switch v := &tensor.WithinVariants[bit]; {
		case gap > int(v.A):
			least = rate * w.change(c, bit)
		case gap == int(v.A) && v.B > 0:
			least = rate * w.touchingChange(x, y, v)
		default:
			continue
		}
		if w.problem.Windows {
			least += w.weights.Of[exact.Lateness] * (x.Kept[bit>>2&3] + y.Kept[bit&3] + late*int64(tensor.Taking>>bit&1))
		}
		if least-slack <= w.threshold {
			w.concatenateWithin(x, y, &tensor.WithinVariants[bit], core)
		}
	}
}

// touchingChange returns the change in distance of swapping segments that touch.
func (w *worker) touchingChange(x, y *tensor.Cut, v *tensor.Variant) int64 {
	firstA, lastA, firstB, lastB := x.Next, y.Node, y.Next, y.Nodes[v.B]
	if v.Reversed {
		firstA, lastA, firstB, lastB = lastA, firstA, lastB, firstB
	}
	distance := w.problem.Distance
	gained := distance.At(x.Node, firstB) + distance.At(lastB, firstA) + distance.At(lastA, y.Nodes[v.B+1])
	return gained - x.Leg - y.Leg - y.Drop[v.B]
}

func (w *worker) concatenateWithin(x, y *tensor.Cut, v *tensor.Variant, core *middle) {
	p, own := w.problem, &w.state.Routes[x.Route]
	if !w.state.AdmitsWithin(v.Operator.Kind(), own.Cuts, x.Index, v.A, y.Index, v.B) {
		return
	}
	spans := own.Spans
	route := spans[x.Index].Head
	if v.B > 0 {
		w.appendSegment(&route, &spans[y.Index].Ahead[v.B-1], v.Reversed)
	}
	// What lies between the segments is a few customers up to the core, then the core.
	if first := x.Index + v.A; first < y.Index {
		w.grow(core, spans, y.Index)
		between := core.Segment
		if lead := min(core.first, y.Index) - first; lead > 0 {
			if between = spans[first].Ahead[lead-1]; y.Index > core.first {
				p.Append(&between, &core.Segment)
			}
		}
		w.appendSegment(&route, &between, v.Form == tensor.Reverse)
	}
	if v.A > 0 {
		w.appendSegment(&route, &spans[x.Index].Ahead[v.A-1], v.Reversed)
	}
	p.Append(&route, &spans[y.Index+v.B].Tail)
	score, ok := w.difference(x.Route, &route)
	switch {
	case !ok:
		return
	case p.CargoWords() == 0:
	case p.Pickups:
		score = w.withCargo(score, x, &own.Cuts[y.Index+v.B], y.Nodes[1:1+v.B], own.Visits[x.Index+v.A:y.Index], x.Nodes[1:1+v.A])
	default:
		score = w.withCargo(score, x, x) // order does not matter
	}
	w.offer(score, v, x.ID, y.ID)
}

func (w *worker) grow(m *middle, spans []tensor.Spans, end int32) {
	for m.end < end {
		step := min(end-m.end, tensor.MaxSegment)
		if next := &spans[m.end].Ahead[step-1]; m.end == m.first {
			m.Segment = *next
		} else {
			w.problem.Append(&m.Segment, next)
		}
		m.end += step
	}
}
