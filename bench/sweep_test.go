package bench_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/bench"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func TestSweepCountsTheMoves(t *testing.T) {
	c := generatedCase(t, vrpgen.VRPTW, 2)
	c.Solution = &vrp.Solution{Routes: []vrp.Route{{Visits: []int{1}}, {Visits: []int{2}}}}
	timings, err := bench.Sweep(t.Context(), c, bench.Options{Device: tga.Go, Threads: 2, Repeats: 3})
	require.NoError(t, err)
	var backends []string
	for _, timing := range timings {
		backends = append(backends, fmt.Sprint(timing.Backend, timing.Threads))
		// Either customer goes before or after the other, or follows it by 2-opt*.
		assert.EqualValues(t, 6, timing.Moves)
		assert.True(t, 0 < timing.Low && timing.Low <= timing.Nanoseconds && timing.Nanoseconds <= timing.High, "%+v", timing)
	}
	assert.Equal(t, []string{"baseline1", "go1", "go2"}, backends)
	assert.InDelta(t, 1, timings[0].Speedup, 0)
}

func TestSweepNamesTheDevice(t *testing.T) {
	device := cltest.Devices(t)[0]
	timings, err := bench.Sweep(t.Context(), generatedCase(t, vrpgen.CVRP, 60), bench.Options{Repeats: 1})
	require.NoError(t, err)
	last := timings[len(timings)-1]
	assert.Equal(t, "opencl", last.Backend)
	assert.Contains(t, last.Device, device.Name)
}

func TestSweepRefusesBadCases(t *testing.T) {
	options := bench.Options{Device: tga.Go}
	_, err := bench.Sweep(t.Context(), bench.Case{}, options)
	require.ErrorIs(t, err, vrp.ErrInvalidInstance)
	_, err = bench.Sweep(t.Context(), generatedCase(t, vrpgen.CVRP, 1), options)
	require.ErrorIs(t, err, tga.ErrInvalidArgument)

	c := generatedCase(t, vrpgen.CVRP, 3)
	c.Solution = &vrp.Solution{Routes: []vrp.Route{{Visits: []int{1, 2, 2}}}}
	_, err = bench.Sweep(t.Context(), c, options)
	require.ErrorIs(t, err, vrp.ErrInvalidSolution)

	c.Solution, c.Instance.Fleet = nil, append(c.Instance.Fleet, c.Instance.Fleet[0])
	_, err = bench.Sweep(t.Context(), c, options)
	require.ErrorContains(t, err, "several vehicle types")
}
