package tga

import (
	"context"
	"fmt"
	"math"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Descent says how to descend. The zero value applies the best move of the
// standard set, one at a time, to a local optimum.
type Descent struct {
	// Operators is the standard set if zero.
	Operators Operator
	// ManyMoves applies, each round, improving moves that share no route, best
	// first. It needs far fewer rounds, ends in a local optimum too, and is as
	// deterministic. It always uses the cache.
	ManyMoves bool
	// MaxMoves stops the descent after so many moves. Zero means no limit.
	MaxMoves int
}

// Stats counts what a descent did.
type Stats struct {
	// Moves were applied in Rounds evaluations. On a device a round is one wait.
	Moves, Rounds int
	// Converged reports that no move of the operators improves the solution.
	Converged bool
}

func (b *Batch) descend(ctx context.Context, members []*Evaluator, d Descent, stats []Stats) error {
	if ctx == nil || d.MaxMoves < 0 {
		return fmt.Errorf("%w: the context is nil, or MaxMoves is negative", ErrInvalidArgument)
	}
	if d.MaxMoves == 0 {
		d.MaxMoves = math.MaxInt
	}
	if d.Operators == 0 {
		d.Operators = b.model.standard()
	}
	ops, err := b.model.operators([]Operator{d.Operators})
	if err != nil {
		return err
	}
	states, err := b.prepare(ctx, members)
	if err != nil {
		return err
	}
	progress, err := b.engine.Descend(ctx, states, tensor.Descent{Operators: ops, ManyMoves: d.ManyMoves, MaxMoves: d.MaxMoves})
	for i, p := range progress {
		stats[i] = Stats(p)
	}
	return err
}
