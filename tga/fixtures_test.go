package tga_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// family is a [vrptest.Family].
type family struct {
	name      string
	tolerance float64
	instance  func(rng *rand.Rand, customers int) *vrp.Instance
}

var families = func() (all []family) {
	for _, f := range vrptest.Families {
		all = append(all, family{f.Name, f.Tolerance, f.Instance})
	}
	return all
}()

var randomSolution = vrptest.RandomSolution

func randomPenalties(rng *rand.Rand) tga.Penalties {
	weight := func() float64 { return []float64{0, 0.5, 1, 3, 40}[rng.IntN(5)] }
	return tga.Penalties{
		Overload: weight(), Lateness: weight(), Overtime: weight(), Overrun: weight(), FeasibleOnly: rng.IntN(4) == 0,
		ExtraStops: weight(), Mismatch: weight(),
	}
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// tester is what a test and a property have in common.
type tester interface {
	require.TestingT
	Cleanup(func())
}

func load(t tester, inst *vrp.Instance, options tga.Options, sol vrp.Solution) *tga.Evaluator {
	ev, err := tga.New(inst, options)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, ev.Close()) })
	require.NoError(t, ev.Load(sol))
	if options.Device != "" && options.Device != tga.Auto {
		require.Equal(t, options.Device, ev.Backend().Device)
	}
	return ev
}

func allOperators(ev *tga.Evaluator) tga.Operator {
	if ev.Standard()&tga.TwoOpt != 0 {
		return ev.Standard() | tga.Reversed | tga.SwapStar
	}
	return ev.Standard() | tga.SwapStar
}

var inGo = tga.Options{Device: tga.Go}

// eachDevice runs a test on every OpenCL device in both shapes.
func eachDevice(t *testing.T, test func(t *testing.T, options tga.Options)) {
	t.Helper()
	cltest.Each(t, func(t *testing.T, index int, _ cl.Device) {
		t.Parallel()
		device := tga.Device(fmt.Sprintf("opencl:%d", index))
		t.Run("cpu shape", func(t *testing.T) { test(t, tga.Options{Device: device, Shape: tga.CPUShape}) })
		t.Run("gpu shape", func(t *testing.T) { test(t, tga.Options{Device: device, Shape: tga.GPUShape}) })
	})
}

func eachFamily(t *testing.T, test func(t *testing.T, f family)) {
	t.Helper()
	for i, f := range families {
		t.Run(f.name, func(t *testing.T) {
			// Between them, these two use every attribute and both shapes.
			quick := map[int]string{0: "cpu_shape", 7: "gpu_shape"}[i]
			onlyInCI(t, strings.Contains(t.Name(), "_shape/") && !strings.Contains(t.Name(), "/"+quick+"/"))
			skipOnSlowCompiler(t, quick)
			test(t, f)
		})
	}
}

var everything = flag.Bool("everything", false, "run every family in both shapes on Rusticl's CPU device too, which takes minutes")

// skipOnSlowCompiler lets only one shape, if any, run there.
func skipOnSlowCompiler(t *testing.T, except string) {
	t.Helper()
	name := t.Name() + "/"
	if !*everything && strings.Contains(name, "/"+slowCompiler+"/") && !strings.Contains(name, "/"+except+"/") && onCPU(t, slowCompiler) {
		t.Skip("this driver takes half a minute to compile each kind of instance; pass -everything to run it")
	}
}

const slowCompiler = "rusticl"

func onCPU(t *testing.T, driver string) bool {
	t.Helper()
	return slices.ContainsFunc(cltest.Devices(t), func(d cl.Device) bool { return cltest.Name(d) == driver && d.Kind == cl.CPU })
}

// onlyInCI skips a slow case unless the variable CI is set.
func onlyInCI(t *testing.T, slow bool) {
	t.Helper()
	if slow && !cltest.InCI() && !*everything {
		t.Skip("each kind of instance takes seconds to compile; set CI to run them all")
	}
}
