package clbackend

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// A cached descent moves routes about in the planes until they are full, and packs them again.
func TestRoutesThatMoveInThePlanesGiveTheSameMoves(t *testing.T) {
	device := cltest.Devices(t)[0]
	r, inGo := newRig(t, device, 90, 0), newRig(t, device, 90, 0)
	inGo.Backend = gobackend.New(1)
	planes, scattered, repacked := &r.device.planes[0], 0, 0
	for range 150 {
		before := planes.end
		move := r.best(t, standard)
		require.Equal(t, inGo.best(t, standard), move)
		require.LessOrEqual(t, planes.end, mostSlots(r.state.Problem))
		if planes.end < before {
			repacked++
		} else if !planes.packed {
			scattered++
			require.Less(t, len(r.device.step.placements), 90, "only the changed routes are extracted")
		}
		if move.Score >= 0 {
			break
		}
		r.state.Apply(move.Key)
		inGo.state.Apply(move.Key)
	}
	require.Positive(t, repacked)
	require.Greater(t, scattered, 5*repacked)

	r.NoCache, inGo.NoCache = true, true
	require.Equal(t, inGo.best(t, standard), r.best(t, standard))
	var layout tensor.Layout
	layout.Set(r.state)
	require.Equal(t, layout.Slots(), planes.end, "the whole square needs the routes end to end")
}
