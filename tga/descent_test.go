package tga_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

var background = context.Background()

// public strips a move of what ties it to its evaluator.
func public(m tga.Move) tga.Move {
	return tga.Move{Operator: m.Operator, From: m.From, To: m.To, Score: m.Score, Cost: m.Cost, Excess: m.Excess}
}

// walk takes best moves, uphill too, and makes the customers of uphill moves tabu.
func walk(t require.TestingT, ev *tga.Evaluator, operators tga.Operator, steps int) []tga.Move {
	var moves []tga.Move
	for range steps {
		move, err := ev.Best(operators)
		require.NoError(t, err)
		if !move.Exists() {
			break
		}
		require.NoError(t, ev.Apply(move))
		if moves = append(moves, public(move)); !move.Improves() {
			require.NoError(t, ev.SetTabu(true, move.Customers()...))
		}
	}
	return moves
}

func requireSameDescent(t require.TestingT, want, got *tga.Evaluator, descent tga.Descent) tga.Stats {
	wantStats, err := want.Descend(background, descent)
	require.NoError(t, err)
	gotStats, err := got.Descend(background, descent)
	require.NoError(t, err)
	require.Equal(t, wantStats, gotStats)
	require.Equal(t, want.Routes(), got.Routes())
	return gotStats
}

// requireSameDescents compares options with one thread of Go, and no cache where that must not matter.
func requireSameDescents(t tester, f family, options tga.Options, customers, steps int) {
	rng := seeded(customers + steps)
	inst := f.instance(rng, customers)
	sol, penalties := randomSolution(rng, inst, 2+rng.IntN(24)), randomPenalties(rng)
	plain := tga.Options{Device: tga.Go, Threads: 1, Neighbors: options.Neighbors, NoCache: true}
	want, got := load(t, inst, plain, sol), load(t, inst, options, sol)
	operators := want.Standard()
	if steps%2 == 1 {
		operators = allOperators(want)
	}
	for _, descent := range []tga.Descent{{ManyMoves: true, MaxMoves: 10 * steps}, {MaxMoves: steps}} {
		if descent.Operators = operators; descent.ManyMoves && strings.Contains(got.Backend().Name, "llvmpipe") {
			continue // Go would descend in its place
		}
		require.NoError(t, want.Load(sol))
		require.NoError(t, got.Load(sol))
		requireSameDescent(t, want, got, descent)
		require.NotContains(t, got.Backend().Reason, "Go has descended")
	}
	for _, ev := range []*tga.Evaluator{want, got} {
		require.NoError(t, ev.Load(sol))
	}
	require.Equal(t, walk(t, want, operators, steps), walk(t, got, operators, steps))
	for _, ev := range []*tga.Evaluator{want, got} {
		require.NoError(t, ev.SetPenalties(penalties))
	}
	require.Equal(t, walk(t, want, operators, steps/4), walk(t, got, operators, steps/4))
}

func TestCacheThreadsAndExtractionChangeNoMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options := rapid.SampledFrom([]tga.Options{{}, {Extraction: tga.RouteBased, NoCache: true}, {Neighbors: 2}, {Neighbors: 9}}).Draw(t, "options")
		options.Device, options.Threads = tga.Go, rapid.IntRange(1, 4).Draw(t, "threads")
		f := families[rapid.IntRange(0, len(families)-1).Draw(t, "family")]
		requireSameDescents(t, f, options, rapid.IntRange(0, 70).Draw(t, "customers"), rapid.IntRange(1, 90).Draw(t, "steps"))
	})
}

func TestParityDescentsAreIdentical(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		eachFamily(t, func(t *testing.T, f family) {
			const untilConverged = 200
			requireSameDescents(t, f, options, 23, untilConverged+1)
			byEdges, uncached := options, options
			byEdges.Neighbors, uncached.NoCache = 6, true
			requireSameDescents(t, f, byEdges, 41, untilConverged)
			requireSameDescents(t, f, uncached, 131, 8)
		})
	})
}

