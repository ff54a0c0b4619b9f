package solve

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestQuenchingOffersBetterPlansAndLeavesTheChainAlone(t *testing.T) {
	ctx := t.Context()
	s := constructedSearch(t, 150, 1<<20)
	require.NoError(t, s.openBatch(ctx))
	chains := []chain{{plan: s.best, weights: s.natural.times(steep)}}
	for s.iterations < s.quenchInterval() {
		require.NoError(t, s.quench(ctx, chains))
		require.Zero(t, s.quenchedAt, "it is too early")
		require.NoError(t, s.round(ctx, chains, climate{temperature: 3, effort: 20}))
	}
	warm := slices.Clone(chains)
	s.best = chains[0].best
	require.NoError(t, s.quench(ctx, chains))
	require.Equal(t, warm, chains)
	require.True(t, s.best.feasible())
	require.Less(t, s.best.cost, 0.98*warm[0].best.cost)
	for i := range s.batch.Len() {
		require.LessOrEqual(t, s.best.cost, s.batch.Member(i).Status().Cost)
	}
}
