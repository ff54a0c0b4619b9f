package descent

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// lateAt bounds the warp of two routes once the customer after x follows another cut.
func (w *pricer) lateAt(x *cut, id int32, back int64) int64 {
	own, other := &w.timings[w.x], &w.timings[id]
	if w.problem.Time != w.problem.Distance {
		back = w.problem.Time.At(w.cuts[id].nodes[0], x.nodes[1])
	}
	return own.warp + other.warp + max(other.ready+back-own.due, 0)
}

// punctualBetween reports whether a margin pays for the warp that a move leaves in two routes.
func (w *pricer) punctualBetween(x, y *cut, v *tensor.Variant, margin int64) bool {
	if v.Form == tensor.Tails && !endAlike(&w.routes[x.route], &w.routes[y.route]) {
		return true
	}
	margin -= w.perLateness * w.warp(y, v.B, x, v.A, v.Form)
	return margin >= 0 && margin >= w.perLateness*w.warp(x, v.A, y, v.B, v.Form)
}

// warp returns the time warp of x's route once it has given a customers and taken b from y.
func (w *pricer) warp(x *cut, a int32, y *cut, b int32, form tensor.Form) int64 {
	rest, restLeft := w.spanAt(x, a), x.left-a
	if form == tensor.Tails {
		rest, restLeft = w.spanAt(y, 0), y.left
	}
	if x.index+b+restLeft == 0 {
		return 0
	}
	d := depart(&w.spanAt(x, 0).head)
	for _, customer := range w.routes[y.route].cuts[y.index+1:][:b] {
		d.enter(w.problem, &w.problem.Visits[customer])
	}
	d.enter(w.problem, &rest.tail)
	return d.warp
}

// punctualWithin reports whether a margin pays for the warp that an exchange within a route leaves. It
// gives up at the first stop that is too late.
func (w *pricer) punctualWithin(x, y *cut, v *tensor.Variant, margin int64) bool {
	d, tail := depart(&w.spanAt(x, 0).head), &w.spanAt(y, v.B).tail
	for _, part := range w.partsWithin(x, y, v) {
		for _, customer := range part {
			if d.enter(w.problem, &w.problem.Visits[customer]); w.perLateness*(d.warp+tail.Time.Warp) > margin {
				return false
			}
		}
	}
	d.enter(w.problem, tail)
	return w.perLateness*d.warp <= margin
}

// drive follows a route that leaves as early as it can, which gives its least warp.
type drive struct {
	at         int32
	time, warp int64
}

func depart(head *exact.Segment) drive { return drive{head.Last, head.Time.Finish(), head.Time.Warp} }

func (d *drive) enter(p *exact.Problem, next *exact.Segment) {
	arrival := max(d.time+p.Time.At(d.at, next.First), next.Time.Earliest)
	start := min(arrival, next.Time.Latest)
	d.at, d.time, d.warp = next.Last, start+next.Time.Duration-next.Time.Warp, d.warp+arrival-start+next.Time.Warp
}
