// Package textbook is the baseline that speed-ups are measured against: the paper's MA-N and MA-E.
//
// It keeps a K×K matrix of attributes for each route of K stops and, on one thread, prices one move at a
// time by concatenating entries of those matrices. It skips nothing by bounds and remembers no score.
// Within those rules it is as quick as we can make it: its loops neither allocate nor call indirectly,
// legs come from a table, and attributes that the instance lacks are neither stored nor merged.
package textbook

import (
	"context"
	"errors"
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// ErrUnsupported marks a request outside the paper's three problems and standard operators.
var ErrUnsupported = errors.New("the textbook baseline does not support this")

// mostNodes keeps the table of legs below a gigabyte or two.
const mostNodes = 15000

// Backend is a [tensor.Backend] that finds each job's best move and no other, so its engine must have
// NoCache set and apply one move a round. It ignores tabu customers.
type Backend struct {
	search interface {
		update(s *tensor.State)
		best(ops tensor.Operators, edges *tensor.Edges) (best tensor.Candidate, moves int64)
	}
	moves int64
}

// New returns a baseline for a problem.
func New(p *exact.Problem) (*Backend, error) {
	switch {
	case len(p.Vehicles) > 1:
		return nil, fmt.Errorf("%w: several vehicle types", ErrUnsupported)
	case p.LimitsTime() || p.MaxDistance || p.MaxStops:
		return nil, fmt.Errorf("%w: limits on a route's duration, distance or stops, or missing roads", ErrUnsupported)
	case p.CargoWords() > 0 || p.TimeCost || p.Started:
		return nil, fmt.Errorf("%w: several loads, skills, time costs or started routes", ErrUnsupported)
	case p.Nodes > mostNodes:
		return nil, fmt.Errorf("%w: a table of legs for %d nodes, where the limit is %d", ErrUnsupported, p.Nodes, mostNodes)
	case p.WideLegs:
		return &Backend{search: newSearch(p, func(l *exact.Legs) []int64 { return l.Wide })}, nil
	}
	return &Backend{search: newSearch(p, func(l *exact.Legs) []int32 { return l.Narrow })}, nil
}

// Update rebuilds the matrices of the routes that have changed. Best does so too; calling this first
// keeps that work out of a timing of Best.
func (b *Backend) Update(s *tensor.State) { b.search.update(s) }

// Best returns the best move of the operators, or [tensor.None]. With edges it is MA-E, and without MA-N.
func (b *Backend) Best(s *tensor.State, ops tensor.Operators, edges *tensor.Edges) (tensor.Candidate, error) {
	for rest := ops; rest != 0; rest &= rest - 1 {
		if kind := rest.First().Kind(); kind.Form > tensor.Reverse || (kind.Form == tensor.Exchange && kind.Reversed) {
			return tensor.None, fmt.Errorf("%w: operator %s", ErrUnsupported, kind.Name)
		}
	}
	b.search.update(s)
	best, moves := b.search.best(ops, edges)
	b.moves = moves
	return best, nil
}

// Moves returns how many moves the last call of Best priced.
func (b *Backend) Moves() int64 { return b.moves }

// Evaluate gives each job its best move.
func (b *Backend) Evaluate(ctx context.Context, plan *tensor.Plan) error {
	for _, job := range plan.Jobs {
		if plan.Tensor != nil || len(job.Customers) > 0 || job.Floor != tensor.NoFloor {
			return fmt.Errorf("%w: it finds only the best move", ErrUnsupported)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		best, err := b.Best(job.State, plan.Operators, plan.Edges)
		if err != nil {
			return err
		}
		if job.Found = job.Found[:0]; best != tensor.None {
			job.Found = append(job.Found, tensor.Found{Candidate: best, Owner: tensor.NoOwner})
		}
	}
	return nil
}

// Close does nothing: there is nothing to free.
func (b *Backend) Close() error { return nil }
