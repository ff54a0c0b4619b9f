package tga

import (
	"errors"
	"fmt"
	"math"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// SetEdgeCost puts an extra cost on driving from one node straight to another,
// in place of any that the edge had, as guided local search does. It counts in
// every Score and in no Cost. Where direction does not matter, which is where
// [TwoOpt] is allowed, an edge is the same both ways.
//
// Only the moves of the two nodes' routes are evaluated again. The costs outlast
// Load, and the members of a [Batch] share them. The first call prepares the
// evaluator for them, which on a device compiles kernels once more.
func (ev *Evaluator) SetEdgeCost(from, to int, cost float64) error {
	if err := ev.open(); err != nil {
		return err
	}
	p := ev.problem()
	if !isEdge(p, from, to) {
		return fmt.Errorf("%w: no route drives from node %d to node %d", ErrInvalidArgument, from, to)
	}
	if !(cost >= 0) {
		return fmt.Errorf("%w: the cost of an edge is %g, and must be zero or more", ErrInvalidArgument, cost)
	}
	if !p.HasSurcharges {
		if err := ev.batch.setProblem(p.Surcharged()); err != nil {
			return err
		}
		p = ev.problem()
	}
	scaled := int64(math.Round(min(cost*p.Scale.Cost, float64(p.MostSurcharge()))))
	if p.Surcharges.Set(int32(from), int32(to), scaled); p.Reversible() {
		p.Surcharges.Set(int32(to), int32(from), scaled)
	}
	for _, member := range ev.batch.members {
		for each := member; each != nil; each = each.untabooed {
			each.state.Surcharge(int32(from))
			each.state.Surcharge(int32(to))
		}
	}
	return nil
}

// EdgeCost returns the extra cost of an edge, as rounded to the evaluator's integers.
func (ev *Evaluator) EdgeCost(from, to int) float64 {
	if !ev.exists() || !isEdge(ev.problem(), from, to) {
		return 0
	}
	return float64(ev.problem().Surcharges.At(int32(from), int32(to))) / ev.problem().Scale.Cost
}

func isEdge(p *exact.Problem, from, to int) bool {
	return from != to && min(from, to) >= 0 && max(from, to) >= int(p.First) && max(from, to) < int(p.Nodes)
}

// ownProblem returns a problem that another goroutine may use.
func ownProblem(p *exact.Problem) *exact.Problem {
	if p.HasSurcharges {
		return p.Surcharged()
	}
	return p
}

// backendFor opens a back end for the model's problem, or for a surcharged copy of it.
func (m *model) backendFor(p *exact.Problem, members int) (tensor.Backend, error) {
	return (&model{problem: p, options: m.options, policy: m.policy}).openBackend(members)
}

func (b *Batch) setProblem(p *exact.Problem) error {
	backend, err := b.model.backendFor(p, len(b.members))
	if err != nil {
		return err
	}
	old := b.engine.Backend
	b.engine.Backend = backend
	for _, member := range b.members {
		member.dropUntabooed()
		member.state.SetProblem(p)
	}
	return errors.Join(b.closeDescents(), old.Close())
}
