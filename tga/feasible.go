package tga

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// descendFeasibly is descend, with the promise that the default penalties never
// lose feasibility. No finite weight keeps it, since an excess can be as small as
// one step. So the rare descent that ends with one starts again, by feasible moves only.
func (b *Batch) descendFeasibly(ctx context.Context, members []*Evaluator, d Descent, stats []Stats) error {
	starts := make([]*vrp.Solution, len(members))
	for i, member := range members {
		if !member.priced && !member.breaksLimit() {
			start := member.Solution()
			starts[i] = &start
		}
	}
	err := b.descend(ctx, members, d, stats)
	for i, member := range members {
		if starts[i] == nil || !member.breaksLimit() {
			continue
		}
		member.state.Load(*starts[i])
		if stats[i] = (Stats{}); err == nil {
			weights := member.state.Weights
			member.state.SetWeights(exact.Weights{Strict: true})
			err = b.descend(ctx, members[i:i+1], d, stats[i:i+1])
			member.state.SetWeights(weights)
		}
	}
	return err
}

func (ev *Evaluator) breaksLimit() bool {
	return slices.ContainsFunc(ev.state.Routes, func(r tensor.Route) bool { return r.Excess != exact.Excess{} })
}
