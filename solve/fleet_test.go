package solve_test

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// packed returns an instance whose vehicles must all be filled to the brim.
func packed(vehicles int) *vrp.Instance {
	rng := rand.New(rand.NewPCG(1, 2))
	inst := &vrp.Instance{Nodes: []vrp.Node{{X: 50, Y: 50}}, Fleet: []vrp.VehicleType{{Capacity: 30, Count: vehicles}}}
	for range vehicles {
		for room := 30; room > 0; {
			demand := min(3+rng.IntN(12), room)
			room -= demand
			inst.Nodes = append(inst.Nodes, vrp.Node{X: float64(rng.IntN(100)), Y: float64(rng.IntN(100)), Delivery: float64(demand)})
		}
	}
	return inst
}

func TestATightFleetIsKept(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		opts.Iterations *= 5
		require.Equal(t, 8, feasible(t, packed(8), opts).Report.Vehicles)
	})
}

func TestDearVehiclesAreSaved(t *testing.T) {
	inst := packed(12)
	inst.Fleet[0].Count = 0
	require.Greater(t, feasible(t, inst, solve.Options{Iterations: 1}).Report.Vehicles, 12)
	inst.Fleet[0].FixedCost = 10_000
	require.Equal(t, 12, feasible(t, inst, solve.Options{Iterations: 30_000, Threads: 2}).Report.Vehicles)
}

func TestWhenNothingIsFeasibleTheLeastViolationIsReported(t *testing.T) {
	inst := packed(5)
	inst.Fleet[0].Count = 4
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		report := checked(t.Context(), t, inst, opts).Report
		require.False(t, report.Feasible())
		require.Equal(t, vrp.Excess{Overload: 30}, report.Excess)
		for _, violation := range report.Violations {
			require.Equal(t, vrp.RuleCapacity, violation.Rule)
		}
	})
}

func TestTheOnlyRoadIsFound(t *testing.T) {
	const nodes = 13
	inst := &vrp.Instance{Nodes: make([]vrp.Node, nodes), Fleet: []vrp.VehicleType{{Capacity: 1}}}
	for from := range nodes {
		inst.Distances = append(inst.Distances, slices.Repeat([]float64{math.Inf(1)}, nodes))
		inst.Distances[from][(from+4)%nodes] = 7
	}
	res := feasible(t, inst, solve.Options{Iterations: 4000})
	require.Equal(t, []vrp.Route{{Visits: []int{4, 8, 12, 3, 7, 11, 2, 6, 10, 1, 5, 9}}}, res.Solution.Routes)
}

func TestPublishedFleetSizesAreReached(t *testing.T) {
	const folder = "../../shared/data/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the public benchmark data is not beside the repository")
	}
	for name, vehicles := range map[string]int{"wc/rdp101.vrpspdtw": 19, "wc/rcdp201.vrpspdtw": 4, "gh-small/C1_4_4.400.36.vrptw": 36} {
		f, err := vrpfile.Load(folder+name, vrpfile.Options{})
		require.NoError(t, err)
		f.Instance.Fleet[0].FixedCost = 10_000
		require.Equal(t, vehicles, feasible(t, f.Instance, solve.Options{Iterations: 60_000, Threads: 2}).Report.Vehicles, name)
	}
}
