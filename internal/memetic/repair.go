package memetic

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// rule is a way to insert the customers that a child has not inherited.
type rule int

const (
	atRandom rule = iota
	bestFeasible
	bestPenalised
	regretFeasible
	regretPenalised
	ruleCount
)

// repair loads routes into the evaluator, and completes them by a rule.
func (m *memetic) repair(ctx context.Context, routes []vrp.Route, by rule) error {
	sol := vrp.Solution{Routes: routes}
	missing, err := sol.Unserved(m.inst)
	if err != nil {
		return err
	}
	if by == atRandom && len(routes) > 0 {
		for _, customer := range missing {
			route := &routes[m.rng.IntN(len(routes))]
			route.Visits = slices.Insert(route.Visits, m.rng.IntN(len(route.Visits)+1), customer)
		}
		missing = nil
	}
	if err := m.ev.LoadPartial(sol); err != nil {
		return err
	}
	pick := m.cheapest
	if by == regretFeasible || by == regretPenalised {
		pick = m.mostRegretted
	}
	if by == bestFeasible || by == regretFeasible {
		if missing, err = m.insert(ctx, missing, feasibleOnly, pick); err != nil {
			return err
		}
	}
	_, err = m.insert(ctx, missing, m.natural.penalties(), pick)
	return err
}

// insert makes the insertions that pick finds, and returns the customers for whom it finds none.
func (m *memetic) insert(
	ctx context.Context, missing []int, penalties tga.Penalties, pick func([]int) (tga.Move, error),
) ([]int, error) {
	// Each insertion prices every candidate again, so a long queue is served from its head.
	const mostCandidates = 64
	if err := m.ev.SetPenalties(penalties); err != nil {
		return nil, err
	}
	m.rng.Shuffle(len(missing), func(i, j int) { missing[i], missing[j] = missing[j], missing[i] })
	var left []int
	for len(missing) > 0 && ctx.Err() == nil {
		candidates := missing[:min(len(missing), mostCandidates)]
		move, err := pick(candidates)
		if err != nil {
			return nil, err
		}
		if !move.Exists() {
			left, missing = append(left, candidates...), missing[len(candidates):]
			continue
		}
		if err := m.ev.Apply(move); err != nil {
			return nil, err
		}
		at := slices.Index(missing, move.Customers()[0])
		missing = slices.Delete(missing, at, at+1)
	}
	return left, ctx.Err()
}

func (m *memetic) cheapest(customers []int) (best tga.Move, err error) {
	moves, err := m.ev.BestInsertions(customers...)
	for _, move := range moves {
		if move.Exists() && (!best.Exists() || move.Score < best.Score) {
			best = move
		}
	}
	return best, err
}

// mostRegretted returns the best insertion of the customer who would lose most in the next best route.
func (m *memetic) mostRegretted(customers []int) (tga.Move, error) {
	tensor, err := m.ev.InsertionScores(customers...)
	if err != nil {
		return tga.Move{}, err
	}
	chosen, where, most := -1, tga.Position{}, -1.0
	for row := range customers {
		scores := tensor.Scores.RawRowView(row)
		best := slices.Index(scores, slices.Min(scores))
		next := unlimited
		for column, score := range scores {
			if score < next && tensor.Positions[column].Route != tensor.Positions[best].Route {
				next = score
			}
		}
		if regret := next - scores[best]; scores[best] < unlimited && regret > most {
			chosen, where, most = row, tensor.Positions[best], regret
		}
	}
	if chosen < 0 {
		return tga.Move{}, nil
	}
	return m.ev.InsertionAt(customers[chosen], where)
}
