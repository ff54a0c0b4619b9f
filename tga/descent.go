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
	// ManyMoves applies, each round, the best move at each position, largest gains
	// first, if it still gains. It is many times faster, ends in a local optimum
	// too, and is as deterministic. It always uses a cache.
	ManyMoves bool
	// MaxMoves stops the descent after so many moves. Zero means no limit.
	MaxMoves int
}

// Stats counts what a descent did.
type Stats struct {
	// Moves were applied in Rounds evaluations. A GPU chooses and applies them,
	// and the host waits at most once in 16 rounds. Without ManyMoves it waits
	// once a round if there is NoCache, or if MaxMoves is below 16.
	Moves, Rounds int
	// Converged reports that no move of the operators improves the solution.
	Converged bool
}

// descendsWhole reports whether a descent is worth sending its routes anew, and keeping a cache of its own.
func (b *Batch) descendsWhole(d Descent) bool {
	const fewMoves = 16
	return d.ManyMoves || (!b.engine.NoCache && d.MaxMoves >= fewMoves)
}

func (b *Batch) descend(ctx context.Context, members []*Evaluator, d Descent, stats []Stats) error {
	if ctx == nil || d.MaxMoves < 0 {
		return fmt.Errorf("%w: the context is nil, or MaxMoves is negative", ErrInvalidArgument)
	}
	if d.MaxMoves == 0 {
		d.MaxMoves = math.MaxInt
	}
	ops, err := b.model.operators([]Operator{d.Operators})
	if err != nil {
		return err
	}
	states, err := b.prepare(ctx, members)
	if err != nil {
		return err
	}
	run := b.engine.Descend
	if b.descendsWhole(d) {
		run = b.descendWhole
	}
	progress, err := run(ctx, states, tensor.Descent{Operators: ops, MaxMoves: d.MaxMoves, ManyMoves: d.ManyMoves})
	for i, p := range progress {
		stats[i] = Stats(p)
	}
	return err
}
