package tga_test

import (
	"fmt"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

const firstDevice tga.Device = "opencl:0"

// loadEager returns an evaluator whose automatic choice gives a device even small work.
func loadEager(t *testing.T, inst *vrp.Instance, sol vrp.Solution) *tga.Evaluator {
	t.Helper()
	ev := load(t, inst, tga.Options{}, sol)
	ev.Policy().Eager, ev.Policy().Candidates = true, cl.Devices
	return ev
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
	rng := seeded(12)
	inst := families[0].instance(rng, 10)
	_, unavailable := tga.New(inst, tga.Options{Device: tga.OpenCL})
	require.ErrorIs(t, unavailable, tga.ErrNoOpenCL)

	_, err := tga.New(inst, tga.Options{Device: tga.OpenCL, OpenInBackground: true})
	require.Equal(t, unavailable, err)

	ev := loadEager(t, inst, randomSolution(rng, inst, 5))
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
					device.ForgetPrograms()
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
	inst, sol, want := descentInGo(t)
	eachFault(t, func(t *testing.T) {
		ev := loadEager(t, inst, sol)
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

// exercise makes each kind of request, and returns all that it is told. It tries again what a device fails.
func exercise(t *testing.T, ev *tga.Evaluator, sol vrp.Solution) (answers []string, faults int) {
	t.Helper()
	ask := func(request func() (any, error)) {
		answer, err := request()
		if err != nil {
			require.ErrorIs(t, err, tga.ErrDevice)
			faults++
			answer, err = request()
		}
		require.NoError(t, err)
		answers = append(answers, fmt.Sprint(answer))
	}
	require.NoError(t, ev.Load(sol))
	for range 3 {
		ask(func() (any, error) {
			move, err := ev.Best(ev.Standard(), tga.SwapStar)
			if err != nil {
				return nil, err
			}
			return move.Score, ev.Apply(move)
		})
	}
	for _, operator := range []tga.Operator{tga.TwoOptStar, tga.TwoOpt} {
		ask(func() (any, error) {
			tensor, err := ev.Scores(operator)
			return tensor.Scores, err
		})
	}
	ask(func() (any, error) {
		_, err := ev.Descend(background, tga.Descent{})
		return ev.Routes(), err
	})
	return answers, faults
}

func TestEveryLostCommandIsSeen(t *testing.T) {
	cltest.Devices(t)
	rng := seeded(13)
	inst := families[0].instance(rng, 12)
	sol := randomSolution(rng, inst, 3)
	for _, neighbors := range []int{0, 4} {
		want, _ := exercise(t, load(t, inst, tga.Options{Device: tga.Go, Neighbors: neighbors}, sol), sol)
		for _, kind := range cl.Droppable() {
			for nth, fired := 1, true; fired; nth++ {
				fault := cl.Drop(kind, nth)
				ev, err := tga.New(inst, tga.Options{Device: firstDevice, Neighbors: neighbors})
				if fired = true; err != nil {
					require.ErrorIs(t, err, device.ErrLost)
					continue
				}
				got, faults := exercise(t, ev, sol)
				require.NoError(t, ev.Close())
				fault.Clear()
				fired = fault.Fired()
				require.Equal(t, want, got, "%v %d", kind, nth)
				require.True(t, fired || (faults == 0 && nth > 8), "%v %d", kind, nth)
			}
		}
	}
}

func TestAutoCarriesOnAfterALostCommand(t *testing.T) {
	cltest.Devices(t)
	rng := seeded(13)
	inst := families[0].instance(rng, 12)
	sol := randomSolution(rng, inst, 3)
	want, _ := exercise(t, load(t, inst, inGo, sol), sol)
	for _, kind := range cl.Droppable() {
		for nth, fired := 1, true; fired; nth += 3 {
			ev, fault := loadEager(t, inst, sol), cl.Drop(kind, nth)
			got, faults := exercise(t, ev, sol)
			fault.Clear()
			fired = fault.Fired()
			require.NoError(t, ev.Close())
			require.Equal(t, want, got, "%v %d", kind, nth)
			require.Zero(t, faults)
		}
	}
}

// With many kinds of plan, so that what is compared is what every back end must find.
func TestAutoAcceptsADeviceThatAgrees(t *testing.T) {
	cltest.Devices(t)
	inst, sol, _ := descentInGo(t)
	for _, options := range []tga.Options{{}, {Neighbors: 5}, {Extraction: tga.RouteBased}} {
		for _, operators := range []tga.Operator{tga.Relocate | tga.Swap, tga.Relocate | tga.SwapStar} {
			ev := load(t, inst, options, sol)
			ev.Policy().Eager, ev.Policy().Candidates = true, cl.Devices
			for range 4 {
				move, err := ev.Best(operators)
				require.NoError(t, err)
				require.NoError(t, ev.Apply(move))
			}
			require.NoError(t, ev.Backend().Fault)
			require.Equal(t, firstDevice, ev.Backend().Device)
		}
	}
}

func TestADeviceOpenedInTheBackgroundChangesNoRoute(t *testing.T) {
	cltest.Devices(t)
	inst, sol, want := descentInGo(t)
	ev := load(t, inst, tga.Options{Device: firstDevice, OpenInBackground: true}, sol)
	require.Equal(t, firstDevice, ev.Backend().Device)
	require.NoError(t, errorOf(ev.Descend(background, tga.Descent{})))
	require.Equal(t, want, ev.Routes())
	require.Equal(t, "as asked", ev.Backend().Reason, "without a deadline the device does all the work")

	// With no time to spare, the device joins in when it is ready.
	ev = load(t, inst, tga.Options{Device: firstDevice, OpenInBackground: true, Deadline: time.Now()}, sol)
	for joined := false; !joined; joined = ev.Backend().Device == firstDevice {
		require.NoError(t, ev.Load(sol))
		require.NoError(t, errorOf(ev.Descend(background, tga.Descent{})))
		require.Equal(t, want, ev.Routes())
	}
	require.Contains(t, ev.Backend().Reason, "Go ran while its kernels compiled")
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
