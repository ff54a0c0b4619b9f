// Package construct makes the plans that solvers start from, and completes
// those that leave required customers out.
package construct

import (
	"cmp"
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/draft"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Builder builds plans for one search.
type Builder struct {
	state *search.State
	draft *draft.Draft
}

// New prepares a builder. If ctx ends first it works all the same, but slowly.
func New(ctx context.Context, s *search.State) *Builder {
	return &Builder{s, draft.New(draft.NewTables(ctx, s.Problem, s.Threads), s.Rand.Uint64())}
}

// Start extends what breaks no limit of some routes, perhaps none, into a plan.
// It offers that and, if it leaves required customers out, its completion.
func (b *Builder) Start(ctx context.Context, initial vrp.Solution) search.Plan {
	plan := b.extend(ctx, b.feasible(ctx, initial), b.state.Fleet())
	if len(b.state.Vehicles) > 1 {
		plan = b.tryEachType(ctx, plan)
	}
	b.state.Offer(plan)
	b.Complete(ctx, plan, b.state.Fleet())
	return plan
}

// tryEachType builds a plan that fills one type before any other, for a few types from
// the largest to the smallest, and returns the best. Insertion alone opens whichever
// vehicle is cheapest for one customer.
func (b *Builder) tryEachType(ctx context.Context, best search.Plan) search.Plan {
	const mostTypes, share = 8, 0.05
	s := b.state
	empty, fleet := b.feasible(ctx, vrp.Solution{}), s.Fleet()
	kinds, tries := s.Rand.Perm(len(fleet)), min(len(fleet), mostTypes)
	slices.SortStableFunc(kinds, func(a, b int) int { return cmp.Compare(s.Vehicles[b].Capacity, s.Vehicles[a].Capacity) })
	for i := 0; i < tries && !s.Reached(ctx, share); i++ {
		kind, only := kinds[i*(len(kinds)-1)/(tries-1)], empty.Vehicles(make([]int, len(fleet)))
		only[kind] = fleet[kind]
		if plan := b.extend(ctx, b.extend(ctx, empty, only), fleet); plan.Beats(best.Grade) {
			best = plan
		}
	}
	return best
}

// Repair takes customers out of routes that break a limit, and serves them elsewhere if that breaks none.
func (b *Builder) Repair(ctx context.Context, plan search.Plan, fleet []int) search.Plan {
	return b.extend(ctx, b.feasible(ctx, plan.Solution()), fleet)
}

// extend serves as many unserved customers as break no limit, with a fleet that includes the plan's vehicles.
func (b *Builder) extend(ctx context.Context, plan search.Plan, fleet []int) search.Plan {
	return b.insert(ctx, plan, plan.Unserved, fleet, exact.Weights{Strict: true})
}

// Complete serves the required customers whatever that breaks, and offers the
// result. It does nothing where the instance allows unserved customers.
func (b *Builder) Complete(ctx context.Context, plan search.Plan, fleet []int) search.Plan {
	s := b.state
	if plan.Loss == 0 || s.Instance.AllowUnserved {
		return plan
	}
	optional := func(customer int32) bool { return !s.Required(customer) }
	plan = b.insert(ctx, plan, slices.DeleteFunc(slices.Clone(plan.Unserved), optional), fleet, s.Steep)
	s.Offer(plan)
	return plan
}

func (b *Builder) insert(ctx context.Context, plan search.Plan, customers []int32, fleet []int, weights exact.Weights) search.Plan {
	b.draft.SetWeights(weights)
	b.draft.Load(plan.Solution().Routes, search.Convert[int](customers), fleet)
	b.draft.Construct(ctx)
	return b.state.PlanOf(b.draft.Solution())
}
