package tga

import (
	"context"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// feasibleStart is what a descent may have to go back to.
type feasibleStart struct {
	vrp.Solution
	score int64
}

// descendFeasibly is descend, with the promise that the default penalties never
// lose feasibility. No finite weight keeps it, since an excess can be as small as
// one step.
func (b *Batch) descendFeasibly(ctx context.Context, members []*Evaluator, d Descent, stats []Stats) error {
	starts := make([]*feasibleStart, len(members))
	for i, member := range members {
		if !member.priced && !member.breaksLimit() {
			starts[i] = &feasibleStart{member.Solution(), member.score()}
		}
	}
	err := b.descend(ctx, members, d, stats)
	for i, member := range members {
		if starts[i] == nil || !member.breaksLimit() {
			continue
		}
		// Among a million customers some route always has one, and a repair is far quicker than a new start.
		if err == nil && d.ManyMoves && stats[i].Converged && stats[i].Moves != d.MaxMoves {
			if err = member.repair(ctx, d, &stats[i]); !member.breaksLimit() && member.score() < starts[i].score {
				continue
			}
		}
		member.state.Load(starts[i].Solution)
		if stats[i] = (Stats{}); err == nil {
			stats[i], err = member.descendUnder(ctx, exact.Weights{Strict: true}, d)
		}
	}
	return err
}

// repair goes on with a descent at the highest weights there are.
func (ev *Evaluator) repair(ctx context.Context, d Descent, stats *Stats) error {
	var highest exact.Penalties
	for rule := range highest {
		highest[rule] = math.Inf(1)
	}
	d.MaxMoves = max(d.MaxMoves-stats.Moves, 0)
	more, err := ev.descendUnder(ctx, ev.problem().Weights(highest), d)
	*stats = Stats{Moves: stats.Moves + more.Moves, Rounds: stats.Rounds + more.Rounds, Converged: more.Converged}
	return err
}

func (ev *Evaluator) descendUnder(ctx context.Context, weights exact.Weights, d Descent) (Stats, error) {
	defer ev.state.SetWeights(ev.state.Weights)
	ev.state.SetWeights(weights)
	var stats [1]Stats
	err := ev.batch.descend(ctx, ev.only(), d, stats[:])
	return stats[0], err
}

func (ev *Evaluator) breaksLimit() bool {
	return slices.ContainsFunc(ev.state.Routes, func(r tensor.Route) bool { return r.Excess != exact.Excess{} })
}

func (ev *Evaluator) score() (score int64) {
	for r := range ev.state.Routes {
		score += ev.state.Routes[r].Score
	}
	return score
}
