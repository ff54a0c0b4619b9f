package tga

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Evaluator holds a solution and evaluates its moves. Methods that only read it
// still work after Close.
type Evaluator struct {
	batch  *Batch
	state  *tensor.State
	loaded bool
	// alone says that the batch is this evaluator's own, and closes with it.
	alone bool
	// priced says that the user has chosen the penalties.
	priced bool
	// untabooed follows the solution with no tabus, once aspiration needs it.
	untabooed *Evaluator
}

// New returns an evaluator with no solution yet.
func New(inst *vrp.Instance, options Options) (*Evaluator, error) {
	m, err := newModel(inst, options)
	if err != nil {
		return nil, err
	}
	return m.newEvaluator(m.problem, defaultWeights(m.problem))
}

func (m *model) newEvaluator(p *exact.Problem, weights exact.Weights) (*Evaluator, error) {
	batch, err := m.newBatch(p, 1, weights)
	if err != nil {
		return nil, err
	}
	batch.members[0].alone = true
	return batch.members[0], nil
}

// Clone returns an evaluator with the same options, solution, penalties, costs
// of edges and tabu mask, for another goroutine to use. It shares the scaled instance, so it
// is cheaper than New. Close it separately.
func (ev *Evaluator) Clone() (*Evaluator, error) {
	if err := ev.open(); err != nil {
		return nil, err
	}
	clone, err := ev.batch.model.newEvaluator(ownProblem(ev.problem()), ev.state.Weights)
	if err != nil {
		return nil, err
	}
	for customer := ev.problem().First; customer < ev.problem().Nodes; customer++ {
		clone.state.SetTabu(customer, ev.state.Tabu(customer))
	}
	clone.state.Load(ev.Solution())
	clone.loaded, clone.priced = ev.loaded, ev.priced
	return clone, nil
}

// Close frees the device. It may be called again, and does nothing to a member of a [Batch].
func (ev *Evaluator) Close() error {
	if !ev.exists() || !ev.alone {
		return nil
	}
	return ev.batch.Close()
}

// Backend says where moves are being evaluated, and why.
func (ev *Evaluator) Backend() Backend {
	if !ev.exists() {
		return Backend{}
	}
	return ev.batch.Backend()
}

// Standard returns the standard set of operators: Relocate, Swap, TwoOptStar
// and, if the instance allows it, TwoOpt.
func (ev *Evaluator) Standard() Operator {
	if !ev.exists() {
		return 0
	}
	return ev.batch.model.standard()
}

// Best returns the move with the lowest score among the operators, or among the
// standard set if there is none. It is the zero Move if they have none. While
// the operators stay the same from call to call, only moves that touch changed
// routes are evaluated again. New penalties add the routes that break a limit,
// and those that were last evaluated under a higher weight.
func (ev *Evaluator) Best(operators ...Operator) (Move, error) {
	var move [1]Move
	if err := ev.open(); err != nil {
		return Move{}, err
	}
	err := ev.batch.best(ev.only(), operators, move[:])
	return move[0], err
}

// Descend applies improving moves until there is none. If ctx ends or the
// device fails, it returns that error, and the solution is as the last move left it.
// Until penalties are set, a descent from a solution that breaks no limit ends in one.
func (ev *Evaluator) Descend(ctx context.Context, descent Descent) (Stats, error) {
	var stats [1]Stats
	if err := ev.open(); err != nil {
		return Stats{}, err
	}
	err := ev.batch.descendFeasibly(ctx, ev.only(), descent, stats[:])
	return stats[0], err
}

// SetTabu bars the customers from moving, or frees them. A move is barred if it
// displaces one, or if one starts a tail of TwoOptStar or ends the stretch of
// TwoOpt. The mask outlasts Load. See [Evaluator.BestAspiring] for a way past it.
func (ev *Evaluator) SetTabu(tabu bool, customers ...int) error {
	if err := ev.open(); err != nil {
		return err
	}
	checked, err := ev.batch.model.customers(customers)
	for _, customer := range checked {
		ev.state.SetTabu(customer, tabu)
	}
	return err
}

func (ev *Evaluator) problem() *exact.Problem { return ev.state.Problem }

func (ev *Evaluator) only() []*Evaluator { return ev.batch.members[ev.state.Member:][:1] }

func (ev *Evaluator) exists() bool { return ev != nil && ev.batch != nil }

func (ev *Evaluator) open() error {
	if !ev.exists() {
		return ErrClosed
	}
	return ev.batch.open()
}

func (ev *Evaluator) ready() error {
	if err := ev.open(); err != nil || ev.loaded {
		return err
	}
	return ErrNotLoaded
}
