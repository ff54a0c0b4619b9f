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

// mixed returns a tiny instance with every feature of a fleet, and some roads closed.
func mixed(seed uint64) *vrp.Instance {
	rng := rand.New(rand.NewPCG(seed, 3))
	other := 1
	inst := &vrp.Instance{Depots: 2, Nodes: make([]vrp.Node, 7), Fleet: []vrp.VehicleType{
		{Capacity: 12, FixedCost: 20, MaxDistance: 150},
		{Capacity: 30, FixedCost: 45, DistanceCost: 1.5, Count: 1, Depot: 1, MaxDuration: 200},
		{Capacity: 10, Count: 1, EndDepot: &other, Shift: &vrp.Window{Earliest: 40, Latest: 200}},
		{Capacity: 15, Count: 1, FixedCost: 5, Open: true, MaxWork: 70},
	}}
	for i := range inst.Nodes {
		inst.Distances = append(inst.Distances, make([]float64, len(inst.Nodes)))
		for j := range inst.Nodes {
			inst.Distances[i][j] = float64(10 + rng.IntN(50))
			if min(i, j) >= inst.Depots && rng.IntN(5) == 0 {
				inst.Distances[i][j] = math.Inf(1)
			}
		}
		if opens := float64(rng.IntN(100)); i >= inst.Depots {
			inst.Nodes[i] = vrp.Node{
				Delivery: float64(rng.IntN(9)), Pickup: float64(rng.IntN(9)), Service: 5, Window: &vrp.Window{Earliest: opens, Latest: opens + 90},
			}
		}
	}
	return inst
}

// optimum tries every solution that serves the customers from the given one on.
func optimum(t *testing.T, inst *vrp.Instance, sol vrp.Solution, customer int) float64 {
	t.Helper()
	if customer == len(inst.Nodes) {
		report, err := vrp.Check(inst, sol)
		require.NoError(t, err)
		if !report.Feasible() {
			return math.Inf(1)
		}
		return report.Cost
	}
	least := math.Inf(1)
	for r, route := range sol.Routes {
		for i := range len(route.Visits) + 1 {
			next := sol.Clone()
			next.Routes[r].Visits = slices.Insert(next.Routes[r].Visits, i, customer)
			least = min(least, optimum(t, inst, next, customer+1))
		}
	}
	for kind, v := range inst.Fleet {
		if v.Count == 0 || !slices.ContainsFunc(sol.Routes, func(r vrp.Route) bool { return r.Type == kind }) {
			next := vrp.Solution{Routes: append(slices.Clone(sol.Routes), vrp.Route{Type: kind, Visits: []int{customer}})}
			least = min(least, optimum(t, inst, next, customer+1))
		}
	}
	return least
}

func TestMixedFleetsAreSolvedToOptimality(t *testing.T) {
	for seed := range uint64(8) {
		inst := mixed(seed)
		want := optimum(t, inst, vrp.Solution{}, inst.FirstCustomer())
		require.InDelta(t, want, feasible(t, inst, solve.Options{Iterations: 10_000, Threads: 2}).Report.Cost, 1e-9, "seed %d", seed)
		feasible(t, inst, solve.Options{Algorithm: solve.Memetic, Iterations: 10, Population: 3})
	}
}

func TestTheOnlyRoadIsFound(t *testing.T) {
	const nodes = 9
	inst := &vrp.Instance{Nodes: make([]vrp.Node, nodes), Fleet: []vrp.VehicleType{{Capacity: 1}}}
	for from := range nodes {
		inst.Distances = append(inst.Distances, slices.Repeat([]float64{math.Inf(1)}, nodes))
		inst.Distances[from][(from+4)%nodes] = 7
	}
	res := feasible(t, inst, solve.Options{Iterations: 4000})
	require.Equal(t, []vrp.Route{{Visits: []int{4, 8, 3, 7, 2, 6, 1, 5}}}, res.Solution.Routes)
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
