package recombine

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestTheRelaxationFindsRoutesThatFitTogether(t *testing.T) {
	// The cheapest pair, 2 and 3, leaves two dear customers apart.
	p, err := exact.New(&vrp.Instance{Nodes: make([]vrp.Node, 5), Fleet: []vrp.VehicleType{{Capacity: 1}}, Distances: [][]float64{
		{0, 5, 4, 4, 5}, {5, 0, 2, 9, 20}, {4, 3, 0, 1, 9}, {4, 9, 1, 0, 2}, {5, 20, 9, 2, 0},
	}})
	require.NoError(t, err)
	var pool Pool
	for _, visits := range [][]int32{{2, 3}, {1, 4}, {2, 1}, {1, 2}, {2, 1}, {3, 4}, {1}, {4}} {
		pool.Collect(search.NewGrader(p), []search.Route{{Visits: visits}})
	}
	require.Len(t, pool.columns, 6, "one route for each set of customers")
	d := dive{rng: search.NewRand(1), over: func() bool { return false }}
	d.relaxation = relaxation{customers: []int32{1, 2, 3, 4}, columns: pool.columns, prices: make([]float64, 5)}
	d.guessPrices()
	require.ElementsMatch(t, []search.Route{{Visits: []int32{1, 2}}, {Visits: []int32{3, 4}}}, d.round(4, 29*p.Scale.Cost, []int{4}))
}
