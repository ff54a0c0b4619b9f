package clbackend

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
)

func TestASmallDeviceIsRespected(t *testing.T) {
	d := cltest.Devices(t)[0]
	r := newRig(t, d, 300, 0)
	want := r.best(t, standard)

	d.MaxGroupSize = 24
	small, err := New(r.state.Problem, Config{Device: d, Shape: kernels.GPUShape(), Members: 1})
	require.NoError(t, err)
	defer func() { require.NoError(t, small.Close()) }()
	r.Backend, r.NoCache = small, true
	require.Equal(t, want, r.best(t, standard))

	d.MaxAllocation = 200_000
	_, err = New(r.state.Problem, Config{Device: d, Shape: kernels.GPUShape(), Members: 1})
	require.ErrorIs(t, err, device.ErrTooLarge)
	require.ErrorContains(t, err, "the distances would take 0.3 MB")
	require.ErrorContains(t, err, "Go back end")
}

func TestLongWorkIsSplitIntoLaunches(t *testing.T) {
	r := newRig(t, cltest.Devices(t)[0], 4500, 0)
	got := r.best(t, between)
	require.Greater(t, len(r.device.step.lists[scanTiles].launches), 1)
	r.Backend, r.NoCache = gobackend.New(2), true
	require.Equal(t, r.best(t, between), got)
}
