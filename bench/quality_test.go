package bench_test

import (
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/bench"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// twoStops costs 40 in one route, and 60 in the two of its solution.
func twoStops() bench.Case {
	return bench.Case{
		Instance: &vrp.Instance{
			Name: "=line", Nodes: []vrp.Node{{}, {X: 10, Delivery: 1}, {X: 20, Delivery: 1}}, Fleet: []vrp.VehicleType{{Capacity: 2}},
		},
		Solution: &vrp.Solution{Routes: []vrp.Route{{Visits: []int{1}}, {Visits: []int{2}}}},
	}
}

func TestQualityComparesCheckedCosts(t *testing.T) {
	impossible := twoStops()
	impossible.Instance.Fleet[0], impossible.Solution = vrp.VehicleType{Capacity: 1, Count: 1}, nil
	var done float64
	report, err := bench.Quality(t.Context(), []bench.Case{twoStops(), impossible}, bench.QualityOptions{
		Seeds: 2, Progress: func(share float64, _ string) { done = share },
	})
	require.NoError(t, err)
	require.InDelta(t, 1, done, 1e-9)
	require.Len(t, report.Runs, 4)
	require.Equal(t, uint64(1), report.Runs[1].Seed)
	require.True(t, math.IsNaN(report.Runs[2].Gap()))

	var text, table strings.Builder
	require.NoError(t, report.WriteText(&text))
	require.Contains(t, text.String(), "mean gap -33.333% (runs: 2), infeasible runs: 2")
	require.Contains(t, text.String(), " steps a second\n")
	require.NoError(t, report.WriteCSV(&table))
	require.Contains(t, table.String(), "\n'=line,2,annealing,0,true,1,40,60,-33.333,")
}

func TestQualityReportsGenerationsASecond(t *testing.T) {
	report := bench.QualityReport{Runs: []bench.QualityRun{
		{Solver: "MA-E", Algorithm: solve.Memetic, Iterations: 30, Elapsed: 2 * time.Second},
		{Solver: "MA-E", Algorithm: solve.Memetic, Iterations: 20, Elapsed: 2 * time.Second},
	}}
	var text strings.Builder
	require.NoError(t, report.WriteText(&text))
	require.Regexp(t, `2\.00 +15\n.*2\.00 +10\n\nMA-E:.* 12\.5 generations a second`, text.String())
}

func TestQualityRefusesAnInfeasibleBestKnown(t *testing.T) {
	c := twoStops()
	c.Solution.Routes = c.Solution.Routes[:1]
	_, err := bench.Quality(t.Context(), []bench.Case{c}, bench.QualityOptions{})
	require.ErrorIs(t, err, vrp.ErrInvalidSolution)
}

func TestQualityCountsNoCancelledRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	report, err := bench.Quality(ctx, []bench.Case{twoStops()}, bench.QualityOptions{})
	require.ErrorIs(t, err, context.Canceled)
	require.Empty(t, report.Runs)
}

func TestMemeticVariantsDifferInDeviceAndNeighbors(t *testing.T) {
	variant := func(name string, device tga.Device, neighbors int) bench.QualitySolver {
		return bench.QualitySolver{Name: name, Options: solve.Options{
			Algorithm: solve.Memetic, Iterations: 5, Threads: 1, Device: device, Neighbors: neighbors, FullNeighborhood: neighbors == 0,
		}}
	}
	require.Equal(t, []bench.QualitySolver{
		variant("MA-N", tga.Go, 0), variant("MA-E", tga.Go, 80), variant("MA-NTGA", "opencl:1", 0), variant("MA-ETGA", "opencl:1", 80),
	}, bench.MemeticVariants(solve.Options{Iterations: 5, Device: "opencl:1", Neighbors: 80}))
}
