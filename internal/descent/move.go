package descent

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// move is a variant at two cuts, of which x is the row that found it.
type move struct {
	tensor.Candidate
	variant *tensor.Variant
	x, y    int32
	// xNext and yNext are the nodes that followed the cuts.
	xNext, yNext int32
	// For SWAP*, the indices of the cuts at which the routes of x and y take their new customers.
	xPlace, yPlace int32
}

// splice is a route after a move: its own customers up to one cut, others, and all that follow a
// second cut, which may be another route's.
type splice struct {
	head, tail int32
	middle     []int32
}

// splicer works out what moves make of a plan.
type splicer struct {
	*plan
	splices [2]splice
	joined  exact.Cargo
}

// splice sets and returns the new routes: that of x and, if it is another, that of y.
func (s *splicer) splice(m *move) []splice {
	x, y, v := &s.cuts[m.x], &s.cuts[m.y], m.variant
	if x.route == y.route {
		s.spliceWithin(&s.splices[0], x, y, v)
		return s.splices[:1]
	}
	s.spliceBetween(&s.splices[0], x, v.A, y, v.B, v, m.xPlace)
	s.spliceBetween(&s.splices[1], y, v.B, x, v.A, v, m.yPlace)
	return s.splices[:]
}

// partsWithin returns the stretches that a move within a route rearranges, in their new order.
func (p *plan) partsWithin(x, y *cut, v *tensor.Variant) [3][]int32 {
	visits := p.routes[x.route].cuts[1:]
	return [...][]int32{visits[y.index:][:v.B], visits[x.index+v.A : y.index], visits[x.index:][:v.A]}
}

func (s *splicer) spliceWithin(into *splice, x, y *cut, v *tensor.Variant) {
	cuts, parts := s.routes[x.route].cuts, s.partsWithin(x, y, v)
	into.head, into.tail, into.middle = cuts[x.index], cuts[y.index+v.B], into.middle[:0]
	into.take(parts[0], v.Reversed)
	into.take(parts[1], v.Form == tensor.Reverse)
	into.take(parts[2], v.Reversed)
}

// spliceBetween makes x's route give a customers and take b from y.
func (s *splicer) spliceBetween(into *splice, x *cut, a int32, y *cut, b int32, v *tensor.Variant, place int32) {
	own, other := &s.routes[x.route], &s.routes[y.route]
	into.head, into.tail, into.middle = own.cuts[x.index], own.cuts[x.index+a], into.middle[:0]
	switch taken := other.cuts[y.index+1:][:b]; {
	case v.Form == tensor.Tails && endAlike(own, other):
		into.tail = other.cuts[y.index]
	case v.Form == tensor.Tails:
		into.tail = own.cuts[x.index+x.left]
		into.take(other.cuts[y.index+1:], false)
	case v.Form == tensor.Star && place < x.index:
		into.head = own.cuts[place]
		into.take(taken, false)
		into.take(own.cuts[place+1:x.index+1], false)
	case v.Form == tensor.Star && place > x.index:
		into.tail = own.cuts[place]
		into.take(own.cuts[x.index+2:place+1], false)
		into.take(taken, false)
	default:
		into.take(taken, v.Reversed)
	}
}

func (s *splice) take(customers []int32, reversed bool) {
	if s.middle = append(s.middle, customers...); reversed {
		slices.Reverse(s.middle[len(s.middle)-len(customers):])
	}
}

// evaluate returns a move's exact change in score, or [tensor.NoScore] if it is not allowed.
func (s *splicer) evaluate(m *move) int64 {
	var change int64
	for i := range s.splice(m) {
		splice := &s.splices[i]
		head := &s.cuts[splice.head]
		route := &s.routes[head.route]
		if change -= route.score; head.index+int32(len(splice.middle))+s.cuts[splice.tail].left == 0 {
			continue
		}
		whole := s.spans[splice.head].head
		for _, customer := range splice.middle {
			s.problem.Append(&whole, &s.problem.Visits[customer])
		}
		s.problem.Append(&whole, &s.spans[splice.tail].tail)
		score, allowed := s.score(route.vehicle, &whole, s.cargoOf(splice))
		if !allowed {
			return tensor.NoScore
		}
		change += score
	}
	return change
}

func (s *splicer) cargoOf(splice *splice) exact.Cargo {
	if s.cargoWords == 0 {
		return nil
	}
	s.joined = append(s.joined[:0], s.headCargo(splice.head)...)
	for _, customer := range splice.middle {
		s.problem.AppendCargo(s.joined, s.problem.CargoOf(customer))
	}
	s.problem.AppendCargo(s.joined, s.tailCargo(splice.tail))
	return s.joined
}
