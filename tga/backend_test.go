package tga_test

import (
	"os"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

const firstDevice tga.Device = "opencl:0"

func eagerAuto(t *testing.T) {
	t.Helper()
	autobackend.Eager.Store(true)
	t.Cleanup(func() { autobackend.Eager.Store(false) })
}

func TestAutoLeavesSmallWorkInGo(t *testing.T) {
	rng := seeded(12)
	inst := families[0].instance(rng, 40)
	before := cl.BuffersAllocated()
	ev := load(t, inst, tga.Options{}, randomSolution(rng, inst, 5))
	require.NoError(t, errorOf(ev.Descend(background, tga.Descent{})))
	require.Equal(t, tga.Go, ev.Backend().Device)
	require.Contains(t, ev.Backend().Reason, "too small")
	require.Equal(t, before, cl.BuffersAllocated())
}

func TestWithoutAPlatformAutoFallsBackAndOpenCLFails(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux's loader can be told to find no platform")
	}
	if !cltest.IsRerun() {
		output, err := cltest.Rerun(t, t.Name(), "OCL_ICD_VENDORS="+t.TempDir(), "OCL_ICD_FILENAMES=")
		require.NoError(t, err, output)
		return
	}
	require.NotEmpty(t, os.Getenv("OCL_ICD_VENDORS"))
	eagerAuto(t)
	rng := seeded(12)
	inst := families[0].instance(rng, 10)
	_, unavailable := tga.New(inst, tga.Options{Device: tga.OpenCL})
	require.ErrorIs(t, unavailable, tga.ErrNoOpenCL)

	ev := load(t, inst, tga.Options{}, randomSolution(rng, inst, 5))
	require.NoError(t, errorOf(ev.Descend(background, tga.Descent{})))
	require.Equal(t, tga.Backend{Device: tga.Go, Reason: unavailable.Error()}, ev.Backend())
}

// eachFault fails early and later calls of every kind, the build of a kernel that is needed late among them.
func eachFault(t *testing.T, test func(t *testing.T)) {
	t.Helper()
	cltest.Devices(t)
	for _, kind := range cl.CallKinds() {
		t.Run(kind.String(), func(t *testing.T) {
			for _, nth := range map[bool][]int{true: {2}, false: {2, 5, 6}}[kind == cl.Builds] {
				if kind == cl.Builds {
					clbackend.ForgetPrograms()
				}
				fault := cl.InjectFault(kind, nth)
				test(t)
				require.True(t, fault.Fired(), "call %d", nth)
				fault.Clear()
			}
		})
	}
}

// descentInGo returns an instance, a start, and the routes that a descent with no fault ends in.
func descentInGo(t *testing.T) (*vrp.Instance, vrp.Solution, []vrp.Route) {
	t.Helper()
	rng := seeded(13)
	inst := families[0].instance(rng, 30)
	sol := randomSolution(rng, inst, 5)
	ev := load(t, inst, inGo, sol)
	require.NoError(t, errorOf(ev.Descend(background, tga.Descent{})))
	return inst, sol, ev.Routes()
}

func TestAutoCarriesOnAfterAFault(t *testing.T) {
	eagerAuto(t)
	inst, sol, want := descentInGo(t)
	eachFault(t, func(t *testing.T) {
		ev := load(t, inst, tga.Options{}, sol)
		require.NoError(t, errorOf(ev.Descend(background, tga.Descent{})))
		require.Equal(t, want, ev.Routes())
		require.Equal(t, tga.Go, ev.Backend().Device)
		require.ErrorIs(t, ev.Backend().Fault, tga.ErrDevice)
		require.Zero(t, cl.Live().Buffers)
	})
}

func TestAnExplicitDeviceReturnsItsFaultAndLosesNothing(t *testing.T) {
	inst, sol, want := descentInGo(t)
	eachFault(t, func(t *testing.T) {
		ev, err := tga.New(inst, tga.Options{Device: firstDevice})
		if err == nil {
			require.NoError(t, ev.Load(sol))
			_, err = ev.Descend(background, tga.Descent{})
			require.NoError(t, errorOf(ev.Descend(background, tga.Descent{})))
			require.Equal(t, want, ev.Routes())
			require.NoError(t, ev.Close())
		}
		require.ErrorIs(t, err, tga.ErrDevice)
		require.Zero(t, cl.Live().Buffers)
	})
}

func TestAThousandCyclesLeakNothing(t *testing.T) {
	cltest.Devices(t)
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	rng := seeded(14)
	inst := families[0].instance(rng, 6)
	sol := randomSolution(rng, inst, 3)
	var settled cl.Objects
	for cycle := range 1000 {
		ev, err := tga.New(inst, tga.Options{Device: firstDevice})
		require.NoError(t, err)
		require.NoError(t, ev.Load(sol))
		require.NoError(t, errorOf(ev.Descend(background, tga.Descent{MaxMoves: 1})))
		require.NoError(t, ev.Close())
		if cycle == 0 {
			settled = cl.Live()
		}
	}
	require.Equal(t, cl.Objects{Programs: settled.Programs}, cl.Live())
}
