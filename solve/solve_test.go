package solve_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func generate(t testing.TB, problem vrpgen.Problem, customers int) *vrp.Instance {
	t.Helper()
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: customers, Seed: 1})
	require.NoError(t, err)
	return inst
}

// eachAlgorithm runs a test with a small budget for each solver.
func eachAlgorithm(t *testing.T, test func(t *testing.T, opts solve.Options)) {
	t.Helper()
	for _, opts := range []solve.Options{
		{Algorithm: solve.Annealing, Iterations: 4000, Threads: 2, Device: tga.Go},
		{Algorithm: solve.Memetic, Iterations: 12, Population: 3, Threads: 2, Device: tga.Go},
	} {
		t.Run(string(opts.Algorithm), func(t *testing.T) { test(t, opts) })
	}
}

// checked solves, and has the checker confirm the report.
func checked(ctx context.Context, t *testing.T, inst *vrp.Instance, opts solve.Options) solve.Result {
	t.Helper()
	res, err := solve.Solve(ctx, inst, opts)
	require.NoError(t, err)
	report, err := vrp.Check(inst, res.Solution)
	require.NoError(t, err)
	require.Equal(t, report, res.Report)
	return res
}

func feasible(t *testing.T, inst *vrp.Instance, opts solve.Options) solve.Result {
	t.Helper()
	res := checked(t.Context(), t, inst, opts)
	require.Empty(t, res.Report.Violations)
	return res
}

func TestTheSameSeedGivesTheSameRoutesOnParallelWorkers(t *testing.T) {
	inst := generate(t, vrpgen.VRPTW, 150)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		opts.Threads, opts.Iterations, opts.Neighbors = 5, opts.Iterations/4, 10
		first := feasible(t, inst, opts)
		require.Equal(t, solve.StopIterations, first.Stop)
		require.Equal(t, opts.Iterations, first.Iterations)

		// Neither a time limit that is not reached nor a slow caller may steer the search.
		opts.TimeLimit, opts.Progress = time.Hour, func(solve.Progress) { time.Sleep(time.Millisecond) }
		require.Equal(t, first.Solution, feasible(t, inst, opts).Solution)
		opts.Seed++
		require.NotEqual(t, first.Solution, feasible(t, inst, opts).Solution)
	})
}

// The cost is pinned so that any machine on which a decision differs fails here.
func TestDivesOnParallelWorkersRepeatOnEveryMachine(t *testing.T) {
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: vrpgen.VRPTW, Customers: 120, RouteLength: 5, Seed: 1})
	require.NoError(t, err)
	res := feasible(t, inst, solve.Options{Iterations: 125_000, Threads: 3, Seed: 1})
	require.Equal(t, 125_000, res.Iterations)
	require.InDelta(t, 23888.2, res.Report.Cost, 1e-6)
}

func TestMoreIterationsGiveBetterRoutes(t *testing.T) {
	for _, problem := range []vrpgen.Problem{vrpgen.CVRP, vrpgen.VRPTW, vrpgen.VRPSPDTW} {
		inst := generate(t, problem, 100)
		eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
			opts.Neighbors = 8
			brief := opts
			brief.Iterations, opts.Iterations = 1, 4*opts.Iterations
			require.Less(t, feasible(t, inst, opts).Report.Cost, feasible(t, inst, brief).Report.Cost, problem)
		})
	}
}

func TestWithNoLimitItStopsByItself(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		res := feasible(t, generate(t, vrpgen.CVRP, 10), solve.Options{Algorithm: opts.Algorithm})
		require.Contains(t, []solve.Stop{solve.StopIterations, solve.StopStagnation}, res.Stop)
	})
}

func TestTheTimeLimitEndsTheSearchWithEveryoneServed(t *testing.T) {
	for _, customers := range []int{50, 5000} {
		inst := generate(t, vrpgen.VRPTW, customers)
		eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
			for _, limit := range []time.Duration{time.Nanosecond, 60 * time.Millisecond} {
				opts.Iterations, opts.TimeLimit = 0, limit
				require.Equal(t, solve.StopTime, feasible(t, inst, opts).Stop)
			}
		})
	}
}

