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
	rate, variants := w.state.Vehicle(x.Route).Rate, w.plan.Within[w.plan.TwoOpts:]
	core := middle{first: x.Index + tensor.MaxSegment, end: x.Index + tensor.MaxSegment}
	for j := x.Index + 1; int(j) < len(cuts); j++ {
		y := &cuts[j]
		slack := x.Slack + y.Slack
		if w.plan.TwoOpts > 0 {
			change := distance.At(x.Node, y.Node) + distance.At(x.Next, y.Next) - x.Leg - y.Leg
			if rate*change-slack <= w.threshold {
				w.concatenateWithin(x, y, &w.plan.Within[0], &core)
			}
		}
		forth, back := distance.At(x.Node, y.Next), distance.At(y.Node, x.Next)
		apart := j-x.Index > tensor.MaxSegment
		if apart && !w.plan.Reverses && rate*leastChange(&x.Gate, &y.Gate, forth, back)-slack > w.threshold {
			continue
		}
		for i := range variants {
			v := &variants[i]
			if x.Free < v.A || y.Free < v.B || j < x.Index+v.A {
				continue
			}
			if rate*w.withinChange(x, y, forth, back, v)-slack <= w.threshold {
				w.concatenateWithin(x, y, v, &core)
			}
		}
	}
}

// withinChange is exchangeChange for segments that may touch.
func (w *worker) withinChange(x, y *tensor.Cut, forth, back int64, v *tensor.Variant) int64 {
	if y.Index > x.Index+v.A || v.B == 0 {
		return w.exchangeChange(x, y, forth, back, v)
	}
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
	if !tensor.AdmitsWithin(v.Form, own.Cuts, x.Index, v.A, y.Index, v.B) {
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
	if score, ok := w.difference(x.Route, &route); ok {
		w.offer(score, v, x.ID, y.ID)
	}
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
