package solve_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// Package tga shows that all devices agree, so the first stands for the rest.
func TestParityOfRoutesOnADevice(t *testing.T) {
	cltest.Devices(t)
	inst := generate(t, vrpgen.CVRP, 30)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		opts.Neighbors = 8
		want := feasible(t, inst, opts)
		opts.Device = "opencl:0"
		launch := cl.InjectFault(cl.Launches, 1)
		_, err := solve.Solve(t.Context(), inst, opts)
		launch.Clear()
		require.ErrorIs(t, err, tga.ErrDevice, "nothing was launched on the device")

		got := feasible(t, inst, opts)
		require.Equal(t, opts.Device, got.Backend.Device)
		require.Equal(t, want.Solution, got.Solution)
		require.Zero(t, cl.Live().Buffers)
	})
}

// Package tga tests that Auto carries on after a fault.
func TestDeviceFaults(t *testing.T) {
	cltest.Devices(t)
	inst := generate(t, vrpgen.CVRP, 30)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		opts.Neighbors = 8
		failing := func(kind cl.CallKind, nth int, on tga.Device) (solve.Result, error) {
			if opts.Device = on; kind == cl.Builds {
				device.ForgetPrograms()
			}
			fault := cl.InjectFault(kind, nth)
			defer fault.Clear()
			res, err := solve.Solve(t.Context(), inst, opts)
			require.True(t, fault.Fired(), kind)
			require.Zero(t, cl.Live().Buffers, kind)
			return res, err
		}
		for _, kind := range cl.CallKinds() {
			// The first calls may belong to opening the device, when there is no solution yet.
			var res solve.Result
			var err error
			for nth := 2; res.Stop == ""; nth++ {
				res, err = failing(kind, nth, tga.OpenCL)
				require.ErrorIs(t, err, tga.ErrDevice, kind)
			}
			require.Equal(t, solve.StopFault, res.Stop, kind)
			require.True(t, res.Report.Feasible(), kind)
			require.Positive(t, res.Report.Cost, kind)
		}
	})
}
