package vrpgen_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func TestEveryInstanceIsFeasible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		opts := vrpgen.Options{
			Problem:       rapid.SampledFrom([]vrpgen.Problem{"", vrpgen.CVRP, vrpgen.VRPTW, vrpgen.VRPSPDTW}).Draw(t, "problem"),
			Customers:     rapid.IntRange(0, 1500).Draw(t, "customers"),
			Seed:          rapid.Uint64().Draw(t, "seed"),
			RouteLength:   rapid.IntRange(0, 1000).Draw(t, "length"),
			Clusters:      rapid.IntRange(0, 50).Draw(t, "clusters"),
			WindowPercent: rapid.IntRange(0, 100).Draw(t, "window"),
		}
		inst, err := vrpgen.Generate(opts)
		require.NoError(t, err)
		require.Equal(t, opts.Customers, inst.Customers())
		var alone vrp.Solution
		for customer := range opts.Customers {
			alone.Routes = append(alone.Routes, vrp.Route{Visits: []int{1 + customer}})
		}
		report, err := vrp.Check(inst, alone)
		require.NoError(t, err)
		require.Empty(t, report.Violations)
	})
}

// The samples pin the generator's output, on every machine and in every release.
func TestSamplesAreReproduced(t *testing.T) {
	for problem, customers := range map[vrpgen.Problem]int{vrpgen.CVRP: 100, vrpgen.VRPTW: 50, vrpgen.VRPSPDTW: 50} {
		inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: customers, Seed: 1})
		require.NoError(t, err)
		want, err := os.ReadFile("../../testdata/" + string(problem) + ".vrp")
		require.NoError(t, err)
		var got strings.Builder
		require.NoError(t, (&vrpfile.File{Instance: inst}).WriteInstance(&got, vrpfile.VRPLIB))
		assert.Equal(t, strings.ReplaceAll(string(want), "\r", ""), got.String())
	}
}

func TestOptionsShapeTheInstance(t *testing.T) {
	generate := func(opts vrpgen.Options) *vrp.Instance {
		opts.Problem, opts.Customers = vrpgen.VRPTW, 2000
		inst, err := vrpgen.Generate(opts)
		require.NoError(t, err)
		return inst
	}
	mean := func(inst *vrp.Instance, of func(int) float64) (sum float64) {
		for i := 2; i < len(inst.Nodes); i++ {
			sum += of(i) / float64(len(inst.Nodes)-2)
		}
		return sum
	}
	even, town := generate(vrpgen.Options{RouteLength: 25, WindowPercent: 5}), generate(vrpgen.Options{Clusters: 1})
	assert.InEpsilon(t, 25, even.Fleet[0].Capacity/mean(even, func(i int) float64 { return even.Nodes[i].Delivery }), 0.05)
	width := mean(even, func(i int) float64 { return even.Nodes[i].Window.Latest - even.Nodes[i].Window.Earliest })
	assert.InEpsilon(t, 0.05, width/even.Nodes[0].Window.Latest, 0.05)
	spread := func(inst *vrp.Instance) float64 {
		return mean(inst, func(i int) float64 { return inst.Distance(i-1, i) })
	}
	assert.Less(t, spread(town), 0.6*spread(even))
	assert.NotEqual(t, town.Nodes, generate(vrpgen.Options{Clusters: 1, Seed: 1}).Nodes)
}

func TestInvalidOptions(t *testing.T) {
	for _, opts := range []vrpgen.Options{{Problem: "tsp"}, {Customers: -1}, {Customers: 1 << 30}, {WindowPercent: 101}} {
		_, err := vrpgen.Generate(opts)
		assert.ErrorIs(t, err, vrpgen.ErrInvalidOptions)
	}
}
