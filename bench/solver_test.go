package bench_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/bench"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

func TestTheSolversGapIsToTheCasesSolution(t *testing.T) {
	c := generatedCase(t, vrpgen.CVRP, 60)
	known, err := solve.Solve(t.Context(), c.Instance, solve.Options{Iterations: 1, Device: tga.Go})
	require.NoError(t, err)
	// Two routes in place of each cost more than anything that the solver returns.
	c.Solution = &known.Solution
	for i, route := range known.Solution.Routes {
		c.Solution.Routes[i].Visits, route.Visits = route.Visits[:len(route.Visits)/2], route.Visits[len(route.Visits)/2:]
		c.Solution.Routes = append(c.Solution.Routes, route)
	}
	report, err := bench.Run(t.Context(), bench.Solver, []bench.Case{c}, bench.Options{Device: tga.Go, TimeLimit: time.Second / 4})
	require.NoError(t, err)
	rate, final, curve := report.Measurements[0], report.Measurements[1], report.Measurements[2:]
	require.Equal(t, "steps a second", rate.Quantity)
	require.Negative(t, final.Value)
	for i := 1; i < len(curve); i++ {
		require.Greater(t, curve[i].Seconds, curve[i-1].Seconds)
		require.LessOrEqual(t, curve[i].Value, curve[i-1].Value)
	}
	require.InDelta(t, 0.25, curve[len(curve)-1].Seconds, 0)
	require.InDelta(t, final.Value, curve[len(curve)-1].Value, 0)

	var picture, summary strings.Builder
	require.NoError(t, report.WritePicture(&picture, vrpplot.SVG))
	require.Contains(t, picture.String(), "gap, %")
	require.NoError(t, bench.WriteSummary(&summary, report))
	require.Regexp(t, `\n  steps a second .*\n  final gap .* -[\d.]+ %\n$`, summary.String())
}

func TestParityStudyRunsOnTheDevice(t *testing.T) {
	cltest.Devices(t)
	cltest.Slow(t, "it compiles every kernel")
	report, err := bench.Run(t.Context(), bench.Parity, []bench.Case{generatedCase(t, vrpgen.CVRP, 60)}, bench.Options{Device: tga.OpenCL})
	require.NoError(t, err)
	require.Len(t, report.Measurements, 4)
	for _, m := range report.Measurements {
		require.True(t, m.Met && m.Backend == "opencl:0", "%+v", m)
	}
	require.False(t, report.HasPicture())
}
