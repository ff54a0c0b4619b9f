package tga_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// family makes random instances that all compile to the same kernels.
type family struct {
	name  string
	build func(b builder)
	// tolerance is how far a score may lie from the checker's, relative to its size.
	tolerance float64
}

var families = []family{
	{"cvrp with ties", func(b builder) { b.Rounding = vrp.Nearest; b.crowd(6); b.Fleet[0].FixedCost = 3 }, 1e-12},
	{"vrptw", func(b builder) { b.Rounding = vrp.Trunc1; b.windows(1); b.Fleet[0].Count = 1 + b.Customers()/3 }, 1e-9},
	{"asymmetric vrpspdtw", func(b builder) {
		b.Distances, b.Durations = b.matrix(1, false), b.matrix(0.5, false)
		b.Fleet[0].FixedCost, b.Fleet[0].DistanceCost = 3, 0.014
		b.windows(1)
		b.pickups()
	}, 1e-9},
	{"64 bits", func(b builder) { b.Distances = b.matrix(1e9, false); b.windows(1e9) }, 1e-9},
	{"mixed fleet", func(b builder) { b.Rounding = vrp.Floor; b.windows(1); b.pickups(); b.mixFleet(true) }, 1e-9},
	{"reversible fleet with missing roads", func(b builder) { b.Distances = b.matrix(1, true); b.mixFleet(false); b.closeRoads() }, 1e-9},
	{"unrounded", func(b builder) { b.Speed = 1.5; b.windows(1); b.pickups() }, 1e-3},
}

type builder struct {
	*vrp.Instance
	*rand.Rand
}

func (f family) instance(rng *rand.Rand, customers int) *vrp.Instance {
	const depots = 2
	b := builder{&vrp.Instance{Depots: depots, Nodes: make([]vrp.Node, depots+customers), Fleet: []vrp.VehicleType{{Capacity: 25}}}, rng}
	b.crowd(70)
	for i := depots; i < len(b.Nodes); i++ {
		b.Nodes[i].Delivery = b.whole(10)
	}
	f.build(b)
	return b.Instance
}

func (b builder) whole(below int) float64 { return float64(b.IntN(below)) }

func (b builder) crowd(side int) {
	for i := range b.Nodes {
		b.Nodes[i].X, b.Nodes[i].Y = b.whole(side), b.whole(side)
	}
}

// matrix ignores the triangle inequality.
func (b builder) matrix(unit float64, symmetric bool) [][]float64 {
	matrix := make([][]float64, len(b.Nodes))
	for i := range matrix {
		for j := range b.Nodes {
			if matrix[i] = append(matrix[i], unit*b.whole(100)); symmetric && j < i {
				matrix[i][j] = matrix[j][i]
			}
		}
	}
	return matrix
}

func (b builder) windows(unit float64) {
	b.Nodes[0].Window, b.Nodes[0].Service = &vrp.Window{Earliest: 5 * unit, Latest: 700 * unit}, 2*unit
	for i := b.Depots; i < len(b.Nodes); i++ {
		opens := b.whole(300)
		b.Nodes[i].Service = unit * b.whole(12)
		b.Nodes[i].Window = &vrp.Window{Earliest: unit * opens, Latest: unit * max(opens+b.whole(250), 130)}
	}
}

func (b builder) pickups() {
	for i := b.Depots; i < len(b.Nodes); i++ {
		b.Nodes[i].Pickup = 0.25 + b.whole(40)/4
	}
}

func (b builder) mixFleet(timed bool) {
	other := 1
	b.Fleet = []vrp.VehicleType{
		{Capacity: 25, FixedCost: 20, MaxDistance: 260},
		{Capacity: 40, FixedCost: 35, DistanceCost: 1.5, Count: 2, Depot: 1, MaxWork: 150},
		{Capacity: 12, Count: 1, EndDepot: &other},
		{Capacity: 20, Count: 2, DistanceCost: 0.5, Open: true, MaxDistance: 90},
	}
	if timed {
		b.Fleet[1].MaxDuration, b.Fleet[3].MaxDuration = 220, 160
		b.Fleet[2].Shift, b.Fleet[3].Shift = &vrp.Window{Earliest: 40, Latest: 400}, &vrp.Window{Latest: 300}
	}
}

func (b builder) closeRoads() {
	for i := b.Depots + 1; i < len(b.Nodes); i += 2 {
		j := 1 + b.IntN(i-1)
		b.Distances[i][j], b.Distances[j][i] = math.Inf(1), math.Inf(1)
	}
}

// randomSolution keeps to the fleet and to nothing else. It has routes of one
// stop up to longest.
func randomSolution(rng *rand.Rand, inst *vrp.Instance, longest int) vrp.Solution {
	var sol vrp.Solution
	used := make([]int, len(inst.Fleet))
	for order := rng.Perm(inst.Customers()); len(order) > 0; {
		r, t := len(sol.Routes), rng.IntN(len(inst.Fleet))
		if used[t]++; r > 0 && inst.Fleet[t].Count > 0 && used[t] > inst.Fleet[t].Count {
			r = rng.IntN(r)
		} else {
			sol.Routes = append(sol.Routes, vrp.Route{Type: t})
		}
		length := min(1+rng.IntN(longest), len(order))
		for _, i := range order[:length] {
			sol.Routes[r].Visits = append(sol.Routes[r].Visits, inst.FirstCustomer()+i)
		}
		order = order[length:]
	}
	return sol
}

func randomPenalties(rng *rand.Rand) tga.Penalties {
	weight := func() float64 { return []float64{0, 0.5, 1, 3, 40}[rng.IntN(5)] }
	return tga.Penalties{Overload: weight(), Lateness: weight(), Overtime: weight(), Overrun: weight(), FeasibleOnly: rng.IntN(4) == 0}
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
			skipOnSlowCompiler(t, map[int]string{0: "cpu_shape", 2: "gpu_shape"}[i])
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
