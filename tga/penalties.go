package tga

import (
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Penalties price broken limits: each weight is the cost of one unit of the
// [vrp.Excess] of the same name. A weight of zero ignores its limit, and a leg
// with no road counts as a very large Overrun.
type Penalties struct {
	Overload, Lateness, Overtime, Overrun float64
	// FeasibleOnly ignores the weights, and admits only moves after which the
	// routes that they change break no limit.
	FeasibleOnly bool

	// ExtraStops prices a stop above MaxStops, and Mismatch a route with a
	// customer whom its vehicle may not serve.
	ExtraStops, Mismatch float64
}

// defaultWeights are steep, so that a search leaves feasibility only for a large gain.
func defaultWeights(p *exact.Problem) exact.Weights {
	return p.Weights(p.NaturalPenalties().Times(exact.Steep))
}

// byRule lists the weights in the order of [exact.Rule].
func (p *Penalties) byRule() [exact.Rules]*float64 {
	return [...]*float64{&p.Overload, &p.Lateness, &p.Overtime, &p.Overrun, &p.ExtraStops, &p.Mismatch}
}

func (p Penalties) weights(problem *exact.Problem) (exact.Weights, error) {
	var user exact.Penalties
	for rule, weight := range p.byRule() {
		if user[rule] = *weight; !(*weight >= 0) {
			return exact.Weights{}, fmt.Errorf("%w: a weight of %+v is negative or NaN", ErrInvalidArgument, p)
		}
	}
	if p.FeasibleOnly {
		return exact.Weights{Strict: true}, nil
	}
	return problem.Weights(user), nil
}

// excess converts to the user's units.
func (m *model) excess(e exact.Excess) vrp.Excess {
	user := m.problem.Unscaled(e)
	return vrp.Excess{
		Overload: user[exact.Overload], Lateness: user[exact.Lateness], Overtime: user[exact.Overtime],
		Overrun: user[exact.Overrun], ExtraStops: user[exact.ExtraStops], Mismatch: user[exact.Mismatch],
	}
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
		ev.priced = true
	}
	return err
}

// Penalties returns the weights in force. At first, a typical customer's load
// or a typical leg's time in excess costs as much as 100 vehicles, each with a
// typical leg.
func (ev *Evaluator) Penalties() Penalties {
	if !ev.exists() {
		return Penalties{}
	}
	p := Penalties{FeasibleOnly: ev.state.Weights.Strict}
	for rule, weight := range ev.problem().Penalties(ev.state.Weights) {
		*p.byRule()[rule] = weight
	}
	return p
}
