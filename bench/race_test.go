package bench

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func smallLab(t *testing.T) *lab {
	t.Helper()
	cases, err := generatedCases([]int{80})
	require.NoError(t, err)
	l, err := newLab(machine{Options: Options{Threads: 1}}, cases[1])
	require.NoError(t, err)
	return l
}

func TestRaceFailsIfRunnersDisagree(t *testing.T) {
	l := smallLab(t)
	f, err := l.fullField()
	require.NoError(t, err)
	from, err := l.poor(t.Context(), 0)
	require.NoError(t, err)
	f.load(from, neighborhood{operators: l.standard})
	took, err := f.race(t.Context(), 2, true)
	require.NoError(t, err)
	assert.Len(t, took[1], 2)
	assert.NotEqual(t, from.Routes, startOf("", f[0].states[0]).Routes)
	assert.Equal(t, startOf("", f[0].states[0]), startOf("", f[1].states[0]))

	f[0].operators, f[1].operators = tensor.Operators(tga.Swap), tensor.Operators(tga.Relocate)
	_, err = f.race(t.Context(), 1, false)
	require.ErrorIs(t, err, ErrMismatch)
}

func TestStartsGetWorse(t *testing.T) {
	l := smallLab(t)
	starts, err := l.sweepStarts(t.Context())
	require.NoError(t, err)
	var costs []float64
	for _, s := range starts {
		report, err := vrp.Check(l.Instance, s.Solution)
		require.NoError(t, err)
		if s.name != "good" { // which may trade a little lateness for distance
			assert.Equal(t, s.name == "poor", report.Feasible(), s.name)
		}
		costs = append(costs, report.Cost)
	}
	assert.IsIncreasing(t, costs)
}

func TestSpread(t *testing.T) {
	for want, values := range map[[3]float64][]float64{
		{4, 4, 4}:   {4},
		{1, 2.5, 3}: {4, 1, 3, 2},
		{2, 3, 4}:   {100, 4, 3, 2, 1},
	} {
		low, median, high := spreadOf(values)
		assert.Equal(t, want, [3]float64{low, median, high})
	}
}

func TestTargetsAreJudged(t *testing.T) {
	m := Measurement{Value: 4.9}
	assert.Empty(t, m.verdict())
	m.atLeast(5)
	assert.Equal(t, ">= 5 missed", m.Target+" "+m.verdict())
	m.atMost(20)
	assert.Equal(t, "<= 20 met", m.Target+" "+m.verdict())
}
