package anneal

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func graderOf(tb testing.TB, inst *vrp.Instance) *search.Grader {
	tb.Helper()
	p, err := exact.New(inst)
	require.NoError(tb, err)
	return search.NewGrader(p)
}

func engineOf(tb testing.TB, g *search.Grader, config Config) *Engine {
	tb.Helper()
	config.Threads = 2
	e, err := New(tb.Context(), g, config)
	require.NoError(tb, err)
	tb.Cleanup(func() { require.NoError(tb, e.Close()) })
	return e
}

func on(index int, shape Shape) Config {
	return Config{Policy: &autobackend.Policy{Device: device.Name(index), Threads: 2}, Shape: shape}
}

// emptyJob starts with the started routes alone, and is warm.
func emptyJob(g *search.Grader, seed uint64, iterations int) Job {
	var started vrp.Solution
	for kind, v := range g.Instance.Fleet {
		started.Routes = append(started.Routes, vrp.Route{Type: kind, Visits: v.StartedVisits()})
	}
	plan := g.PlanOf(started)
	trip, _ := g.Judge(0, []int32{g.First})
	return Job{
		Part: search.Part{Plan: plan, Spare: plan.Spare(g.Fleet())}, Seed: seed, Iterations: iterations, Width: min(24, iterations/2),
		Hot: min(trip/8, 1<<48), Cold: min(trip/100, 1<<48), Hard: g.Steep, Collect: true,
	}
}

// variedJobs use every field of a job. The later ones start where the first ends in Go.
func variedJobs(tb testing.TB, g *search.Grader, iterations int) []Job {
	tb.Helper()
	first := emptyJob(g, 1, iterations)
	later := first
	later.Plan = engineOf(tb, g, Config{}).Worker(0).Run(first, func() bool { return false }).Last
	later.Spare = later.Plan.Spare(g.Fleet())

	overloaded, relaxed, fitting := later, later, first
	overloaded.Seed, relaxed.Seed, fitting.Seed = 2, 3, 4
	overloaded.Soft.Of[exact.Overload], overloaded.Hard.Of[exact.Overload] = g.Steep.Of[exact.Overload]/2000+1, 0
	rng := rand.New(rand.NewPCG(1, 2))
	for range len(later.Routes) + 1 {
		overloaded.OverloadWeights = append(overloaded.OverloadWeights, overloaded.Soft.Of[exact.Overload]*(1+rng.Int64N(4)))
	}
	relaxed.Soft, relaxed.Hard, relaxed.KeepServed = g.Weights(g.NaturalPenalties().Times(0.1)), exact.Weights{}, true
	fitting.Surcharges, fitting.Growth, fitting.Scatter, fitting.UntilFeasible = make([]int64, g.Nodes), first.Cold+1, true, true
	return []Job{first, overloaded, relaxed, fitting}
}

// run leaves the jobs as they were, and returns their surcharges with their results.
func run(tb testing.TB, e *Engine, jobs []Job) (results []Result, surcharges [][]int64, err error) {
	tb.Helper()
	jobs = append([]Job(nil), jobs...)
	for i := range jobs {
		jobs[i].Surcharges = append([]int64(nil), jobs[i].Surcharges...)
		surcharges = append(surcharges, jobs[i].Surcharges)
	}
	results, err = e.Run(tb.Context(), &search.Budget{Limit: 1}, jobs)
	return results, surcharges, err
}
