package tga_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// manyTypes has 300 skills and 70 vehicle types that all differ in whom they may serve.
var manyTypes = family{"many types", 1e-9, func(rng *rand.Rand, customers int) *vrp.Instance {
	inst := families[0].instance(rng, customers)
	inst.Fleet = slices.Repeat(inst.Fleet, 70)
	skills := func(count int) (names []string) {
		for _, skill := range rng.Perm(300)[:count] {
			names = append(names, fmt.Sprint("skill ", skill))
		}
		return names
	}
	for t := range inst.Fleet {
		inst.Fleet[t].Equipment = &vrp.Equipment{Skills: skills(270)}
	}
	for i := inst.Depots; i < len(inst.Nodes); i++ {
		inst.Nodes[i].Needs = &vrp.Needs{Skills: skills(2), VehicleTypes: rng.Perm(70)[:50]}
	}
	return inst
}}

func requireManyTypes(t *testing.T, options tga.Options) {
	t.Helper()
	tr := newTrial(t, manyTypes, options, seeded(1), 14)
	require.NoError(t, tr.ev.SetPenalties(tga.Penalties{Overload: 1, Mismatch: 1000}))
	tr.penalties = tr.ev.Penalties()
	tr.requireTensors(tga.Relocate2&tga.Between | tga.TwoOptStar)
	tr.requireInsertions(seeded(2))
}

func TestManySkillsAndPinsEqualBruteForce(t *testing.T) { requireManyTypes(t, inGo) }

func TestParityOfManySkillsAndPins(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		onlyInCI(t, true)
		skipOnSlowCompiler(t, "")
		requireManyTypes(t, options)
	})
}

func line(stops ...float64) *vrp.Instance {
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 1), Fleet: []vrp.VehicleType{{Capacity: 10}}}
	for _, x := range stops {
		inst.Nodes = append(inst.Nodes, vrp.Node{X: x, Delivery: 1})
	}
	return inst
}

func routesOf(visits ...[]int) (sol vrp.Solution) {
	for t, route := range visits {
		sol.Routes = append(sol.Routes, vrp.Route{Type: t, Visits: route})
	}
	return sol
}

func TestAMissedPrizeIsACost(t *testing.T) {
	inst := line(10, 20, 30)
	inst.Nodes[3].Prize = 25
	ev := load(t, inst, inGo, routesOf([]int{1, 2}))
	require.Equal(t, tga.Status{Cost: 65, Score: 65, Vehicles: 1, Unserved: 1, Excused: 1}, ev.Status())
	require.True(t, ev.Status().Feasible())
	moves, err := ev.BestInsertions(3)
	require.NoError(t, err)
	require.Equal(t, []float64{-5, -5}, []float64{moves[0].Score, moves[0].Cost})

	require.ErrorContains(t, ev.Load(routesOf([]int{1})), "customer 2 is in no route (1 missing")
	require.NoError(t, ev.LoadPartial(routesOf([]int{1})))
	require.False(t, ev.Status().Feasible())
	inst.AllowUnserved = true
	require.True(t, load(t, inst, inGo, routesOf([]int{1})).Status().Feasible())
}

func TestStartedRoutesAreKeptTo(t *testing.T) {
	inst := line(10, 20, 30)
	inst.Fleet = append(inst.Fleet, vrp.VehicleType{Capacity: 10, Count: 1, Started: &vrp.Started{Visits: []int{3, 1}}})
	ev := load(t, inst, inGo, routesOf([]int{2}, []int{3, 1}))
	require.ErrorContains(t, ev.Load(routesOf([]int{2}, []int{1, 3})), "route 2 must begin with [3 1]")
	require.ErrorContains(t, ev.Load(routesOf([]int{2, 3, 1})), "customer 3, who is in the started route")
	require.ErrorIs(t, ev.Remove(2, 1), tga.ErrInvalidArgument)
	require.Zero(t, ev.Status().Unserved)
	require.NoError(t, ev.LoadPartial(vrp.Solution{}))
	require.Equal(t, []vrp.Route{{Type: 1, Visits: []int{3, 1}}}, ev.Solution().Routes)
	move, err := ev.InsertionAt(2, tga.Position{Index: 1})
	require.NoError(t, err)
	require.False(t, move.Exists())
}

