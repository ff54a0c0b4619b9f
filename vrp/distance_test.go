package vrp_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestMetrics(t *testing.T) {
	const quarterOfTheEarth = 6371.0088 * math.Pi / 2
	for _, c := range []struct {
		metric vrp.Metric
		a, b   vrp.Node
		want   float64
	}{
		{vrp.Euclidean, vrp.Node{X: 1}, vrp.Node{X: -1, Y: 3, Z: 6}, 7},
		{vrp.Manhattan, vrp.Node{X: 1}, vrp.Node{X: -1, Y: 3, Z: 6}, 11},
		{vrp.Chebyshev, vrp.Node{X: 1}, vrp.Node{X: -1, Y: 3, Z: 6}, 6},
		{vrp.GreatCircle, vrp.Node{X: 17}, vrp.Node{Y: 90}, quarterOfTheEarth},
		{vrp.GreatCircle, vrp.Node{X: 135}, vrp.Node{X: -135}, quarterOfTheEarth},
		{vrp.GreatCircle, vrp.Node{Y: 60}, vrp.Node{X: 180, Y: 60}, quarterOfTheEarth * 2 / 3}, // over the pole
		{vrp.PseudoEuclidean, vrp.Node{}, vrp.Node{X: 30, Y: 10}, 10},
		{vrp.PseudoEuclidean, vrp.Node{}, vrp.Node{X: 30, Y: 11}, 11},
		{vrp.Geographical, vrp.Node{}, vrp.Node{X: 1.30}, 167}, // a degree and a half of 111.32 km
	} {
		inst := vrp.Instance{Metric: c.metric, Nodes: []vrp.Node{c.a, c.b}}
		assert.InDelta(t, c.want, inst.Distance(0, 1), 1e-9, "metric %d", c.metric)
		assert.InDelta(t, inst.Distance(0, 1), inst.Distance(1, 0), 0)
		assert.Zero(t, inst.Distance(1, 1))
	}
}

func TestRoundings(t *testing.T) {
	for name, want := range map[string][2]float64{
		"exact": {2.5, 1.26789}, "nint": {3, 1}, "trunc1": {2.5, 1.2}, "floor": {2, 1}, "ceil": {3, 2}, "round3": {2.5, 1.268},
	} {
		inst := vrp.Instance{Nodes: []vrp.Node{{}, {X: 2.5}, {X: 1.26789}}, Speed: 4}
		require.NoError(t, inst.Rounding.UnmarshalText([]byte(name)))
		text, err := inst.Rounding.MarshalText()
		require.NoError(t, err)
		assert.Equal(t, name, string(text))
		assert.Equal(t, want, [2]float64{inst.Distance(0, 1), inst.Distance(0, 2)}, name)
		assert.InDelta(t, want[1]/4, inst.Duration(0, 2), 0, name)
	}
	assert.ErrorContains(t, new(vrp.Rounding).UnmarshalText([]byte("up")), `"up" is none of`)
}

func TestEitherMatrixForbidsALeg(t *testing.T) {
	inst := vrp.Instance{
		Nodes: make([]vrp.Node, 2), Distances: [][]float64{{0, math.MaxInt64}, {1, 0}}, Durations: [][]float64{{0, 1}, {vrp.NoRoad, 0}},
	}
	for _, value := range []float64{inst.Distance(0, 1), inst.Duration(0, 1), inst.Distance(1, 0), inst.Duration(1, 0)} {
		assert.True(t, math.IsInf(value, 1))
	}
}
