package tga_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
)

func TestWeightsFollowTheFieldsOfExcess(t *testing.T) {
	p := tga.Penalties{Overload: 1, Lateness: 2, Overtime: 3, Overrun: 4, ExtraStops: 5, Mismatch: 6}
	require.Equal(t, []float64{1, 2, 3, 4, 5, 6}, p.Weights())
	require.Equal(t, p, tga.PenaltiesOf(p.Weights()))
	require.Equal(t, tga.Penalties{Overload: 1}, tga.PenaltiesOf([]float64{1}))
}
