package vrp_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func window(earliest, latest float64) *vrp.Window {
	return &vrp.Window{Earliest: earliest, Latest: latest}
}

// rectangle has its nodes on the corners of a 3 by 4 rectangle, so the legs of
// route 1 2 3 are 3, 4, 3 and 4 long, and the diagonals 5.
func rectangle() *vrp.Instance {
	return &vrp.Instance{
		Nodes: []vrp.Node{{}, {X: 3, Delivery: 2, Service: 1}, {X: 3, Y: 4, Delivery: 3, Service: 1}, {Y: 4, Delivery: 4, Service: 1}},
		Fleet: []vrp.VehicleType{{Capacity: 10}},
	}
}

func plan(routes ...[]int) (sol vrp.Solution) {
	for _, visits := range routes {
		sol.Routes = append(sol.Routes, vrp.Route{Visits: visits})
	}
	return sol
}

var tour = []int{1, 2, 3}

func check(t *testing.T, inst *vrp.Instance, sol vrp.Solution) vrp.Report {
	t.Helper()
	report, err := vrp.Check(inst, sol)
	require.NoError(t, err)
	return report
}

func TestScheduleAndLoads(t *testing.T) {
	inst := rectangle()
	inst.Nodes[0].Window, inst.Nodes[0].Service = window(5, 100), 2
	inst.Nodes[2].Window, inst.Nodes[2].Pickup = window(20, 30), 5
	inst.Fleet[0].FixedCost, inst.Fleet[0].DistanceCost = 100, 0.5
	assert.Equal(t, vrp.Report{
		Cost: 107, Distance: 14, Vehicles: 1,
		Routes: []vrp.RouteReport{{}, {Cost: 107, Distance: 14, Duration: 24, Stops: []vrp.Stop{
			{Node: 0, Arrival: 5, Departure: 7, Load: 9},
			{Node: 1, Arrival: 10, Departure: 11, Load: 7},
			{Node: 2, Arrival: 15, Wait: 5, Departure: 21, Load: 9},
			{Node: 3, Arrival: 24, Departure: 25, Load: 5},
			{Node: 0, Arrival: 29, Departure: 29, Load: 5},
		}}},
	}, check(t, inst, plan(nil, tour)))
}

// Unchanged, the tour reaches its stops at 3, 8 and 12, and is home at 17.
func TestEachRuleAtItsEdge(t *testing.T) {
	for name, c := range map[string]struct {
		tighten func(inst *vrp.Instance, v *vrp.VehicleType, by float64)
		rule    vrp.Rule
		node    int
		excess  vrp.Excess
	}{
		"load at the depot": {func(_ *vrp.Instance, v *vrp.VehicleType, by float64) { v.Capacity = 9 - by },
			vrp.RuleCapacity, 0, vrp.Excess{Overload: 0.5}},
		"load on the way": {func(inst *vrp.Instance, _ *vrp.VehicleType, by float64) { inst.Nodes[2].Pickup = 6 + by },
			vrp.RuleCapacity, 2, vrp.Excess{Overload: 0.5}},
		"window": {func(inst *vrp.Instance, _ *vrp.VehicleType, by float64) { inst.Nodes[2].Window = window(0, 8-by) },
			vrp.RuleWindow, 2, vrp.Excess{Lateness: 0.5}},
		"depot hours": {func(inst *vrp.Instance, _ *vrp.VehicleType, by float64) { inst.Nodes[0].Window = window(0, 17-by) },
			vrp.RuleWindow, 0, vrp.Excess{Lateness: 0.5}},
		"shift": {func(_ *vrp.Instance, v *vrp.VehicleType, by float64) { v.Shift = window(10, 27-by) },
			vrp.RuleWindow, 0, vrp.Excess{Lateness: 0.5}},
		"shift of an open route": {func(_ *vrp.Instance, v *vrp.VehicleType, by float64) { v.Open, v.Shift = true, window(0, 13-by) },
			vrp.RuleWindow, -1, vrp.Excess{Lateness: 0.5}},
		"duration, leaving late": {func(inst *vrp.Instance, v *vrp.VehicleType, by float64) {
			inst.Nodes[2].Window, v.MaxDuration = window(50, 60), 17-by
		}, vrp.RuleDuration, -1, vrp.Excess{Overtime: 0.5}},
		"duration, forced to wait": {func(inst *vrp.Instance, v *vrp.VehicleType, by float64) {
			inst.Nodes[1].Window, inst.Nodes[2].Window, v.MaxDuration = window(0, 13), window(50, 60), 49-by // 10 to 59
		}, vrp.RuleDuration, -1, vrp.Excess{Overtime: 0.5}},
		"work leaves out waiting": {func(inst *vrp.Instance, v *vrp.VehicleType, by float64) {
			inst.Nodes[1].Window, inst.Nodes[2].Window, v.MaxWork = window(0, 13), window(50, 60), 17-by
		}, vrp.RuleDuration, -1, vrp.Excess{Overtime: 0.5}},
		"distance": {func(_ *vrp.Instance, v *vrp.VehicleType, by float64) { v.MaxDistance = 14 - by },
			vrp.RuleDistance, -1, vrp.Excess{Overrun: 0.5}},
	} {
		t.Run(name, func(t *testing.T) {
			inst := rectangle()
			c.tighten(inst, &inst.Fleet[0], 0)
			require.Empty(t, check(t, inst, plan(tour)).Violations)

			c.tighten(inst, &inst.Fleet[0], 0.5)
			report := check(t, inst, plan(tour))
			require.Len(t, report.Violations, 1)
			got := report.Violations[0]
			assert.Equal(t, vrp.Violation{Rule: c.rule, Node: c.node, Amount: 0.5, Message: got.String()}, got)
			assert.Contains(t, got.Message, "route 1: ")
			assert.Equal(t, c.excess, report.Excess)
			assert.False(t, report.Feasible())
		})
	}
}

