package gobackend

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// difference returns the change in penalised cost if route r, with customers,
// came to have these attributes. It reports false if that is not allowed.
// What the route's cargo adds is left to withCargo.
func (w *worker) difference(r int32, route *exact.Segment) (int64, bool) {
	old := &w.state.Routes[r]
	score, allowed := w.problem.Vehicles[old.Type].Score(route, w.weights)
	return score - old.Score, allowed
}

// withCargo adds to a score the penalty for the cargo of a new route: the head
// of one cut, lists of customers, and the tail of another. It returns NoScore
// if that is not allowed, or if the score is of no use already.
func (w *worker) withCargo(score int64, head, tail *tensor.Cut, between ...[]int32) int64 {
	if score > w.threshold {
		return tensor.NoScore
	}
	p := w.problem
	w.cargo = append(w.cargo[:0], w.state.HeadCargo(head)...)
	for _, customers := range between {
		for _, customer := range customers {
			p.AppendCargo(w.cargo, p.CargoOf(customer))
		}
	}
	p.AppendCargo(w.cargo, w.state.TailCargo(tail))
	excess := p.CargoExcess(w.state.Vehicle(head.Route), w.cargo)
	if !w.weights.Allows(excess) {
		return tensor.NoScore
	}
	return score + w.weights.Penalty(excess)
}

// exceeds reports whether an overload is forbidden, or costs more than room.
func (w *worker) exceeds(overload, room int64) bool {
	return w.weights.Of[exact.Overload]*overload > room || (w.weights.Strict && overload > 0)
}
