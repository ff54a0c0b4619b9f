package clbackend

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// standard is Relocate, Swap and 2-opt*.
const standard tensor.Operators = 0x1ff<<tensor.WithinOffset | 0x3ff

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
	r := rig{device: open(t, p, device), state: tensor.NewState(p, 0, p.Weights(exact.Penalties{Overload: 50}))}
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

func TestAfterHundredsOfMovesTheDeviceEqualsAFreshLoad(t *testing.T) {
	cltest.Each(t, func(t *testing.T, _ int, device cl.Device) {
		r := newRig(t, device, 300, 8)
		for range 300 {
			r.state.Apply(r.best(t, standard).Key)
		}
		updated, err := r.device.Records(r.state)
		require.NoError(t, err)

		p := r.state.Problem
		fresh := tensor.NewState(p, 0, r.state.Weights)
		var sol vrp.Solution
		var renumbered []int32
		for index, route := range r.state.Routes {
			if len(route.Visits) > 0 {
				renumbered = append(renumbered, int32(index))
				sol.Routes = append(sol.Routes, vrp.Route{})
				for _, customer := range route.Visits {
					sol.Routes[len(sol.Routes)-1].Visits = append(sol.Routes[len(sol.Routes)-1].Visits, int(customer))
				}
			}
		}
		require.Less(t, len(sol.Routes), 90, "some routes were emptied")
		fresh.Load(sol)
		renumbered = append(renumbered, r.state.Spares[0])
		loaded, err := open(t, p, device).Records(fresh)
		require.NoError(t, err)

		// The two differ in how they number routes, and in nothing else.
		const routeField, idField, previousField = 0, 27, 29
		size := kernels.RecordWords(p.Features)
		rename := func(id int32) int32 {
			if id >= p.Nodes {
				return p.Nodes + renumbered[id-p.Nodes]
			}
			return id
		}
		for id := p.First; id < fresh.IDs(); id++ {
			want := loaded[int(id-p.First)*size:][:size]
			want[routeField], want[idField], want[previousField] = renumbered[want[routeField]], rename(want[idField]), rename(want[previousField])
			require.Equal(t, want, updated[int(rename(id)-p.First)*size:][:size], "cut %d", id)
		}
		for index, route := range r.state.Routes {
			if route.Idle() {
				require.EqualValues(t, -1, updated[(int(p.Nodes-p.First)+index)*size+routeField])
			}
		}
	})
}

func TestASteadyStepWaitsOnceAndSendsOnlyWhatChanged(t *testing.T) {
	r := newRig(t, cltest.Devices(t)[0], 900, 5)
	descend := func(moves int) {
		_, err := r.Descend(t.Context(), []*tensor.State{r.state}, tensor.Descent{Operators: standard, MaxMoves: moves})
		require.NoError(t, err)
	}
	descend(10)
	buffers := cl.BuffersAllocated()
	for range 100 {
		move, before := r.best(t, standard), r.device.Counters()
		r.state.Apply(move.Key)
		changed := 0
		for _, id := range r.state.Unsent.Members {
			changed += 1 + len(r.state.Routes[id-r.state.Problem.Nodes].Visits)
		}
		require.LessOrEqual(t, len(r.state.Unsent.Members), 3, "two routes, and perhaps a new spare")
		r.best(t, standard)
		require.Len(t, r.device.step.places, changed)
		require.EqualValues(t, 1, r.device.Counters().Waits-before.Waits)
	}
	require.Equal(t, buffers, cl.BuffersAllocated())
}

func TestUnfusedStepsFindTheSameMove(t *testing.T) {
	for _, neighbors := range []int{0, 6} {
		r := newRig(t, cltest.Devices(t)[0], 90, neighbors)
		r.Backend = gobackend.New(1)
		const between = standard & (1<<tensor.WithinOffset - 1)
		for range 5 {
			want := r.best(t, between)
			got, times, err := r.device.Unfused(r.state, between, r.Edges)
			require.NoError(t, err)
			require.Equal(t, want, got)
			require.Positive(t, min(times.Extraction, times.Concatenation, times.Differencing, times.Evaluation))
			r.state.Apply(want.Key)
		}
	}
}

func TestASmallDeviceIsRespected(t *testing.T) {
	device := cltest.Devices(t)[0]
	r := newRig(t, device, 300, 0)
	want := r.best(t, standard)

	device.MaxWorkGroupSize = 24
	small, err := New(r.state.Problem, Config{Device: device, Shape: kernels.GPUShape(), Members: 1})
	require.NoError(t, err)
	defer func() { require.NoError(t, small.Close()) }()
	r.Backend, r.NoCache = small, true
	require.Equal(t, want, r.best(t, standard))

	device.MaxAllocation = 200_000
	_, err = New(r.state.Problem, Config{Device: device, Shape: kernels.GPUShape(), Members: 1})
	require.ErrorIs(t, err, ErrTooLarge)
	require.ErrorContains(t, err, "the distances would take 0.3 MB")
	require.ErrorContains(t, err, "Go back end")
}

func TestLongWorkIsSplitIntoLaunches(t *testing.T) {
	r := newRig(t, cltest.Devices(t)[0], 4500, 0)
	const between = standard & (1<<tensor.WithinOffset - 1)
	got := r.best(t, between)
	require.Greater(t, len(r.device.step.lists[scanTiles].launches), 1)
	r.Backend, r.NoCache = gobackend.New(2), true
	require.Equal(t, r.best(t, between), got)
}