func TestCancellingReturnsTheBestSoFar(t *testing.T) {
	inst := generate(t, vrpgen.CVRP, 60)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		ctx, cancel := context.WithCancel(t.Context())
		var seen []solve.Progress
		opts.Iterations, opts.Progress = math.MaxInt32, func(p solve.Progress) {
			if seen = append(seen, p); len(seen) == 4 {
				cancel()
			}
		}
		res := checked(ctx, t, inst, opts)
		require.Equal(t, solve.StopCanceled, res.Stop)
		require.True(t, res.Report.Feasible())
		for i := 1; i < len(seen); i++ {
			require.LessOrEqual(t, seen[i].Cost, seen[i-1].Cost)
			require.GreaterOrEqual(t, seen[i].Done, seen[i-1].Done)
		}
		require.Equal(t, solve.Progress{
			Elapsed: res.Elapsed, Iterations: res.Iterations, Done: 1, Cost: res.Report.Cost, Vehicles: res.Report.Vehicles, Feasible: true,
		}, seen[len(seen)-1])

		res = checked(ctx, t, inst, opts)
		require.Equal(t, solve.StopCanceled, res.Stop)
		require.True(t, res.Report.Feasible(), "cancelled before the start")
	})
}

func TestProgressHandsOverTheBestRoutes(t *testing.T) {
	inst := generate(t, vrpgen.VRPTW, 60)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		want, calls := feasible(t, inst, opts), 0
		opts.ProgressRoutes, opts.Progress = true, func(p solve.Progress) {
			report, err := vrp.Check(inst, *p.Solution)
			require.NoError(t, err)
			require.InDelta(t, p.Cost, report.Cost, 1e-6)
			require.True(t, report.Feasible())
			clear(p.Solution.Routes[0].Visits)
			calls++
		}
		require.Equal(t, want.Solution, feasible(t, inst, opts).Solution, "the routes are the caller's to change")
		require.GreaterOrEqual(t, calls, 2)
	})
}

func TestAWarmStartNeverEndsWorse(t *testing.T) {
	inst := generate(t, vrpgen.VRPSPDTW, 80)
	good := feasible(t, inst, solve.Options{Iterations: 20_000})
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		initial := good.Solution.Clone()
		opts.Initial, opts.Iterations = &initial, opts.Iterations/10
		require.LessOrEqual(t, feasible(t, inst, opts).Report.Cost, good.Report.Cost)
		require.Equal(t, good.Solution, initial)
	})
}

func TestABrokenWarmStartIsRepaired(t *testing.T) {
	inst := generate(t, vrpgen.VRPTW, 120)
	inst.Fleet[0].Count = 25
	var oneRoute vrp.Route
	var singles []vrp.Route
	for customer := 1; customer < len(inst.Nodes); customer++ {
		oneRoute.Visits, singles = append(oneRoute.Visits, customer), append(singles, vrp.Route{Visits: []int{customer}})
	}
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		opts.Iterations /= 4
		for _, routes := range [][]vrp.Route{nil, {oneRoute}, singles, singles[:7]} {
			opts.Initial = &vrp.Solution{Routes: routes}
			feasible(t, inst, opts)
		}
		opts.Initial = &vrp.Solution{Routes: []vrp.Route{{Visits: []int{3, 3}}}}
		_, err := solve.Solve(t.Context(), inst, opts)
		require.ErrorIs(t, err, vrp.ErrInvalidSolution)
	})
}

