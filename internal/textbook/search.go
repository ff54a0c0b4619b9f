package textbook

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// search scans the neighbourhood. L is the type of a leg in the tables.
type search[L int32 | int64] struct {
	distances, times          []L
	size                      int // of a table's row
	windows, pickups, ordered bool
	vehicle                   exact.Vehicle
	weights                   exact.Weights
	visits                    []exact.Segment

	state           *tensor.State
	routes, storage []*route
	spare           *route
	places          []place // by node

	// A move within a route joins up to five segments; the first three gather here.
	front         segment
	frontSchedule schedule

	variants struct{ Between, Within, Outward []tensor.Variant }
	minimum
}

// minimum is the best of the moves priced so far.
type minimum struct {
	variant tensor.Variant // the operator in hand
	found   tensor.Candidate
	moves   int64
}

func newSearch[L int32 | int64](p *exact.Problem, own func(*exact.Legs) []L) *search[L] {
	table := func(legs *exact.Legs) []L {
		if table := own(legs); table != nil {
			return table
		}
		return exact.Tabulate[L](legs, p.Symmetric)
	}
	s := &search[L]{
		distances: table(p.Distance), size: int(p.Distance.Size),
		windows: p.Windows, pickups: p.Pickups, ordered: p.Windows || p.Pickups,
		vehicle: p.Vehicles[0], visits: p.Visits, places: make([]place, p.Nodes),
	}
	if s.times = s.distances; p.Time != p.Distance {
		s.times = table(p.Time)
	}
	s.front.schedule = &s.frontSchedule
	return s
}

// best tries all operators on a route, or a pair, while its legs are in the processor's cache.
func (s *search[L]) best(ops tensor.Operators, edges *tensor.Edges) (tensor.Candidate, int64) {
	s.found, s.moves = tensor.None, 0
	sorted, v := tensor.VariantsOf(ops), &s.variants
	v.Within = appendVariants(v.Within[:0], sorted.Within, &tensor.WithinVariants)
	v.Between = appendVariants(v.Between[:0], sorted.Between, &tensor.BetweenVariants)
	v.Outward = appendVariants(v.Outward[:0], sorted.Outward(), &tensor.BetweenVariants)
	for first, x := range s.routes {
		s.scanWithin(x)
		if edges != nil {
			s.scanEdges(x, edges)
			continue
		}
		for _, y := range s.routes[first+1:] {
			s.scanRoutePair(x, y)
		}
	}
	return s.found, s.moves
}

func appendVariants(into []tensor.Variant, list tensor.Shortlist, byBit *[32]tensor.Variant) []tensor.Variant {
	for ; list != 0; list &= list - 1 {
		into = append(into, byBit[list.First()])
	}
	return into
}

func (s *search[L]) scanWithin(r *route) {
	for _, s.variant = range s.variants.Within {
		if s.variant.Form == tensor.Reverse {
			s.reversals(r)
		} else {
			s.exchangesWithin(r)
		}
	}
}

// scanRoutePair is MA-N's scan of the moves between two routes.
func (s *search[L]) scanRoutePair(x, y *route) {
	for _, s.variant = range s.variants.Between {
		from, to := x, y
		if s.variant.Mirrored {
			from, to = y, x
			s.variant.A, s.variant.B, s.variant.Mirrored = s.variant.B, s.variant.A, false
		}
		for i := 0; i+int(s.variant.A) <= from.customers; i++ {
			s.between(from, i, to, 0, to.customers)
		}
	}
}

// scanEdges is MA-E's scan of the moves in which x gives something away. See [tensor.Edges] for which.
func (s *search[L]) scanEdges(x *route, edges *tensor.Edges) {
	for i := range x.customers {
		for _, neighbor := range edges.Into.Of(x.ids[i+1]) {
			at := s.places[neighbor]
			switch {
			case at.route == x || at.route == nil:
			case at.stop == 1:
				s.outward(x, i, at.route, 0, 1)
			default:
				s.outward(x, i, at.route, at.stop, at.stop)
			}
		}
		if s.spare != nil {
			s.outward(x, i, s.spare, 0, 0)
		}
	}
}

func (s *search[L]) outward(x *route, i int, y *route, first, last int) {
	for _, s.variant = range s.variants.Outward {
		if i+int(s.variant.A) <= x.customers {
			s.between(x, i, y, first, last)
		}
	}
}

// between prices the moves at the cut after stop i of x and each cut of y from first to last.
func (s *search[L]) between(x *route, i int, y *route, first, last int) {
	switch {
	case s.variant.Form == tensor.Tails:
		s.tailSwaps(x, i, y, first, last)
	case s.variant.B == 0:
		s.relocations(x, i, y, first, last)
	default:
		s.swaps(x, i, y, first, last)
	}
}

// offer takes a move's score. The key is built only for the few that may be the best.
func (m *minimum) offer(score int64, x, y int32) {
	if score <= m.found.Score {
		m.keep(score, x, y)
	}
}

// keep stays out of line so that offer is small enough to go in line.
//
//go:noinline
func (m *minimum) keep(score int64, x, y int32) {
	if c := (tensor.Candidate{Score: score, Key: m.variant.Key(x, y)}); c.Beats(m.found) {
		m.found = c
	}
}
