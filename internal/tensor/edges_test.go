package tensor

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEdgesDropRepeatsAndLoopsAndAreListedFromBothEnds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, nodes := range []int{1, 5, 2047, 2048, 2049, 7000} {
		given, into, outOf := make([][]int32, nodes), make([][]int32, nodes), make([][]int32, nodes)
		for u := range int32(nodes) {
			for range rng.IntN(8) {
				v := (u + rng.Int32N([]int32{3, int32(nodes)}[rng.IntN(2)])) % int32(nodes)
				if given[u] = append(given[u], v); v != u && !slices.Contains(into[u], v) {
					into[u], outOf[v] = append(into[u], v), append(outOf[v], u)
				}
			}
		}
		e := NewEdges(given)
		for node := range int32(nodes) {
			require.True(t, slices.Equal(into[node], e.Into.Of(node)), "into %d of %d", node, nodes)
			require.True(t, slices.Equal(outOf[node], e.OutOf.Of(node)), "out of %d of %d", node, nodes)
		}
	}
}
