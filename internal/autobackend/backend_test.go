package autobackend

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// A device that holds another instance's legs stands for a compiler that gets them wrong.
func TestADeviceThatComputesWronglyChangesNoMove(t *testing.T) {
	cltest.Devices(t)
	var problems [2]*exact.Problem
	for i := range problems {
		inst, err := vrpgen.Generate(vrpgen.Options{Customers: 9, Seed: uint64(i + 1)})
		require.NoError(t, err)
		problems[i], err = exact.New(inst)
		require.NoError(t, err)
	}
	p := problems[0]
	bestOn := func(backend tensor.Backend) tensor.Candidate {
		state := tensor.NewState(p, 0, p.Weights(exact.Penalties{}))
		state.Load(vrp.Solution{Routes: []vrp.Route{{Visits: []int{1, 2, 3, 4}}, {Visits: []int{5, 6, 7, 8, 9}}}})
		const relocate = 1
		best, err := tensor.NewEngine(p, 1, backend).Best(t.Context(), []*tensor.State{state}, relocate, tensor.AnyScore)
		require.NoError(t, err)
		require.NoError(t, backend.Close())
		return best[0]
	}
	for i, wantFault := range []error{nil, device.ErrMismatch} {
		auto := New(&Policy{Eager: true, Candidates: cl.Devices}, gobackend.New(1), func(d cl.Device) (*clbackend.Backend, error) {
			return clbackend.New(problems[i], clbackend.Config{Device: d, Shape: clbackend.ShapeFor(d), Members: 1})
		})
		require.Equal(t, bestOn(gobackend.New(1)), bestOn(auto))
		require.ErrorIs(t, auto.Choice("evaluations").Fault, wantFault)
	}
}