func TestDegenerateInstances(t *testing.T) {
	fleet := []vrp.VehicleType{{Capacity: 3}}
	withDepot := func(customer vrp.Node, count int) *vrp.Instance {
		return &vrp.Instance{Nodes: append([]vrp.Node{{}}, slices.Repeat([]vrp.Node{customer}, count)...), Fleet: fleet}
	}
	for name, c := range map[string]struct {
		inst *vrp.Instance
		cost float64
	}{
		"no customer":         {withDepot(vrp.Node{}, 0), 0},
		"one customer":        {withDepot(vrp.Node{X: 5, Delivery: 3}, 1), 10},
		"all at the depot":    {withDepot(vrp.Node{Delivery: 1}, 20), 0},
		"identical locations": {withDepot(vrp.Node{X: 5, Delivery: 1}, 21), 70},
		"zero demands":        {withDepot(vrp.Node{X: 5}, 20), 10},
		"a vehicle each":      {withDepot(vrp.Node{X: 5, Delivery: 2}, 6), 60},
	} {
		t.Run(name, func(t *testing.T) {
			eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
				require.InDelta(t, c.cost, feasible(t, c.inst, opts).Report.Cost, 1e-9)
			})
		})
	}
}

func TestConcurrentCallsAgreeAndLeaveNoGoroutine(t *testing.T) {
	inst := generate(t, vrpgen.CVRP, 40)
	eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
		defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
		opts.Iterations /= 4
		want := feasible(t, inst, opts)
		results, errs := make([]solve.Result, 4), make([]error, 4)
		var calls sync.WaitGroup
		for i := range results {
			calls.Add(1)
			go func() {
				defer calls.Done()
				results[i], errs[i] = solve.Solve(t.Context(), inst, opts)
			}()
		}
		calls.Wait()
		for i, res := range results {
			require.NoError(t, errs[i])
			require.Equal(t, want.Solution, res.Solution)
		}
	})
}

func TestBadInputIsNamed(t *testing.T) {
	inst := generate(t, vrpgen.CVRP, 5)
	for _, opts := range []solve.Options{
		{Algorithm: "tabu"}, {TimeLimit: -1}, {Iterations: -1}, {Threads: -1}, {Neighbors: -1}, {Stagnation: 5},
		{Algorithm: solve.Memetic, Population: 1},
	} {
		_, err := solve.Solve(t.Context(), inst, opts)
		require.ErrorIs(t, err, solve.ErrInvalidOptions, "%+v", opts)
	}
	_, err := solve.Solve(t.Context(), inst, solve.Options{Device: "abacus"})
	require.ErrorIs(t, err, tga.ErrInvalidArgument)
	for _, bad := range []*vrp.Instance{nil, {}} {
		_, err = solve.Solve(t.Context(), bad, solve.Options{})
		require.ErrorIs(t, err, vrp.ErrInvalidInstance)
	}
}

func TestMemeticStopsOnStagnation(t *testing.T) {
	res := feasible(t, generate(t, vrpgen.CVRP, 12), solve.Options{Algorithm: solve.Memetic, Stagnation: 7, Population: 4})
	require.Equal(t, solve.StopStagnation, res.Stop)
	require.GreaterOrEqual(t, res.Iterations, 7)
}

func BenchmarkAnnealing(b *testing.B) {
	for _, problem := range []vrpgen.Problem{vrpgen.CVRP, vrpgen.VRPTW, vrpgen.VRPSPDTW} {
		inst := generate(b, problem, 1000)
		b.Run(string(problem), func(b *testing.B) {
			_, err := solve.Solve(b.Context(), inst, solve.Options{Iterations: b.N, Threads: 1, Device: tga.Go})
			require.NoError(b, err)
		})
	}
}

// BenchmarkTimeLimit reports how far a call runs past limits that end in each phase of the start.
func BenchmarkTimeLimit(b *testing.B) {
	for _, customers := range []int{1000, 30_000} {
		inst := generate(b, vrpgen.VRPTW, customers)
		b.Run(fmt.Sprint(customers), func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				for limit := 10 * time.Millisecond; limit < 3*time.Second; limit *= 3 {
					res, err := solve.Solve(b.Context(), inst, solve.Options{TimeLimit: limit})
					require.NoError(b, err)
					worst = max(worst, res.Elapsed-limit)
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "ms-late")
		})
	}
}
