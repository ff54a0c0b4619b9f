package gobackend

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// leastChange bounds the change in distance of every unreversed exchange and
// 2-opt* at two cuts, by taking the legs that it has not fetched as zero. Forth
// is the leg from x.Node to y.Next, and back that from y.Node to x.Next.
func leastChange(x, y *tensor.Gate, forth, back int64) int64 {
	return min(forth+back-x.Reach-y.Reach, back-y.Leg-x.Gain, forth-x.Leg-y.Gain)
}

// between evaluates variants at two cuts of different routes.
func (w *worker) between(x, y *tensor.Cut, variants []tensor.Variant) {
	p := w.problem
	forth, back := p.Distance.At(x.Node, y.Next), p.Distance.At(y.Node, x.Next)
	vehicle := w.state.Vehicle(x.Route)
	if p.MixedRates || p.MixedEnds || w.plan.Reverses {
		other := w.state.Vehicle(y.Route)
		if vehicle.Rate != other.Rate || vehicle.End.First != other.End.First || w.plan.Reverses {
			w.pastGate(x, y, forth, back, variants)
			return
		}
	}
	if vehicle.Rate*leastChange(&x.Gate, &y.Gate, forth, back)-x.Slack-y.Slack <= w.threshold {
		w.pastGate(x, y, forth, back, variants)
	}
}

// pastGate bounds each variant by its distance and load, and concatenates those that pass.
func (w *worker) pastGate(x, y *tensor.Cut, forth, back int64, variants []tensor.Variant) {
	vehicle, other := w.state.Vehicle(x.Route), w.state.Vehicle(y.Route)
	rate, slack := vehicle.Rate, x.Slack+y.Slack
	for i := range variants {
		v := &variants[i]
		if x.Free < v.A || y.Free < v.B {
			continue
		}
		change, moved := forth+back-x.Leg-y.Leg, y.Carry[0]-x.Carry[0]
		if v.Form == tensor.Exchange {
			change, moved = w.exchangeChange(x, y, forth, back, v), carried(y, v.B)-carried(x, v.A)
		}
		bounded := rate == other.Rate && (v.Form == tensor.Exchange || vehicle.End.First == other.End.First)
		overload := max(moved-x.Room, 0) + max(-moved-y.Room, 0)
		if bounded && w.exceeds(overload, w.threshold+slack-rate*change) {
			continue
		}
		w.concatenateBetween(x, y, v)
	}
}

func carried(c *tensor.Cut, length int32) int64 {
	if length == 0 {
		return 0
	}
	return c.Carry[length]
}

// exchangeChange returns the change in distance of an exchange whose segments do not touch.
func (w *worker) exchangeChange(x, y *tensor.Cut, forth, back int64, v *tensor.Variant) int64 {
	return w.receiveChange(x, v.A, y, v.B, forth, v.Reversed) + w.receiveChange(y, v.B, x, v.A, back, v.Reversed)
}

// receiveChange returns the legs that x's route gains, less those it loses, by
// giving a customers and taking b. Entry is the leg from x.Node to y.Next.
func (w *worker) receiveChange(x *tensor.Cut, a int32, y *tensor.Cut, b int32, entry int64, reversed bool) int64 {
	lost, distance := x.Leg+x.Drop[a], w.problem.Distance
	switch {
	case b == 0:
		return x.Bypass[a] - lost
	case reversed:
		return distance.At(x.Node, y.Nodes[b]) + distance.At(y.Next, x.Nodes[a+1]) - lost
	}
	return entry + distance.At(y.Nodes[b], x.Nodes[a+1]) - lost
}

func (w *worker) concatenateBetween(x, y *tensor.Cut, v *tensor.Variant) {
	if !w.state.AdmitsBetween(v.Form, x, v.A, y, v.B) {
		return
	}
	first, ok := w.receive(x, v.A, y, v.B, v)
	if !ok {
		return
	}
	if second, ok := w.receive(y, v.B, x, v.A, v); ok {
		w.offer(first+second, v, x.ID, y.ID)
	}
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
