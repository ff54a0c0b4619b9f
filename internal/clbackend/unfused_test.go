package clbackend

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
)

func TestUnfusedStepsFindTheSameMove(t *testing.T) {
	cltest.Slow(t, "only a benchmark uses these kernels")
	for _, neighbors := range []int{0, 6} {
		r := newRig(t, cltest.Devices(t)[0], 90, neighbors)
		r.Backend = gobackend.New(1)
		for range 5 {
			want := r.best(t, between)
			got, times, err := r.device.Unfused(r.state, between, r.Edges)
			require.NoError(t, err)
			require.Equal(t, want, got)
			require.Positive(t, min(times.Extraction, times.Concatenation, times.Differencing, times.Evaluation))
			r.state.Apply(want.Key)
		}
	}
}