// Beyond 2,048 nodes there is no table, and legs come from a 64-bit integer root.
func TestParityWithoutATable(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		onlyInCI(t, true)
		skipOnSlowCompiler(t, "")
		rng := seeded(5)
		inst := &vrp.Instance{Nodes: make([]vrp.Node, 2100), Fleet: []vrp.VehicleType{{Capacity: 1000, Open: true}}}
		for i := range inst.Nodes {
			inst.Nodes[i] = vrp.Node{X: 900 * rng.Float64(), Y: 900 * rng.Float64(), Delivery: float64(min(i, 1))}
		}
		// One route of 1,000 stops, and short ones.
		sol := randomSolution(rng, inst, 9)
		for len(sol.Routes[0].Visits) < 1000 {
			sol.Routes[0].Visits = append(sol.Routes[0].Visits, sol.Routes[1].Visits...)
			sol.Routes = slices.Delete(sol.Routes, 1, 2)
		}
		options.Neighbors = 5
		want, got := load(t, inst, tga.Options{Device: tga.Go, Neighbors: 5}, sol), load(t, inst, options, sol)
		require.Equal(t, walk(t, want, tga.Relocate&tga.Between, 3), walk(t, got, tga.Relocate&tga.Between, 3))
		require.Equal(t, walk(t, want, tga.TwoOpt, 1), walk(t, got, tga.TwoOpt, 1))
	})
}

func TestFullMaskGivesTheNodeBasedMoves(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		rng := seeded(6)
		inst := f.instance(rng, 30)
		everyone := rng.Perm(len(inst.Nodes))
		sol, full := randomSolution(rng, inst, 7), slices.Repeat([][]int{everyone}, len(inst.Nodes))
		want, got := load(t, inst, inGo, sol), load(t, inst, tga.Options{Device: tga.Go, Edges: full}, sol)
		require.Equal(t, walk(t, want, allOperators(want), 60), walk(t, got, allOperators(got), 60))
	})
}

func TestAnEdgeAdmitsOnlyItsOwnMoves(t *testing.T) {
	inst := families[0].instance(seeded(7), 6)
	inst.Fleet[0].Count = 2
	edges := make([][]int, len(inst.Nodes))
	edges[2], edges[4] = []int{7}, []int{6}
	ev := load(t, inst, tga.Options{Device: tga.Go, Edges: edges}, vrp.Solution{Routes: []vrp.Route{{Visits: []int{2, 3, 4}}, {Visits: []int{5, 6, 7}}}})
	tensor, err := ev.Scores(tga.Relocate1 & tga.Between)
	require.NoError(t, err)
	var admitted [][2]tga.Position
	for i, from := range tensor.Positions {
		for j, to := range tensor.Positions {
			if !math.IsInf(tensor.Scores.At(i, j), 1) {
				admitted = append(admitted, [2]tga.Position{from, to})
			}
		}
	}
	// 6 may follow 4. 7 may follow 2, or precede it, since 2 leads its route.
	require.Equal(t, [][2]tga.Position{{{1, 1}, {0, 3}}, {{1, 2}, {0, 0}}, {{1, 2}, {0, 1}}}, admitted)
}

func TestDescentEndsInALocalOptimum(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		for _, many := range []bool{false, true} {
			rng := seeded(8)
			inst := f.instance(rng, 60)
			ev := load(t, inst, inGo, randomSolution(rng, inst, 9))
			before := ev.Status().Score
			stats, err := ev.Descend(background, tga.Descent{ManyMoves: many})
			require.NoError(t, err)
			require.True(t, stats.Converged)
			require.Less(t, ev.Status().Score, before)
			require.Equal(t, many, stats.Rounds <= stats.Moves)

			fresh := load(t, inst, tga.Options{Device: tga.Go, NoCache: true}, ev.Solution())
			move, err := fresh.Best()
			require.NoError(t, err)
			require.False(t, move.Improves())
		}
	})
}

func generate(t testing.TB, problem vrpgen.Problem, customers int) (*vrp.Instance, vrp.Solution) {
	t.Helper()
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: customers, Seed: 1})
	require.NoError(t, err)
	var singles vrp.Solution
	for customer := 1; customer <= customers; customer++ {
		singles.Routes = append(singles.Routes, vrp.Route{Visits: []int{customer}})
	}
	return inst, singles
}

func TestFeasibleOnlyKeepsASolutionFeasible(t *testing.T) {
	inst, sol := generate(t, vrpgen.VRPSPDTW, 120)
	ev := load(t, inst, inGo, sol)
	require.NoError(t, ev.SetPenalties(tga.Penalties{FeasibleOnly: true}))
	_, err := ev.Descend(background, tga.Descent{})
	require.NoError(t, err)
	report, err := vrp.Check(inst, ev.Solution())
	require.NoError(t, err)
	require.Empty(t, report.Violations)
	require.Less(t, report.Vehicles, 40)
}

