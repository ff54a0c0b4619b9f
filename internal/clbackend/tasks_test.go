package clbackend

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func TestHalfOfAGPUsLanesAreUseful(t *testing.T) {
	const customers = 600
	for _, stops := range []int{4, 50} {
		for _, neighbors := range []int{0, 20} {
			inst, err := vrpgen.Generate(vrpgen.Options{Customers: customers, Seed: 1})
			require.NoError(t, err)
			var all []int
			for customer := 1; customer <= customers; customer++ {
				all, inst.Nodes[customer].Delivery = append(all, customer), 1
			}
			inst.Fleet[0].Capacity = float64(stops + 1)
			var sol vrp.Solution
			for visits := range slices.Chunk(all, stops) {
				sol.Routes = append(sol.Routes, vrp.Route{Visits: visits})
			}
			p, err := exact.New(inst)
			require.NoError(t, err)
			b, err := New(p, Config{Device: cltest.Devices(t)[0], Shape: kernels.GPUShape(), Members: 1})
			require.NoError(t, err)
			r := rig{tensor.NewEngine(p, 1, b), b, tensor.NewState(p, 0, exact.Weights{Strict: true})}
			if r.state.Load(sol); neighbors > 0 {
				lists, err := p.Neighbors(t.Context(), neighbors, 1)
				require.NoError(t, err)
				r.Extraction, r.Edges = tensor.EdgeBased, tensor.NewEdges(lists)
			}
			for range 40 {
				r.state.Apply(r.best(t, standard).Key)
			}
			use, rows := b.LaneUse()
			if neighbors > 0 {
				use = rows
			}
			t.Logf("%d stops, %d neighbours: tiles or edges %+v, rows %+v", stops, neighbors, use, rows)
			require.Greater(t, 2*use.Useful, use.Launched)
			require.LessOrEqual(t, use.Useful, use.Launched)
			require.NoError(t, b.Close())
		}
	}
}
