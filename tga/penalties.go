package tga

import (
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Penalties price broken limits: each weight is the cost of one unit of the
// [vrp.Excess] of the same name. A weight of zero ignores its limit, and a leg
// with no road counts as a very large Overrun.
type Penalties struct {
	Overload, Lateness, Overtime, Overrun float64
	// FeasibleOnly ignores the weights, and admits only moves after which the
	// routes that they change break no limit.
	FeasibleOnly bool
}

// defaultWeights are steep, so that a search leaves feasibility only for a large gain.
func defaultWeights(p *exact.Problem) exact.Weights {
	const steep = 100
	n := p.NaturalPenalties()
	return p.Weights(exact.Penalties{
		Overload: steep * n.Overload, Lateness: steep * n.Lateness, Overtime: steep * n.Overtime, Overrun: steep * n.Overrun,
	})
}

func (p Penalties) weights(problem *exact.Problem) (exact.Weights, error) {
	if !(min(p.Overload, p.Lateness, p.Overtime, p.Overrun) >= 0) {
		return exact.Weights{}, fmt.Errorf("%w: a weight of %+v is negative or NaN", ErrInvalidArgument, p)
	}
	if p.FeasibleOnly {
		return exact.Weights{Strict: true}, nil
	}
	return problem.Weights(exact.Penalties{Overload: p.Overload, Lateness: p.Lateness, Overtime: p.Overtime, Overrun: p.Overrun}), nil
}

// SetPenalties sets the weights for all later moves. Each is rounded to the
// evaluator's integers, and one large enough to overflow them, +Inf included,
// is lowered to the largest that cannot.
func (ev *Evaluator) SetPenalties(p Penalties) error {
	if err := ev.open(); err != nil {
		return err
	}
	weights, err := p.weights(ev.problem())
	if err == nil {
		ev.state.SetWeights(weights)
	}
	return err
}

// Penalties returns the weights in force. At first, a typical customer's load
// or a typical leg's time in excess costs as much as 100 typical legs.
func (ev *Evaluator) Penalties() Penalties {
	if !ev.exists() {
		return Penalties{}
	}
	p := ev.problem().Penalties(ev.state.Weights)
	return Penalties{p.Overload, p.Lateness, p.Overtime, p.Overrun, ev.state.Weights.Strict}
}
