package descent

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// lessLatenessBetween takes the price of the warp that a move leaves in two routes off a margin. It gives
// up once that is negative.
func (w *pricer) lessLatenessBetween(x, y *cut, v *tensor.Variant, margin int64) int64 {
	if v.Form == tensor.Tails && !endAlike(&w.routes[x.route], &w.routes[y.route]) {
		return margin
	}
	if margin -= w.PerLateness * w.warp(y, v.B, x, v.A, v.Form); margin < 0 {
		return margin
	}
	return margin - w.PerLateness*w.warp(x, v.A, y, v.B, v.Form)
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

// lessLatenessWithin is the same for an exchange within a route.
func (w *pricer) lessLatenessWithin(x, y *cut, v *tensor.Variant, margin int64) int64 {
	d, tail := depart(&w.spanAt(x, 0).head), &w.spanAt(y, v.B).tail
	for _, part := range w.partsWithin(x, y, v) {
		for _, customer := range part {
			if d.enter(w.problem, &w.problem.Visits[customer]); w.PerLateness*(d.warp+tail.Time.Warp) > margin {
				return -1
			}
		}
	}
	d.enter(w.problem, tail)
	return margin - w.PerLateness*d.warp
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
