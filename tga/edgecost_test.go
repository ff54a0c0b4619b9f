package tga_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// changeEdgeCosts sets or clears some edges of the solution, and as many others.
func (tr trial) changeEdgeCosts(t *testing.T, rng *rand.Rand, count int) {
	t.Helper()
	for i := range count {
		route := tr.routes[rng.IntN(len(tr.routes))]
		stops := tr.stops(route.Type, route.Visits)
		from, to := rng.IntN(len(tr.inst.Nodes)), tr.inst.FirstCustomer()+rng.IntN(tr.inst.Customers())
		if i%2 == 0 && len(route.Visits) > 0 {
			at := rng.IntN(len(stops) - 1)
			from, to = stops[at], stops[at+1]
		}
		if from == to {
			continue
		}
		cost := 12.5 * float64(rng.IntN(8))
		require.NoError(t, tr.ev.SetEdgeCost(from, to, cost))
		require.InDelta(t, cost, tr.ev.EdgeCost(from, to), 0.5)
		if tr.edgeCosts[[2]int{from, to}] = tr.ev.EdgeCost(from, to); tr.reversible {
			tr.edgeCosts[[2]int{to, from}] = tr.ev.EdgeCost(from, to)
		}
	}
}

func requireEdgeCostsEqualBruteForce(t *testing.T, f family, options tga.Options, seed int) {
	t.Helper()
	rng := seeded(seed)
	if seed%2 == 1 {
		options.Neighbors = 20
	}
	tr := newTrial(t, f, options, rng, 12)
	operators := allOperators(tr.ev)
	for range 12 {
		tr.changeEdgeCosts(t, rng, 5)
		fresh, err := tr.ev.Clone()
		require.NoError(t, err)
		want, err := fresh.Best(operators)
		require.NoError(t, err)
		require.NoError(t, fresh.Close())
		cached, err := tr.ev.Best(operators)
		require.NoError(t, err)
		require.Equal(t, want.Score, cached.Score) //nolint:testifylint // equality is the point
	}
	tr.requireTensors(operators)
	tr.requireInsertions(rng)
}

func TestEdgeCostsEqualBruteForce(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		for seed := range 4 {
			requireEdgeCostsEqualBruteForce(t, f, inGo, seed)
		}
	})
}

func TestParityOfEdgeCosts(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		onlyInCI(t, true)
		skipOnSlowCompiler(t, "gpu_shape")
		for seed := range 2 {
			requireEdgeCostsEqualBruteForce(t, families[0], options, seed)
		}
	})
}

func TestParityOfGuidedDescents(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		onlyInCI(t, true)
		skipOnSlowCompiler(t, "")
		inst, sol := generate(t, vrpgen.CVRP, 80)
		options.Neighbors = 10
		want, got := load(t, inst, tga.Options{Device: tga.Go, Neighbors: 10, NoCache: true}, sol), load(t, inst, options, sol)
		moves, rounds := 0, 0
		for step := range 30 {
			for _, route := range want.Solution().Routes {
				for _, ev := range []*tga.Evaluator{want, got} {
					at := step % len(route.Visits)
					from := append([]int{0}, route.Visits...)[at]
					require.NoError(t, ev.SetEdgeCost(from, route.Visits[at], float64(step%4*100)))
				}
			}
			stats := requireSameDescent(t, want, got, tga.Descent{ManyMoves: step%3 > 0})
			moves, rounds = moves+stats.Moves, rounds+stats.Rounds
		}
		require.Greater(t, moves, rounds, "some rounds apply many moves")
	})
}

func TestEdgeCostsSteerADescentAndLeaveCostsAlone(t *testing.T) {
	inst, sol := generate(t, vrpgen.CVRP, 40)
	for _, descent := range []tga.Descent{{}, {ManyMoves: true}} {
		ev := load(t, inst, inGo, sol)
		require.NoError(t, errorOf(ev.Descend(background, descent)))
		untouched, err := ev.Clone()
		require.NoError(t, err)
		before, visits := ev.Status(), ev.Solution().Routes[0].Visits
		require.NoError(t, ev.SetEdgeCost(visits[0], visits[1], math.Inf(1)))
		require.InDelta(t, before.Cost, ev.Status().Cost, 0)
		require.InEpsilon(t, before.Score+ev.EdgeCost(visits[1], visits[0]), ev.Status().Score, 1e-12)
		require.Equal(t, before, untouched.Status())

		stats, err := ev.Descend(background, descent)
		require.NoError(t, err)
		require.True(t, stats.Converged)
		require.InEpsilon(t, ev.Status().Cost, ev.Status().Score, 1e-6, "the edge is gone")
	}
}

func TestBadEdgeCostsAreRefused(t *testing.T) {
	inst, sol := generate(t, vrpgen.CVRP, 4)
	ev := load(t, inst, inGo, sol)
	for _, err := range []error{
		ev.SetEdgeCost(1, 1, 1), ev.SetEdgeCost(-1, 2, 1), ev.SetEdgeCost(0, 5, 1), ev.SetEdgeCost(1, 2, -1), ev.SetEdgeCost(1, 2, math.NaN()),
	} {
		require.ErrorIs(t, err, tga.ErrInvalidArgument)
	}
	require.Zero(t, ev.EdgeCost(1, 2)+ev.EdgeCost(1, 99))
	require.ErrorIs(t, new(tga.Evaluator).SetEdgeCost(1, 2, 1), tga.ErrClosed)
}
