package clbackend

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// between is Relocate, Swap and 2-opt*, and standard adds the first two within routes.
const (
	between  tensor.Operators = 0x3ff
	standard                  = between | 0x1ff<<tensor.WithinOffset
)

type rig struct {
	*tensor.Engine
	device *Backend
	state  *tensor.State
}

// newRig loads the customers in order, three to a route.
func newRig(t *testing.T, device cl.Device, customers, neighbors int) rig {
	t.Helper()
	inst, err := vrpgen.Generate(vrpgen.Options{Customers: customers, Seed: 1})
	require.NoError(t, err)
	p, err := exact.New(inst)
	require.NoError(t, err)
	var sol vrp.Solution
	for first := 1; first < customers; first += 3 {
		sol.Routes = append(sol.Routes, vrp.Route{Visits: []int{first, first + 1, first + 2}})
	}
	r := rig{device: open(t, p, device), state: tensor.NewState(p, 0, p.Weights(exact.Penalties{exact.Overload: 50}))}
	r.state.Load(sol)
	if r.Engine = tensor.NewEngine(p, 1, r.device); neighbors > 0 {
		lists, err := p.Neighbors(t.Context(), neighbors, 1)
		require.NoError(t, err)
		r.Extraction, r.Edges = tensor.EdgeBased, tensor.NewEdges(lists)
	}
	return r
}

func open(t *testing.T, p *exact.Problem, device cl.Device) *Backend {
	t.Helper()
	b, err := New(p, Config{Device: device, Shape: ShapeFor(device), Members: 1})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, b.Close()) })
	return b
}

func (r rig) best(t *testing.T, ops tensor.Operators) tensor.Candidate {
	t.Helper()
	best, err := r.Best(context.Background(), []*tensor.State{r.state}, ops, tensor.AnyScore)
	require.NoError(t, err)
	return best[0]
}
