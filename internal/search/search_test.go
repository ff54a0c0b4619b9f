package search

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestPortableFunctionsMatchTheLibrarys(t *testing.T) {
	for x := 1e-17; x < 1e17; x *= 1.37 {
		require.InDelta(t, math.Log(x), Log(x), 1e-9)
		back := Exp(math.Log(x))
		require.InEpsilon(t, x, back, 1e-9)
	}
	require.InDelta(t, 10, Between(100, 1, 0.5), 1e-8)
}

// street has twelve customers in a row, and room for two in a vehicle.
func street(t *testing.T, edit func(*vrp.Instance)) *State {
	t.Helper()
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 13), Fleet: []vrp.VehicleType{{Capacity: 2}}}
	for customer := 1; customer <= 12; customer++ {
		inst.Nodes[customer] = vrp.Node{X: float64(customer), Delivery: 1}
	}
	edit(inst)
	p, err := exact.New(inst)
	require.NoError(t, err)
	return &State{Grader: NewGrader(p), Rand: NewRand(1)}
}

func (s *State) planOfVisits(visits ...[]int) Plan {
	var sol vrp.Solution
	for _, route := range visits {
		sol.Routes = append(sol.Routes, vrp.Route{Visits: route})
	}
	return s.PlanOf(sol)
}

func TestSplitSharesOutEveryRouteCustomerAndVehicle(t *testing.T) {
	s := street(t, func(*vrp.Instance) {})
	plan := s.planOfVisits([]int{1, 2}, []int{3}, []int{5, 6}, []int{8}, []int{9}, []int{12})
	for count := 1; count <= 12; count++ {
		var joined Plan
		spare, parts := 0, s.Split(plan, []int{11}, count)
		require.Len(t, parts, min(count, 10))
		for _, part := range parts {
			require.Positive(t, part.Size())
			joined.Add(part.Plan)
			spare += part.Spare[0]
		}
		require.ElementsMatch(t, plan.Routes, joined.Routes)
		require.ElementsMatch(t, []int32{4, 7, 10, 11}, joined.Unserved)
		require.Equal(t, 5, spare)
	}
}

func TestTheAnswerServesEveryoneUnlessItNeedNot(t *testing.T) {
	everyone := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}
	for allow, unserved := range map[bool]int{false: 0, true: 11} {
		s := street(t, func(inst *vrp.Instance) { inst.AllowUnserved, inst.Nodes[12].Priority = allow, 1 })
		s.Offer(s.planOfVisits(everyone))
		s.Offer(s.planOfVisits([]int{12}))
		s.Offer(s.planOfVisits([]int{1, 2}, []int{3, 4}))
		require.Len(t, s.Answer().Unserved, unserved, "a point of priority outranks four customers")
	}
}