func TestADefaultDescentStaysFeasible(t *testing.T) {
	// One vehicle for both would save a vast sum, and be overloaded by a hair.
	hair := line(10, 11)
	hair.Nodes[1].Delivery, hair.Nodes[2].Delivery, hair.Fleet[0].FixedCost = 5, 5.000001, 1e6
	// No vehicle starts at node 0, whose legs are tiny.
	unused := line(0, 1000, 1001)
	unused.Depots, unused.Fleet[0].Depot, unused.Fleet[0].Capacity, unused.Nodes[1].Delivery = 2, 1, 1, 0
	unused.Distances = [][]float64{{0, 1, 1, 1}, {1, 0, 1000, 1001}, {1, 1000, 0, 1}, {1, 1001, 1, 0}}
	for _, inst := range []*vrp.Instance{hair, unused} {
		first := inst.FirstCustomer()
		for _, many := range []bool{false, true} {
			ev := load(t, inst, inGo, vrp.Solution{Routes: []vrp.Route{{Visits: []int{first}}, {Visits: []int{first + 1}}}})
			penalties := ev.Penalties()
			stats, err := ev.Descend(background, tga.Descent{ManyMoves: many})
			require.NoError(t, err)
			require.True(t, stats.Converged && ev.Status().Feasible())
			require.Equal(t, penalties, ev.Penalties())
			require.Greater(t, penalties.Overload*inst.Nodes[first].Delivery, 50*(inst.Fleet[0].FixedCost+inst.Distance(first-1, first)))
		}
	}
}

func TestAnExcessIsRepairedWithoutANewStart(t *testing.T) {
	// The first two share a vehicle for a vast gain and a hair of overload. The others are out of order.
	inst := line(10, 11, -20, -40, -10, -30)
	inst.Fleet[0].Capacity, inst.Fleet[0].FixedCost = 10, 1e6
	for customer, delivery := range []float64{0, 5, 5.01, 2.5, 2.5, 2.5, 2.5} {
		inst.Nodes[customer].Delivery = delivery
	}
	start := vrp.Solution{Routes: []vrp.Route{{Visits: []int{1}}, {Visits: []int{2}}, {Visits: []int{3, 4, 5, 6}}}}
	many := tga.Descent{ManyMoves: true}
	priced, ev := load(t, inst, inGo, start), load(t, inst, inGo, start)
	require.NoError(t, priced.SetPenalties(ev.Penalties()))
	first, err := priced.Descend(background, many)
	require.NoError(t, err)
	require.False(t, priced.Status().Feasible())

	stats, err := ev.Descend(background, many)
	require.NoError(t, err)
	require.True(t, stats.Converged && ev.Status().Feasible())
	require.Equal(t, first.Moves+1, stats.Moves)
	require.InDelta(t, 3e6+20+22+80, ev.Status().Cost, 1e-6)
	require.Equal(t, priced.Penalties(), ev.Penalties())

	require.NoError(t, ev.Load(start))
	stats, err = ev.Descend(background, tga.Descent{ManyMoves: true, MaxMoves: first.Moves})
	require.NoError(t, err)
	require.True(t, ev.Status().Feasible())
	require.LessOrEqual(t, stats.Moves, first.Moves)
}

func TestAnEmptySetIsTheStandardOne(t *testing.T) {
	ev := load(t, line(10, 30, 20, 40), inGo, routesOf([]int{1, 2, 3, 4}))
	want, err := ev.Best(ev.Standard())
	require.NoError(t, err)
	for _, sets := range [][]tga.Operator{nil, {0}, {tga.TwoOptStar & tga.Within}} {
		got, err := ev.Best(sets...)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

func TestNoMoveDrivesARoundTripBackwards(t *testing.T) {
	inst := line(10, 20)
	inst.Fleet[0].Count = 1
	ev := load(t, inst, inGo, routesOf([]int{1, 2}))
	move, err := ev.Best(allOperators(ev))
	require.NoError(t, err)
	require.False(t, move.Exists())
}
