package gobackend

import "github.com/tensorvrp/tensorvrp/internal/exact"

// difference returns the change in penalised cost if route r, with customers,
// came to have these attributes. It reports false if that is not allowed.
func (w *worker) difference(r int32, route *exact.Segment) (int64, bool) {
	vehicle := w.state.Vehicle(r)
	excess := vehicle.Excess(route)
	if w.weights.Strict && excess != (exact.Excess{}) {
		return 0, false
	}
	return vehicle.Cost(route) + w.weights.Penalty(excess) - w.state.Routes[r].Score, true
}

// exceeds reports whether an overload is forbidden, or costs more than room.
func (w *worker) exceeds(overload, room int64) bool {
	return w.weights.Of[exact.Overload]*overload > room || (w.weights.Strict && overload > 0)
}
