package exact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// The density jumps, so that guesses of the reach are too short and too long.
func TestAVicinityFindsTheNearestOfAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 1), Fleet: []vrp.VehicleType{{Capacity: 1}}}
	for _, side := range []float64{0, 1, 30, 1000} {
		for range 550 {
			inst.Nodes = append(inst.Nodes, vrp.Node{X: 400 + side*rng.NormFloat64(), Y: side + side*rng.Float64()})
		}
	}
	p, err := New(inst)
	require.NoError(t, err)
	r := newRanking(t.Context(), p, 1)
	counts := []int{1, 20, 100}
	around := slices.Repeat([]vicinity{{tree: r.tree, found: newSelection(r.numbering)}}, len(counts))
	all := newSelection(r.numbering)
	for _, from := range r.tree.points {
		all.reset(from.node, slices.Max(counts))
		for _, to := range r.tree.points {
			if to.node != from.node {
				all.offer(to.node, squaredLength(to.at[0]-from.at[0], to.at[1]-from.at[1], 0))
			}
		}
		slices.Sort(all.keys)
		for i, count := range counts {
			if got := around[i].found.sort(around[i].nearest(from.node, count)); !slices.Equal(all.keys[:count], got) {
				t.Fatalf("the %d nearest to %d are %x, not %x", count, from.node, all.keys[:count], got)
			}
		}
	}
}