func TestCancelledDescentKeepsItsSolution(t *testing.T) {
	inst, sol := generate(t, vrpgen.CVRP, 50)
	ev := load(t, inst, inGo, sol)
	ctx, cancel := context.WithCancel(background)
	cancel()
	stats, err := ev.Descend(ctx, tga.Descent{})
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, tga.Stats{}, stats)
	require.Equal(t, sol, ev.Solution())
	stats, err = ev.Descend(background, tga.Descent{MaxMoves: 5, ManyMoves: true})
	require.NoError(t, err)
	require.Equal(t, tga.Stats{Moves: 5, Rounds: 1}, stats)
}

func TestADeviceThatCannotDescendSaysSo(t *testing.T) {
	cltest.Each(t, func(t *testing.T, index int, d cl.Device) {
		if cltest.Name(d) != slowCompiler || d.Kind != cl.CPU {
			t.Skip("this device can")
		}
		inst, sol := generate(t, vrpgen.CVRP, 50)
		ev := load(t, inst, tga.Options{Device: tga.Device(fmt.Sprint("opencl:", index)), Neighbors: 8}, sol)
		before := cl.TrafficSoFar().Launches
		require.NoError(t, errorOf(ev.Descend(background, tga.Descent{MaxMoves: 20})))
		require.Greater(t, cl.TrafficSoFar().Launches, before, "one move at a time, the evaluator's steps still run there")
		require.NotContains(t, ev.Backend().Reason, "Go has descended")
		stats, err := ev.Descend(background, tga.Descent{ManyMoves: true})
		require.NoError(t, err)
		require.True(t, stats.Converged)
		require.Contains(t, ev.Backend().Reason, "Go has descended")
	})
}

func eachDescendingDevice(t *testing.T, test func(t *testing.T, device tga.Device)) {
	cltest.Each(t, func(t *testing.T, index int, d cl.Device) {
		if cltest.Name(d) == slowCompiler && d.Kind == cl.CPU {
			t.Skip("this device cannot descend by itself")
		}
		test(t, tga.Device(fmt.Sprint("opencl:", index)))
	})
}

// requireDescentOnDevice compares descents by best moves, and counts the waits for got's device.
func requireDescentOnDevice(t *testing.T, want, got *tga.Evaluator) (stats tga.Stats, waits int) {
	before := cl.TrafficSoFar().Waits
	stats = requireSameDescent(t, want, got, tga.Descent{})
	waits = int(cl.TrafficSoFar().Waits - before)
	require.Positive(t, waits)
	return stats, waits
}

func TestTheGPUShapeDescendsByItselfOnTheFullNeighborhood(t *testing.T) {
	cltest.Slow(t, "it takes long to compile")
	eachDescendingDevice(t, func(t *testing.T, device tga.Device) {
		inst, sol := generate(t, vrpgen.CVRP, 200)
		want, ev := load(t, inst, inGo, sol), load(t, inst, tga.Options{Device: device, Shape: tga.GPUShape}, sol)
		require.NoError(t, errorOf(ev.Descend(background, tga.Descent{}))) // which sends the instance
		require.NoError(t, ev.Load(sol))
		stats, waits := requireDescentOnDevice(t, want, ev)
		require.LessOrEqual(t, waits, (stats.Rounds+15)/16)
	})
}

func TestADescentByBestMovesStaysOnTheDeviceOrStepsIfMemoryIsShort(t *testing.T) {
	eachDescendingDevice(t, func(t *testing.T, device tga.Device) {
		inst, sol := generate(t, vrpgen.CVRP, 200)
		for _, short := range []bool{false, true} {
			want := load(t, inst, tga.Options{Device: tga.Go, Neighbors: 8, NoCache: true}, sol)
			ev := load(t, inst, tga.Options{Device: device, Neighbors: 8}, sol)
			if short {
				defer cl.InjectStatus(cl.Allocations, 1, cl.AllocationFailure).Clear()
			}
			stats, waits := requireDescentOnDevice(t, want, ev)
			require.Equal(t, short, waits >= stats.Rounds, "%d waits in %d rounds", waits, stats.Rounds)
		}
	})
}
