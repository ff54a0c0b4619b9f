package solve

import (
	"math"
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
