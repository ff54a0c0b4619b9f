package clbackend

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestAfterHundredsOfMovesTheDeviceEqualsAFreshLoad(t *testing.T) {
	cltest.Each(t, func(t *testing.T, _ int, device cl.Device) {
		r := newRig(t, device, 300, 8)
		for range 300 {
			r.state.Apply(r.best(t, standard).Key)
		}
		requireAsLoaded(t, r.state)

		p := r.state.Problem
		want := kernels.Packer{Features: p.Features}
		for id := p.First; id < r.state.IDs(); id++ {
			want.Cut(r.state, id)
		}
		got, err := r.device.Records(r.state)
		require.NoError(t, err)
		require.Equal(t, want.Ints, got)
	})
}

// requireAsLoaded compares a state with a fresh load of its solution, which numbers the routes otherwise.
func requireAsLoaded(t *testing.T, state *tensor.State) {
	t.Helper()
	var sol vrp.Solution
	var numbers []int32
	for r, route := range state.Routes {
		var visits []int
		for _, customer := range route.Visits {
			visits = append(visits, int(customer))
		}
		if len(visits) > 0 {
			sol.Routes, numbers = append(sol.Routes, vrp.Route{Visits: visits}), append(numbers, int32(r))
		}
	}
	require.Less(t, len(sol.Routes), 90, "some routes were emptied")
	numbers = append(numbers, state.Spares[0])
	fresh := tensor.NewState(state.Problem, 0, state.Weights)
	fresh.Load(sol)
	fresh.Index()
	require.Len(t, fresh.Routes, len(numbers))
	for i, want := range fresh.Routes {
		got := state.Routes[numbers[i]]
		for c := range want.Cuts {
			want.Cuts[c].Route = numbers[i]
		}
		want.Cuts[0].ID = state.Problem.Nodes + numbers[i]
		require.Equal(t, want.Cuts, got.Cuts)
		require.Equal(t, want.Spans, got.Spans)
		require.Equal(t, [...]int64{want.Cost, want.Score}, [...]int64{got.Cost, got.Score})
	}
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
		require.Len(t, r.device.step.placements, changed)
		require.EqualValues(t, 1, r.device.Counters().Waits-before.Waits)
	}
	require.Equal(t, buffers, cl.BuffersAllocated())
}
