package tga

import (
	"context"
	"fmt"
	"math"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// BestAspiring is [Evaluator.Best] with tabu search's aspiration: a move that
// tabu bars is admitted all the same if its Score is below the given one. To
// admit moves that lead to a new best solution, pass the best score so far less
// the current one.
//
// It keeps a second copy of the solution, on the device too, with a cache of
// its own, so a step costs up to twice as much as one of Best.
func (ev *Evaluator) BestAspiring(below float64, operators ...Operator) (Move, error) {
	if err := ev.ready(); err != nil {
		return Move{}, err
	}
	if math.IsNaN(below) {
		return Move{}, fmt.Errorf("%w: the aspiration level is NaN", ErrInvalidArgument)
	}
	best, err := ev.bestUntabooed(operators)
	if err != nil {
		return Move{}, err
	}
	// If the best of all moves does not aspire, none does. The level is a difference
	// of rounded scores, so half a step tells a tie from a gain.
	if best != tensor.None && float64(best.Score)+0.5 < below*ev.problem().Scale.Cost {
		return ev.move(best), nil
	}
	return ev.Best(operators...)
}

func (ev *Evaluator) bestUntabooed(operators []Operator) (tensor.Candidate, error) {
	m, ctx := ev.batch.model, context.Background()
	ops, err := m.operators(operators)
	if err != nil {
		return tensor.None, err
	}
	if ev.untabooed == nil {
		if ev.untabooed, err = m.newEvaluator(ev.problem(), ev.state.Weights); err != nil {
			return tensor.None, err
		}
		ev.untabooed.loaded = true
	}
	twin := ev.untabooed
	twin.state.Follow(ev.state)
	states, err := twin.batch.prepare(ctx, twin.only())
	if err != nil {
		return tensor.None, err
	}
	best, err := twin.batch.engine.Best(ctx, states, ops, tensor.AnyScore)
	if err != nil {
		return tensor.None, err
	}
	return best[0], nil
}

func (ev *Evaluator) dropUntabooed() {
	_ = ev.untabooed.Close() // freeing a device cannot fail
	ev.untabooed = nil
}
