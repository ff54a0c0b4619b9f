package tga_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
)

func TestOclgrindFindsNoRaceOrBadAccess(t *testing.T) {
	if !cltest.UnderOclgrind() {
		t.Parallel()
		cltest.Oclgrind(t, t.Name())
		return
	}
	eachDevice(t, func(t *testing.T, options tga.Options) {
		for _, f := range []family{families[0], families[2], families[7]} {
			tr := newTrial(t, f, options, seeded(2), 7)
			tr.requireTensors(tga.Swap12 | tga.SwapStar)
			tr.requireInsertions(seeded(3))
			options := options
			options.Neighbors = 3
			requireSameDescents(t, f, options, 8, 4)
		}
		// More than one tile each way.
		rng := seeded(4)
		inst := families[0].instance(rng, 90)
		sol := randomSolution(rng, inst, 8)
		want, err := load(t, inst, inGo, sol).Best(tga.Swap & tga.Between)
		require.NoError(t, err)
		got, err := load(t, inst, options, sol).Best(tga.Swap & tga.Between)
		require.NoError(t, err)
		require.Equal(t, public(want), public(got))
	})
}
