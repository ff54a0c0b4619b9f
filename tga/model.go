package tga

import (
	"context"
	"fmt"
	"sync"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/descent"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// model is what an evaluator shares with its clones and batches.
type model struct {
	problem *exact.Problem
	options Options
	policy  *autobackend.Policy
	// startedBy holds the vehicle type of each customer in a started route.
	startedBy map[int]int

	mutex       sync.Mutex
	edges       *tensor.Edges
	forDescents *descent.Model
}

func newModel(inst *vrp.Instance, options Options) (*model, error) {
	options, err := options.complete()
	if err != nil {
		return nil, err
	}
	problem, err := exact.New(inst)
	if err != nil {
		return nil, err
	}
	m := &model{problem: problem, options: options, policy: newPolicy(options), startedBy: startedBy(inst)}
	m.options.Edges = nil
	if options.Edges != nil {
		err = m.setEdges(options.Edges)
	}
	return m, err
}

func (m *model) setEdges(successors [][]int) error {
	p := m.problem
	if len(successors) != int(p.Nodes) {
		return fmt.Errorf("%w: Edges has %d lists for %d nodes", ErrInvalidArgument, len(successors), p.Nodes)
	}
	into := make([][]int32, p.Nodes)
	for v := p.First; v < p.Nodes; v++ {
		for _, u := range successors[v] {
			if u < 0 || u >= int(p.Nodes) {
				return fmt.Errorf("%w: Edges[%d] holds %d, which is no node", ErrInvalidArgument, v, u)
			}
			if u >= int(p.First) {
				into[u] = append(into[u], v)
			}
		}
	}
	m.edges = tensor.NewEdges(into)
	return nil
}

// edgeMask finds neighbours when they are first needed, where a context can stop it.
func (m *model) edgeMask(ctx context.Context) (*tensor.Edges, error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.edges == nil && m.options.Extraction == EdgeBased {
		const mostEdges = 1 << 29
		if edges := int64(min(m.options.Neighbors, int(m.problem.Nodes))) * int64(m.problem.Nodes); edges > mostEdges {
			return nil, fmt.Errorf("%w: %d edges would take %d MB; use fewer neighbours, or node-based extraction",
				ErrTooLarge, edges, edges*12>>20)
		}
		neighbors, err := m.problem.Neighbors(ctx, m.options.Neighbors, m.options.Threads)
		if err != nil {
			return nil, err
		}
		m.edges = tensor.NewEdges(neighbors)
	}
	return m.edges, nil
}

// customers converts node numbers, which must be customers'.
func (m *model) customers(numbers []int) ([]int32, error) {
	p, customers := m.problem, make([]int32, len(numbers))
	for i, number := range numbers {
		if number < int(p.First) || number >= int(p.Nodes) {
			return nil, fmt.Errorf("%w: %d is no customer; they are %d to %d", ErrInvalidArgument, number, p.First, p.Nodes-1)
		}
		customers[i] = int32(number)
	}
	return customers, nil
}