func TestOneDelayIsCountedOnce(t *testing.T) {
	inst := rectangle()
	inst.Nodes[2].Window, inst.Nodes[3].Window = window(0, 6), window(0, 10)
	report := check(t, inst, plan(tour))
	assert.Equal(t, vrp.Excess{Lateness: 2}, report.Excess)
	assert.Equal(t, vrp.Stop{Node: 2, Arrival: 8, Lateness: 2, Departure: 7, Load: 4}, report.Routes[0].Stops[2])
}

func TestDecimalFractionsAddUp(t *testing.T) {
	inst := rectangle()
	inst.Nodes[1].Delivery, inst.Nodes[2].Delivery, inst.Nodes[3].Delivery, inst.Fleet[0].Capacity = 0.1, 0.2, 0, 0.3
	assert.True(t, check(t, inst, plan(tour)).Feasible())
	inst.Nodes[3].Delivery = 1e-7
	assert.False(t, check(t, inst, plan(tour)).Feasible())
}

func TestTypesAndDepots(t *testing.T) {
	far := 1
	inst := &vrp.Instance{
		Depots: 2, Nodes: []vrp.Node{{}, {X: 100}, {X: 10}, {X: 20}, {X: 70}},
		Fleet: []vrp.VehicleType{{EndDepot: &far, FixedCost: 5}, {ID: "bike", Count: 1, Depot: far, Open: true, DistanceCost: 2}},
	}
	report := check(t, inst, vrp.Solution{Routes: []vrp.Route{{Visits: []int{3, 2}}, {Type: 1, Visits: []int{4}}, {Type: 1}}})
	assert.Empty(t, report.Violations)
	assert.InDelta(t, 5+(20+10+90)+2*30, report.Cost, 0)
	assert.Len(t, report.Routes[1].Stops, 2)

	report = check(t, inst, vrp.Solution{Routes: []vrp.Route{{Type: 1, Visits: []int{3}}, {Type: 1, Visits: []int{4}}}})
	assert.Equal(t, []vrp.Violation{
		{Rule: vrp.RuleFleet, Route: -1, Node: -1, Amount: 1, Message: `2 routes use vehicle type "bike", which has 1 vehicles`},
		{Rule: vrp.RuleUnserved, Route: -1, Node: 2, Amount: 1, Message: "customer 2 is in no route"},
	}, report.Violations)
}

func TestAsymmetricMatricesAndMissingRoads(t *testing.T) {
	inst := &vrp.Instance{
		Nodes: make([]vrp.Node, 3), Fleet: []vrp.VehicleType{{}},
		Distances: [][]float64{{9, 1, 2}, {4, 9, 8}, {16, math.Inf(1), 9}},
		Durations: [][]float64{{9, 10, 20}, {40, 9, 80}, {160, 320, 9}},
	}
	forward := check(t, inst, plan([]int{1, 2}))
	assert.True(t, forward.Feasible())
	assert.InDelta(t, 25, forward.Cost, 0)
	assert.InDelta(t, 250, forward.Routes[0].Duration, 0)

	backward := check(t, inst, plan([]int{2, 1}))
	require.Len(t, backward.Violations, 1)
	assert.Equal(t, vrp.RuleRoad, backward.Violations[0].Rule)
}

func TestSolutionsThatDoNotBelong(t *testing.T) {
	for cause, sol := range map[string]vrp.Solution{
		"visited twice, in routes 1 and 2": plan(tour, []int{2}),
		"visits 0":                         plan([]int{0}),
		"visits 4":                         plan([]int{4}),
		"vehicle type 1":                   {Routes: []vrp.Route{{Type: 1}}},
	} {
		_, err := vrp.Check(rectangle(), sol)
		require.ErrorIs(t, err, vrp.ErrInvalidSolution)
		assert.ErrorContains(t, err, cause)
	}
}

func TestCloneSharesNothing(t *testing.T) {
	sol := plan([]int{1, 2})
	sol.Clone().Routes[0].Visits[0] = 3
	assert.Equal(t, plan([]int{1, 2}), sol)
}

func ExampleCheck() {
	inst := &vrp.Instance{
		Nodes: []vrp.Node{{ID: "depot"}, {ID: "mill", X: 3, Delivery: 6}, {ID: "farm", X: 3, Y: 4, Delivery: 7}},
		Fleet: []vrp.VehicleType{{Capacity: 10}},
	}
	report, err := vrp.Check(inst, vrp.Solution{Routes: []vrp.Route{{Visits: []int{1, 2}}}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(report.Cost, report.Violations)
	// Output: 12 [route 1: load 13 on leaving depot "depot" is above the capacity of 10]
}
