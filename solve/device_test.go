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

// Package anneal shows that all devices and shapes agree, so the first stands for the rest.
func TestParityOfRoutesOnADevice(t *testing.T) {
	cltest.Devices(t)
	inst := generate(t, vrpgen.CVRP, 300)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		opts.Neighbors = 8
		want := feasible(t, inst, opts)
		opts.Device = "opencl:0"
		before := cl.TrafficSoFar().Launches
		got := feasible(t, inst, opts)
		require.Greater(t, cl.TrafficSoFar().Launches, before+10, "the device did next to nothing")
		require.Equal(t, opts.Device, got.Backend.Device)
		require.Equal(t, want.Solution, got.Solution)
		require.Zero(t, cl.Live().Buffers)
	})
}

// Packages anneal and tga test that Auto carries on after a fault.
func TestAFaultOfANamedDeviceComesWithTheBestSoFar(t *testing.T) {
	cltest.Devices(t)
	inst := generate(t, vrpgen.CVRP, 30)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		opts.Neighbors, opts.Device = 8, tga.OpenCL
		for _, kind := range cl.CallKinds() {
			nth := 2
			if kind == cl.Builds {
				nth = 1
				device.ForgetPrograms()
			}
			fault := cl.InjectFault(kind, nth)
			res, err := solve.Solve(t.Context(), inst, opts)
			fault.Clear()
			require.True(t, fault.Fired(), kind)
			require.ErrorIs(t, err, tga.ErrDevice, kind)
			require.Equal(t, solve.StopFault, res.Stop, kind)
			require.True(t, res.Report.Feasible(), kind)
			require.Zero(t, cl.Live().Buffers, kind)
		}
	})
}

func TestAMissingDeviceIsAnErrorEvenIfNothingNeedsIt(t *testing.T) {
	_, err := solve.Solve(t.Context(), generate(t, vrpgen.CVRP, 3), solve.Options{Device: "opencl:999"})
	require.ErrorIs(t, err, tga.ErrNoOpenCL)
}
