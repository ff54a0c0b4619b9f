package gobackend

import (
	"math"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

var swapStar = tensor.Variant{Operator: tensor.SwapStarOperator, Form: tensor.Star, A: 1, B: 1}

// place is a cut, by index, with the distance that a customer would add there.
type place struct {
	added int64
	index int32
}

func (a place) beats(b place) bool {
	return a.added < b.added || (a.added == b.added && a.index < b.index)
}

// shortest is a customer's three shortest places in a route. A departure
// spoils two at most, so one of them is still the best of the old places.
type shortest [3]place

func (w *worker) shortestPlaces(customer int32, cuts []tensor.Cut) shortest {
	none := place{added: math.MaxInt64}
	top, distance := shortest{none, none, none}, w.problem.Distance
	for i := range cuts {
		c := &cuts[i]
		if c.Free == tensor.Locked {
			continue
		}
		next := place{w.problem.Inbound.At(customer, c.Node) + distance.At(customer, c.Next) - c.Leg, c.Index}
		for k := 0; k < len(top) && next.added < math.MaxInt64; k++ {
			if next.beats(top[k]) {
				top[k], next = next, top[k]
			}
		}
	}
	return top
}

// placeWithout returns the customer's shortest place once the customer after y has left.
func (w *worker) placeWithout(customer int32, top *shortest, y *tensor.Cut) place {
	distance := w.problem.Distance
	best := place{w.problem.Inbound.At(customer, y.Node) + distance.At(customer, y.Nodes[2]) - y.Bypass[1], y.Index}
	for _, p := range top {
		if p.index != y.Index && p.index != y.Index+1 && p.beats(best) {
			best = p
		}
	}
	return best
}

func (w *worker) scanStars(t task) {
	for _, pair := range t.job.Stars[t.first:t.end] {
		w.begin()
		rows := w.state.Routes[pair[0]].Cuts
		for i := range rows {
			if rows[i].Free > 0 {
				w.swapStars(&rows[i], pair[1])
			}
		}
		w.end(tensor.NoOwner)
	}
}

// swapStars trades the customer after x with each customer of another route.
//
// The change in distance cost has one term for each customer's journey: what it
// adds at its new place, less what its old route saves. The sum is at least twice
// the smaller term, and all else that the routes score falls by at most their
// Surplus. This task looks only at moves where the smaller term is x's: the
// pair's other task finds the rest.
func (w *worker) swapStars(x *tensor.Cut, other int32) {
	s := w.state
	own, target := &s.Routes[x.Route], &s.Routes[other]
	top := w.shortestPlaces(x.Next, target.Cuts)
	saved := s.Vehicle(x.Route).LegRate * (x.Leg + x.Drop[1] - x.Bypass[1])
	rate, surplus := s.Vehicle(other).LegRate, own.Surplus(s.Vehicle(x.Route))+target.Surplus(s.Vehicle(other))
	for j := range target.Visits {
		y := &target.Cuts[j]
		moved := y.Carry[1] - x.Carry[1]
		overload := max(moved-x.Room, 0) + max(-moved-y.Room, 0)
		if y.Free <= 0 || (w.weights.Strict && overload > 0) {
			continue
		}
		there := w.placeWithout(x.Next, &top, y)
		room := w.threshold + surplus - 2*(rate*there.added-saved)
		if w.exceeds(overload, room) || !s.AdmitsBetween(tensor.Star, x, 1, y, 1) {
			continue
		}
		first, ok := w.replace(y, x.Next, there.index)
		if !ok {
			continue
		}
		returning := w.shortestPlaces(y.Next, own.Cuts)
		here := w.placeWithout(y.Next, &returning, x)
		if second, ok := w.replace(x, y.Next, here.index); ok {
			score := first + second
			if w.problem.CargoWords() > 0 {
				score = w.replaceCargo(w.replaceCargo(score, y, x.Next, there.index), x, y.Next, here.index)
			}
			w.offer(score, &swapStar, x.ID, y.ID)
		}
	}
}

// replaceCargo is withCargo for the route that replace makes.
func (w *worker) replaceCargo(score int64, x *tensor.Cut, customer, index int32) int64 {
	own := &w.state.Routes[x.Route]
	if index <= x.Index {
		return w.withCargo(score, &own.Cuts[index], &own.Cuts[x.Index+1], []int32{customer}, own.Visits[index:x.Index])
	}
	return w.withCargo(score, x, &own.Cuts[index], own.Visits[x.Index+1:index], []int32{customer})
}

// replace returns the difference for a route that loses the customer after
// x and gains another at the cut with the given index.
func (w *worker) replace(x *tensor.Cut, customer, index int32) (int64, bool) {
	p, own := w.problem, &w.state.Routes[x.Route]
	first, last := min(index, x.Index), max(index, x.Index+1)
	route := own.Spans[first].Head
	for i := first; i <= last; i++ {
		if i == index {
			p.Append(&route, &p.Visits[customer])
		}
		if i != x.Index && i < last {
			p.Append(&route, &p.Visits[own.Visits[i]])
		}
	}
	p.Append(&route, &own.Spans[last].Tail)
	return w.difference(x.Route, &route)
}
