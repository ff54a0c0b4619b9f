package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/tga"
)

// descend takes a plan down to a local optimum of the evaluator, and offers the result.
func (s *search) descend(ctx context.Context, p plan) (plan, error) {
	if s.late(ctx) {
		return p, nil
	}
	if err := s.load(s.ev, p); err != nil {
		return p, err
	}
	_, failure := s.ev.Descend(ctx, s.descentFor(p))
	p, err := s.offerSolution(s.ev.Solution())
	if err != nil {
		return p, err
	}
	return p, unlessEnded(ctx, failure)
}

// load gives an evaluator a plan, which stays feasible if it is.
func (s *search) load(ev *tga.Evaluator, p plan) error {
	penalties := feasibleOnly
	if !p.feasible() {
		penalties = s.natural.times(steep).penalties()
	}
	if err := ev.SetPenalties(penalties); err != nil {
		return err
	}
	return ev.Load(p.solution())
}

func (s *search) descentFor(p plan) tga.Descent {
	operators := s.ev.Standard()
	// The time of SWAP* grows with the square of a route's length.
	if s.customers <= 30*len(p.routes) {
		operators |= tga.SwapStar
	}
	return tga.Descent{Operators: operators, ManyMoves: true}
}
