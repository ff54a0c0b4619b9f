package solve

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func planOfVisits(cost float64, visits ...[]int) plan {
	p := plan{grade: grade{cost: cost}}
	for _, v := range visits {
		p.routes = append(p.routes, vrp.Route{Visits: v})
	}
	return p
}

func TestPortableFunctionsMatchTheLibrarys(t *testing.T) {
	for x := 1e-17; x < 1e17; x *= 1.37 {
		require.InDelta(t, math.Log(x), log(x), 1e-9)
		back := exp(math.Log(x))
		require.InEpsilon(t, x, back, 1e-9)
	}
	require.InDelta(t, 10, between(100, 1, 0.5), 1e-8)
}

func TestSplitSharesOutEveryRouteAndVehicle(t *testing.T) {
	s := &search{inst: &vrp.Instance{Nodes: make([]vrp.Node, 13)}, fleet: []int{17}, rng: newRand(1)}
	var routes []vrp.Route
	for customer := 1; customer <= 12; customer++ {
		s.inst.Nodes[customer].X = float64(customer)
		routes = append(routes, vrp.Route{Visits: []int{customer}})
	}
	for count := 1; count <= len(routes); count++ {
		var joined []vrp.Route
		spare, parts := 0, s.split(routes, count)
		require.Len(t, parts, count)
		for _, part := range parts {
			require.NotEmpty(t, part.Routes)
			joined, spare = append(joined, part.Routes...), spare+part.Spare[0]
		}
		require.ElementsMatch(t, routes, joined)
		require.Equal(t, 5, spare)
	}
}

func TestBanditTriesEveryArmAndFavoursTheBest(t *testing.T) {
	b := newBandit(4)
	for range 300 {
		b.reward([]float64{0.001, 0, 0.004, 0.001}[b.pull()])
	}
	require.Positive(t, slices.Min(b.pulls))
	require.Greater(t, b.pulls[2], 200.0)
}

func TestAChildInheritsTheRoutesThatRepeatLeast(t *testing.T) {
	x := arix{share: 0.5}
	child := x.inherit([]member{
		{plan: planOfVisits(0, []int{1, 2, 3}, []int{4, 5, 6})},
		{plan: planOfVisits(0, []int{1, 2, 4}, []int{6, 3, 5})},
	}, []int{2}, 7)
	require.Equal(t, planOfVisits(0, []int{1, 2, 3}, []int{6, 5}).routes, child)
}

func TestTheDominantShareFollowsTheChildren(t *testing.T) {
	x, rng := newARIX(), newRand(1)
	parent := planOfVisits(10, []int{1, 2})
	x.learn(rng, parent, parent)
	require.InDelta(t, 0.891, x.share, 1e-9)
	x.learn(rng, parent, planOfVisits(9, []int{1}, []int{2}))
	require.InDelta(t, 0.891*1.015, x.share, 0.891*0.005)
}

func TestPopulationDropsClonesAndThenNearCopies(t *testing.T) {
	const nodes = 9
	pop := population{size: 2}
	pop.add(planOfVisits(100, []int{1, 2, 3, 4, 5, 6, 7, 8}), nodes)
	pop.add(planOfVisits(100, []int{8, 7, 6, 5, 4, 3, 2, 1}), nodes)
	require.Len(t, pop.members, 1)

	pop.add(planOfVisits(109, []int{1, 2, 3, 4, 5, 6, 8, 7}), nodes)
	pop.add(planOfVisits(110, []int{2, 4, 6, 8, 1, 3, 5, 7}), nodes)
	require.Len(t, pop.members, 2)
	require.Equal(t, []grade{{cost: 100}, {cost: 110}}, []grade{pop.members[0].grade, pop.members[1].grade})
}

func TestTheRelaxationFindsRoutesThatFitTogether(t *testing.T) {
	var routes pool
	for _, p := range []plan{
		planOfVisits(9, []int{2, 3}), planOfVisits(30, []int{1, 4}), planOfVisits(12, []int{2, 1}), planOfVisits(11, []int{1, 2}),
		planOfVisits(13, []int{2, 1}), planOfVisits(11, []int{3, 4}), planOfVisits(10, []int{1}), planOfVisits(10, []int{4}),
	} {
		routes.collect(p.routes[0], p.cost)
	}
	require.Len(t, routes.columns, 6, "one route for each set of customers")

	v := dive{rng: newRand(1), relaxation: relaxation{customers: []int{1, 2, 3, 4}, columns: routes.columns, prices: make([]float64, 5)}}
	v.guessPrices()
	var chosen [][]int
	for _, c := range v.round(4, 29, []int{4}, func() bool { return false }) {
		chosen = append(chosen, c.Visits)
	}
	require.ElementsMatch(t, [][]int{{1, 2}, {3, 4}}, chosen)
}
