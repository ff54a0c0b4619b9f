package gobackend

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// between evaluates variants at two cuts of different routes.
func (w *worker) between(x, y *tensor.Cut, list tensor.Shortlist) {
	p := w.problem
	c := cell{x, y, p.Distance.At(x.Node, y.Next), p.Inbound.At(x.Next, y.Node)}
	rate, least := w.rate, tensor.LeastChange(&x.Gate, &y.Gate, c.forth, c.back)
	if list&tensor.Reversing != 0 {
		least = -x.Reach - y.Reach
	}
	if p.MixedRates || p.MixedEnds {
		own, other := w.state.Vehicle(x.Route), w.state.Vehicle(y.Route)
		var unbounded tensor.Shortlist
		if rate = own.LegRate; own.Tariff != other.Tariff {
			unbounded = list
		} else if own.End.First != other.End.First {
			unbounded = list & tensor.TailsBit
		}
		w.withoutBound(x, y, unbounded)
		list &^= unbounded
	}
	if margin := w.threshold + x.Slack + y.Slack - rate*least; margin >= 0 {
		w.pastGate(&c, list, rate, margin)
	}
}

// withoutBound knows only that a move cannot save more than its routes cost.
func (w *worker) withoutBound(x, y *tensor.Cut, list tensor.Shortlist) {
	margin := w.threshold + w.state.Routes[x.Route].Score + w.state.Routes[y.Route].Score
	if list == 0 || margin < 0 {
		return
	}
	for list &= tensor.Movable(x, y) & fitting(x, y, tolerance(margin, w.perOverload)); list != 0; list &= list - 1 {
		w.concatenateBetween(x, y, &tensor.BetweenVariants[list.First()])
	}
}

// pastGate whittles the list down by lateness, load and distance, cheapest
// first, and concatenates what is left. Margin is by how much the cell passed the gate.
func (w *worker) pastGate(c *cell, list tensor.Shortlist, rate, margin int64) {
	x, y := c.x, c.y
	var times crossing
	var mostWarp int64
	if list &= tensor.Movable(x, y); w.problem.Windows {
		times, mostWarp = crossing{w.entryAt(x, y, c.forth), w.entryAt(y, x, c.back)}, tolerance(margin, w.perLateness)
		if list = times.punctual(list, mostWarp); list == 0 {
			return
		}
	}
	list &= fitting(x, y, tolerance(margin, w.perOverload))
	room := w.threshold + x.Slack + y.Slack
	for list = w.shortening(c, list, rate, room); list != 0; list &= list - 1 {
		bit, warp := list.First(), int64(0)
		if w.problem.Windows {
			warp = times.warp(bit, w.problem.MixedEnds)
		}
		if warp <= mostWarp && rate*w.change(c, bit)+w.weights.Of[exact.Lateness]*warp <= room {
			w.concatenateBetween(x, y, &tensor.BetweenVariants[bit])
		}
	}
}

func (w *worker) concatenateBetween(x, y *tensor.Cut, v *tensor.Variant) {
	if !w.state.AdmitsBetween(v.Form, x, v.A, y, v.B) {
		return
	}
	first, ok := w.receive(x, v.A, y, v.B, v)
	if !ok {
		return
	}
	second, ok := w.receive(y, v.B, x, v.A, v)
	if !ok {
		return
	}
	score := first + second
	if w.problem.CargoWords() > 0 {
		score = w.receiveCargo(w.receiveCargo(score, x, v.A, y, v.B, v), y, v.B, x, v.A, v)
	}
	w.offer(score, v, x.ID, y.ID)
}

// receiveCargo is withCargo for the route that receive makes. Where segments may turn, their order does not matter.
func (w *worker) receiveCargo(score int64, x *tensor.Cut, a int32, y *tensor.Cut, b int32, v *tensor.Variant) int64 {
	if v.Form == tensor.Tails {
		return w.withCargo(score, x, y)
	}
	return w.withCargo(score, x, &w.state.Routes[x.Route].Cuts[x.Index+a], y.Nodes[1:1+b])
}

// receive returns the difference for x's route when it gives a customers and takes b from y.
func (w *worker) receive(x *tensor.Cut, a int32, y *tensor.Cut, b int32, v *tensor.Variant) (int64, bool) {
	p, own := w.problem, &w.state.Routes[x.Route]
	if v.Form == tensor.Tails {
		a, b = x.Left, y.Left
	}
	if x.Index+b == 0 && a == x.Left {
		return -own.Score, true
	}
	route, taken := own.Spans[x.Index].Head, &w.state.Routes[y.Route].Spans[y.Index]
	tail := &own.Spans[x.Index+a].Tail
	switch {
	case b == 0:
	case v.Form == tensor.Exchange:
		w.appendSegment(&route, &taken.Ahead[b-1], v.Reversed)
	case p.MixedEnds:
		p.Append(&route, &taken.Rest)
	default:
		tail = &taken.Tail
	}
	p.Append(&route, tail)
	return w.difference(x.Route, &route)
}

func (w *worker) appendSegment(route, segment *exact.Segment, reversed bool) {
	if reversed {
		backwards := segment.Reversed()
		segment = &backwards
	}
	w.problem.Append(route, segment)
}
