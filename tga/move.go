package tga

import (
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Position is a gap in one of [Evaluator.Routes]: the one that has Index
// customers before it. Equal scores are ordered by the customer just before the
// gap, with the starts of routes last.
type Position struct {
	Route, Index int
}

// Move is a change to one or two routes, with its effect. Its fields are for
// reading: Apply goes by what the evaluator put inside.
type Move struct {
	// Operator has one member, or none in the zero Move.
	Operator Operator
	// From and To are where the operator acts. An insertion has no From: it is {-1, -1}.
	From, To Position
	// Score is the change in penalised cost, by which moves are ranked.
	Score float64
	// Cost is the change in cost, in the instance's own numbers. An insertion wins its customer's prize.
	Cost float64
	// Excess is the change in each excess.
	Excess vrp.Excess

	state    *tensor.State
	key      tensor.Key
	routes   [2]int32
	versions [2]uint64
	moved    [2 * tensor.MaxSegment]int32
	count    int
}

// Exists reports whether m is a move, rather than the zero Move that stands for none.
func (m Move) Exists() bool { return m.state != nil }

// Improves reports whether the move lowers the penalised cost.
func (m Move) Improves() bool { return m.Score < 0 }

// Customers returns the customers that would bar the move if they were tabu,
// or the one that it inserts.
func (m Move) Customers() []int { return numbers(m.moved[:m.count]) }

// Apply makes a move, rewriting the routes that it changes and no others. A
// move stays good until one of its own routes changes, so several moves on
// different routes may be applied in any order.
func (ev *Evaluator) Apply(move Move) error {
	if err := ev.ready(); err != nil {
		return err
	}
	s := ev.state
	if s.Index(); move.state != s {
		return fmt.Errorf("%w: it is the zero Move, or another evaluator's", ErrStaleMove)
	}
	for i, r := range move.routes {
		if int(r) >= len(s.Routes) || s.Routes[r].Version != move.versions[i] {
			return fmt.Errorf("%w: route %d has changed since it was evaluated", ErrStaleMove, r)
		}
	}
	if op, customer, _ := move.key.Unpack(); op == tensor.InsertOperator && s.CutOf[customer] != nil {
		return fmt.Errorf("%w: customer %d is in a route already", ErrStaleMove, customer)
	}
	s.Apply(move.key)
	return nil
}

// MoveAt returns the move of one operator at two positions, such as an entry of
// [Evaluator.Scores]. It is the zero Move if there is none, or if tabu or
// FeasibleOnly bars it. It needs no edge.
func (ev *Evaluator) MoveAt(operator Operator, from, to Position) (Move, error) {
	if err := ev.ready(); err != nil {
		return Move{}, err
	}
	op, err := ev.batch.model.operator(operator)
	if err != nil {
		return Move{}, err
	}
	x, err := ev.cutAt(from)
	if err != nil {
		return Move{}, err
	}
	y, err := ev.cutAt(to)
	if err != nil || !ev.state.Admits(op, x, y) {
		return Move{}, err
	}
	return ev.moveByKey(tensor.NewKey(op, x.ID, y.ID)), nil
}

func (ev *Evaluator) cutAt(at Position) (*tensor.Cut, error) {
	ev.state.Index()
	routes := ev.state.Routes
	if at.Route < 0 || at.Route >= len(routes) || at.Index < 0 || at.Index >= len(routes[at.Route].Cuts) {
		return nil, fmt.Errorf("%w: %+v is no position of the solution", ErrInvalidArgument, at)
	}
	return &routes[at.Route].Cuts[at.Index], nil
}

func positionOf(cut *tensor.Cut) Position {
	if cut == nil {
		return Position{-1, -1}
	}
	return Position{int(cut.Route), int(cut.Index)}
}

// move describes what a back end found, with that back end's score.
func (ev *Evaluator) move(c tensor.Candidate) Move {
	if c == tensor.None {
		return Move{}
	}
	move := ev.moveByKey(c.Key)
	move.Score = float64(c.Score) / ev.problem().Scale.Cost
	return move
}

// moveByKey drives the routes that a move would make.
func (ev *Evaluator) moveByKey(key tensor.Key) Move {
	s, p := ev.state, ev.problem()
	s.Index()
	op, from, to := key.Unpack()
	move := Move{Operator: 1 << op, From: positionOf(s.CutOf[from]), To: positionOf(s.CutOf[to]), state: s, key: key}
	move.count = len(s.Displaced(key, move.moved[:0]))
	var score int64
	var change exact.Excess
	edits, count := s.Edits(key)
	for _, edit := range edits[:count] {
		old := &s.Routes[edit.Route]
		cost, excess := p.Judge(old.Type, edit.Visits)
		if !s.Weights.Allows(excess) {
			return Move{}
		}
		move.Cost += routeCost(p, old.Type, edit.Visits) - routeCost(p, old.Type, old.Visits)
		score, change = score+cost+s.Weights.Penalty(excess)-old.Score, change.Plus(excess).Minus(old.Excess)
	}
	if op == tensor.InsertOperator {
		score, move.Cost = score-p.Prizes[from], move.Cost-p.Instance.Nodes[from].Prize
	}
	for i := range move.routes {
		move.routes[i] = edits[min(i, count-1)].Route
		move.versions[i] = s.Routes[move.routes[i]].Version
	}
	move.Score, move.Excess = float64(score)/p.Scale.Cost, ev.batch.model.excess(change)
	return move
}
