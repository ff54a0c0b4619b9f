package tga

import (
	"context"
	"errors"
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Batch evaluates many solutions of one instance in the same launches. One
// solution of 1,000 customers cannot fill a GPU, but a population can. Each
// member gets the moves that it would get alone.
type Batch struct {
	model  *model
	engine *tensor.Engine
	// byRows and bySteps differ in how the host descends. Each is nil until it is needed.
	byRows, bySteps *descents
	members         []*Evaluator
	states          []*tensor.State
	closed          bool
	last            Backend // as it was at Close
}

// NewBatch returns a batch of so many members, each with ev's options,
// penalties and costs of edges, and no solution. Close it separately.
func (ev *Evaluator) NewBatch(size int) (*Batch, error) {
	if err := ev.open(); err != nil {
		return nil, err
	}
	const mostCuts, cutBytes = 1 << 27, 300
	if size < 1 {
		return nil, fmt.Errorf("%w: a batch of %d members", ErrInvalidArgument, size)
	}
	if cuts := max(tensor.IDs(ev.problem()), 128); size > mostCuts/cuts {
		return nil, fmt.Errorf("%w: a batch of %d members would take %.0f GB; use at most %d",
			ErrTooLarge, size, float64(size)*float64(cuts)*cutBytes/1e9, mostCuts/cuts)
	}
	b, err := ev.batch.model.newBatch(ownProblem(ev.problem()), size, ev.state.Weights)
	for i := range b.Len() {
		b.members[i].priced = ev.priced
	}
	return b, err
}

func (m *model) newBatch(p *exact.Problem, size int, weights exact.Weights) (*Batch, error) {
	backend, err := m.backendFor(p, size)
	if err != nil {
		return nil, err
	}
	b := &Batch{model: m, engine: tensor.NewEngine(p, size, backend), members: make([]*Evaluator, size)}
	b.engine.NoCache = m.options.NoCache
	b.engine.Extraction = [...]tensor.Extraction{
		NodeBased: tensor.NodeBased, RouteBased: tensor.RouteBased, EdgeBased: tensor.EdgeBased,
	}[m.options.Extraction]
	for i := range b.members {
		b.members[i] = &Evaluator{batch: b, state: tensor.NewState(p, i, weights)}
	}
	return b, nil
}

// Len returns the number of members.
func (b *Batch) Len() int {
	if b == nil {
		return 0
	}
	return len(b.members)
}

// Member returns the evaluator of one member, through which it is loaded, read
// and changed. It is nil, and acts as closed, if there is no such member.
func (b *Batch) Member(i int) *Evaluator {
	if i < 0 || i >= b.Len() {
		return nil
	}
	return b.members[i]
}

// Best is [Evaluator.Best] for every member at once.
func (b *Batch) Best(operators ...Operator) ([]Move, error) {
	if err := b.open(); err != nil {
		return nil, err
	}
	moves := make([]Move, len(b.members))
	if err := b.best(b.members, operators, moves); err != nil {
		return nil, err
	}
	return moves, nil
}

// Descend is [Evaluator.Descend] for every member at once.
func (b *Batch) Descend(ctx context.Context, descent Descent) ([]Stats, error) {
	if err := b.open(); err != nil {
		return nil, err
	}
	stats := make([]Stats, len(b.members))
	return stats, b.descendFeasibly(ctx, b.members, descent, stats)
}

// Backend says where moves are being evaluated, and why.
func (b *Batch) Backend() Backend {
	if b.Len() == 0 {
		return Backend{}
	}
	if b.closed {
		return b.last
	}
	return describe(b.byRows.choice(b.bySteps.choice(choiceOf(b.engine.Backend))))
}

// Close frees the device and closes the members. It may be called again.
func (b *Batch) Close() error {
	if b.Len() == 0 || b.closed {
		return nil
	}
	b.last, b.closed = b.Backend(), true
	for _, member := range b.members {
		member.dropUntabooed()
	}
	return errors.Join(b.closeDescents(), b.engine.Backend.Close())
}

func (b *Batch) open() error {
	if b.Len() == 0 || b.closed {
		return ErrClosed
	}
	return nil
}

// prepare readies the engine, and returns the members' states.
func (b *Batch) prepare(ctx context.Context, members []*Evaluator) (_ []*tensor.State, err error) {
	b.states = b.states[:0]
	for _, member := range members {
		if err := member.ready(); err != nil {
			if !member.alone {
				err = fmt.Errorf("member %d: %w", member.state.Member, err)
			}
			return nil, err
		}
		b.states = append(b.states, member.state)
	}
	if b.engine.Edges == nil {
		b.engine.Edges, err = b.model.edgeMask(ctx)
	}
	return b.states, err
}

func (b *Batch) best(members []*Evaluator, operators []Operator, moves []Move) error {
	ops, err := b.model.operators(operators)
	if err != nil {
		return err
	}
	ctx := context.Background()
	states, err := b.prepare(ctx, members)
	if err != nil {
		return err
	}
	best, err := b.engine.Best(ctx, states, ops, tensor.AnyScore)
	for i, candidate := range best {
		moves[i] = members[i].move(candidate)
	}
	return err
}
