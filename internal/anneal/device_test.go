package anneal

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

var shapes = map[string]Shape{"CPU shape": CPUShape, "GPU shape": GPUShape}

func requireParity(t *testing.T, g *search.Grader, config Config, iterations int) {
	t.Helper()
	jobs := variedJobs(t, g, iterations)
	want, wantSurcharges, err := run(t, engineOf(t, g, Config{}), jobs)
	require.NoError(t, err)
	e := engineOf(t, g, config)
	got, gotSurcharges, err := run(t, e, jobs)
	require.NoError(t, err)
	require.NotNil(t, e.last, "Go ran the batch")
	require.Equal(t, want, got)
	require.Equal(t, wantSurcharges, gotSurcharges)
}

// wanted says which families a driver compiles, since each takes seconds on a CPU. A GPU takes them all.
func wanted(d cl.Device, shape Shape, family string) bool {
	switch {
	case d.Kind != cl.CPU:
		return true
	case !cltest.InCI():
		return cltest.Name(d) == "pocl" && shape == CPUShape && family == "cvrp with ties"
	case cltest.Name(d) == "pocl" && shape == CPUShape:
		return true
	case cltest.Name(d) == "rusticl" && shape == CPUShape:
		return family == "cvrp with ties" // the vectors of others take it minutes
	}
	return slices.Contains([]string{"cvrp with ties", "every rule"}, family)
}

func TestParityOfRounds(t *testing.T) {
	cltest.Each(t, func(t *testing.T, index int, d cl.Device) {
		for name, shape := range shapes {
			for _, family := range vrptest.Families {
				t.Run(name+"/"+family.Name, func(t *testing.T) {
					if !wanted(d, shape, family.Name) {
						t.Skip("compiling this for a CPU takes long; set CI to run more")
					}
					for seed := range uint64(2) {
						requireParity(t, graderOf(t, instanceOf(family, seed, 60)), on(index, shape), 600)
					}
				})
			}
		}
	})
}

// Beyond 2,048 nodes legs come from coordinates, and a job freezes parts of routes.
func TestParityAtScale(t *testing.T) {
	cltest.Devices(t)
	if !cltest.InCI() {
		t.Skip("set CI to compile these kernels too")
	}
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: vrpgen.VRPTW, Customers: 2200, Seed: 1})
	require.NoError(t, err)
	requireParity(t, graderOf(t, inst), on(0, 0), 3000)
}

func TestOclgrindFindsNothing(t *testing.T) {
	if !cltest.InCI() {
		t.Skip("set CI to run the simulator")
	}
	if cltest.Oclgrind(t, t.Name()); !cltest.UnderOclgrind() {
		return
	}
	for _, family := range vrptest.Families {
		if family.Name == "cvrp with ties" || family.Name == "every rule" {
			// The simulator takes seconds for each proposal of a whole group.
			g := graderOf(t, instanceOf(family, 1, 14))
			requireParity(t, g, on(0, CPUShape), 30)
			requireParity(t, g, on(0, GPUShape), 8)
		}
	}
}

// eachShape runs a test on the first device, in the shapes whose kernels other tests compile too.
func eachShape(t *testing.T, test func(t *testing.T, g *search.Grader, shape Shape)) {
	t.Helper()
	first, family := cltest.Devices(t)[0], vrptest.Families[0]
	for name, shape := range shapes {
		if wanted(first, shape, family.Name) {
			t.Run(name, func(t *testing.T) { test(t, graderOf(t, instanceOf(family, 1, 30)), shape) })
		}
	}
}

func TestALostCommandGivesTheRightRoutesOrAnError(t *testing.T) {
	eachShape(t, func(t *testing.T, g *search.Grader, shape Shape) {
		jobs := variedJobs(t, g, 40)[:2]
		want, _, err := run(t, engineOf(t, g, Config{}), jobs)
		require.NoError(t, err)
		for _, kind := range cl.Droppable() {
			failures := 0
			for nth, fired := 1, true; fired; nth++ {
				e := engineOf(t, g, on(0, shape))
				fault := cl.Drop(kind, nth)
				// The second batch meets what the first has left on the device.
				for range 2 {
					if got, _, err := run(t, e, jobs); err != nil {
						require.ErrorIs(t, err, device.ErrDevice)
						failures++
					} else {
						require.Equal(t, want, got, "%v %d", kind, nth)
					}
				}
				fault.Clear()
				fired = fault.Fired()
				require.NoError(t, e.Close())
			}
			require.Positive(t, failures, kind)
		}
	})
}

func TestAFaultUnderAutoChangesNoRoute(t *testing.T) {
	eachShape(t, func(t *testing.T, g *search.Grader, shape Shape) {
		jobs := variedJobs(t, g, 40)
		want, wantSurcharges, err := run(t, engineOf(t, g, Config{}), jobs)
		require.NoError(t, err)
		first := func() ([]cl.Device, error) { return cltest.Devices(t)[:1], nil }
		for _, kind := range []cl.CallKind{cl.Allocations, cl.Launches, cl.Writes, cl.Reads, cl.Waits} {
			for nth, fired := 1, true; fired; nth += 1 + nth/8 {
				e := engineOf(t, g, Config{Policy: &autobackend.Policy{Threads: 2, Eager: true, Candidates: first}, Shape: shape})
				fault := cl.InjectFault(kind, nth)
				got, gotSurcharges, err := run(t, e, jobs)
				fault.Clear()
				fired = fault.Fired()
				require.NoError(t, err)
				require.Equal(t, want, got)
				require.Equal(t, wantSurcharges, gotSurcharges)
				require.Equal(t, fired, e.Choice().Fault != nil, "%v %d", kind, nth)
				require.Equal(t, fired, e.last == nil)
				require.NoError(t, e.Close())
				require.Zero(t, cl.Live().Buffers)
			}
		}
	})
}

func TestTheHostWaitsAtMostOnceIn32Rounds(t *testing.T) {
	eachShape(t, func(t *testing.T, g *search.Grader, shape Shape) {
		e, jobs := engineOf(t, g, on(0, shape)), []Job{emptyJob(g, 1, 3000)}
		_, _, err := run(t, e, jobs)
		require.NoError(t, err)
		before := e.last.Queue.Counters().Waits
		_, _, err = run(t, e, jobs)
		require.NoError(t, err)
		require.Greater(t, e.last.roundsMade(), int64(4*fewestRounds))
		require.LessOrEqual(t, e.last.Queue.Counters().Waits-before, e.last.roundsMade()/fewestRounds+1)
	})
}
