package tga_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func TestBadOptionsAreNamed(t *testing.T) {
	inst, _ := generate(t, vrpgen.CVRP, 2)
	for cause, options := range map[string]tga.Options{
		`device "cuda"`:       {Device: "cuda"},
		`device "opencl:-1"`:  {Device: "opencl:-1"},
		"negative":            {Threads: -1},
		"shape 9":             {Shape: 9},
		"extraction 9":        {Extraction: 9},
		"not both":            {Neighbors: 2, Edges: [][]int{}},
		"need edge-based":     {Neighbors: 2, Extraction: tga.RouteBased},
		"1 lists for 3 nodes": {Edges: [][]int{nil}},
		"Edges[1] holds 7":    {Edges: [][]int{nil, {7}, nil}},
	} {
		_, err := tga.New(inst, options)
		require.ErrorIs(t, err, tga.ErrInvalidArgument)
		require.ErrorContains(t, err, cause)
	}
	_, err := tga.New(nil, tga.Options{})
	require.ErrorIs(t, err, vrp.ErrInvalidInstance)
	_, err = tga.New(inst, tga.Options{Device: "opencl:999"})
	require.ErrorIs(t, err, tga.ErrNoOpenCL)
}

func TestBadArgumentsAreNamed(t *testing.T) {
	inst, sol := generate(t, vrpgen.VRPTW, 5)
	ev := load(t, inst, inGo, sol)
	for cause, err := range map[string]error{
		"TwoOpt would reverse":   errorOf(ev.Best(tga.TwoOpt)),
		"is empty":               errorOf(ev.Scores(tga.TwoOptStar & tga.Within)),
		"no search operator":     errorOf(ev.Best(tga.Insert)),
		"several operators":      errorOf(ev.Scores(tga.Swap11)),
		"no position":            errorOf(ev.MoveAt(tga.TwoOptStar, tga.Position{Route: 40}, tga.Position{})),
		"remove it first":        errorOf(ev.BestInsertions(1)),
		"a batch of 0":           errorOf(ev.NewBatch(0)),
		"MaxMoves is negative":   errorOf(ev.Descend(background, tga.Descent{MaxMoves: -1})),
		"negative or NaN":        ev.SetPenalties(tga.Penalties{Lateness: math.NaN()}),
		"0 is no customer":       ev.SetTabu(true, 1, 0),
		"6 is no customer; they": ev.Remove(1, 6),
	} {
		require.ErrorIs(t, err, tga.ErrInvalidArgument, cause)
		require.ErrorContains(t, err, cause)
	}
	require.ErrorIs(t, errorOf(ev.NewBatch(math.MaxInt)), tga.ErrTooLarge)
	require.Equal(t, sol, ev.Solution())
}

func errorOf[T any](_ T, err error) error { return err }

func TestABadSolutionLeavesTheOldOne(t *testing.T) {
	inst, _ := generate(t, vrpgen.CVRP, 3)
	inst.Fleet[0].Count = 2
	sol := vrp.Solution{Routes: []vrp.Route{{Visits: []int{1, 2, 3}}}}
	ev := load(t, inst, inGo, sol)
	for cause, routes := range map[string][]vrp.Route{
		"customer 2 is visited twice": {{Visits: []int{1, 2}}, {Visits: []int{2, 3}}},
		"customer 3 is in no route":   {{Visits: []int{1, 2}}},
		"visits 4":                    {{Visits: []int{1, 2, 3, 4}}},
		"vehicle type 1":              {{Type: 1, Visits: []int{1, 2, 3}}},
		"has 2 vehicles":              {{Visits: []int{1}}, {Visits: []int{2}}, {Visits: []int{3}}},
	} {
		err := ev.Load(vrp.Solution{Routes: routes})
		require.ErrorIs(t, err, vrp.ErrInvalidSolution)
		require.ErrorContains(t, err, cause)
		require.Equal(t, sol, ev.Solution())
	}
}

func TestStaleAndForeignMovesAreRefused(t *testing.T) {
	inst, sol := generate(t, vrpgen.CVRP, 8)
	ev, other := load(t, inst, inGo, sol), load(t, inst, inGo, sol)
	merge := func(from, to int) tga.Move {
		move, err := ev.MoveAt(tga.Relocate1&tga.Between, tga.Position{Route: from}, tga.Position{Route: to})
		require.NoError(t, err)
		return move
	}
	first, overlapping, disjoint, beforeLoad := merge(0, 1), merge(1, 2), merge(3, 4), merge(6, 7)
	require.ErrorIs(t, other.Apply(first), tga.ErrStaleMove)
	require.ErrorIs(t, ev.Apply(tga.Move{}), tga.ErrStaleMove)
	require.NoError(t, ev.Apply(first))
	require.ErrorIs(t, ev.Apply(first), tga.ErrStaleMove)
	require.ErrorIs(t, ev.Apply(overlapping), tga.ErrStaleMove)
	require.NoError(t, ev.Apply(disjoint))

	require.NoError(t, ev.Remove(3))
	here, err := ev.InsertionAt(3, tga.Position{Route: 1})
	require.NoError(t, err)
	there, err := ev.InsertionAt(3, tga.Position{Route: 4})
	require.NoError(t, err)
	require.NoError(t, ev.Apply(here))
	require.ErrorIs(t, ev.Apply(there), tga.ErrStaleMove)

	require.NoError(t, ev.LoadPartial(vrp.Solution{}))
	require.ErrorIs(t, ev.Apply(beforeLoad), tga.ErrStaleMove)
	require.Equal(t, tga.Status{Unserved: 8}, ev.Status())
}

func TestUseBeforeLoadAndAfterClose(t *testing.T) {
	inst, sol := generate(t, vrpgen.CVRP, 4)
	closed, err := tga.New(inst, tga.Options{})
	require.NoError(t, err)
	require.ErrorIs(t, errorOf(closed.Best()), tga.ErrNotLoaded)
	require.NoError(t, closed.Load(sol))
	require.NoError(t, closed.Close())
	require.Equal(t, sol, closed.Solution())

	for _, ev := range []*tga.Evaluator{closed, {}, nil, new(tga.Batch).Member(0)} {
		require.NoError(t, ev.Close())
		require.NotPanics(t, func() { _, _, _, _, _ = ev.Status(), ev.Routes(), ev.Backend(), ev.Penalties(), ev.Standard() })
		for _, err := range []error{
			ev.Load(sol), ev.Apply(tga.Move{}), ev.Remove(1), ev.SetTabu(true, 1), ev.SetPenalties(tga.Penalties{}),
			errorOf(ev.Best()), errorOf(ev.Descend(background, tga.Descent{})), errorOf(ev.Scores(tga.TwoOpt)),
			errorOf(ev.BestInsertions()), errorOf(ev.InsertionScores()), errorOf(ev.Clone()), errorOf(ev.NewBatch(1)),
		} {
			require.ErrorIs(t, err, tga.ErrClosed)
		}
	}
}

func TestInfiniteWeightsAreLoweredAndStillWork(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		tr := newTrial(t, f, inGo, seeded(9), 12)
		inf := math.Inf(1)
		require.NoError(t, tr.ev.SetPenalties(tga.Penalties{Overload: inf, Lateness: inf, Overtime: inf, Overrun: inf, ExtraStops: inf, Mismatch: inf}))
		require.Less(t, tr.ev.Penalties().Lateness, inf)
		// The checker's floats cannot follow such weights, but bounds and tensors must still agree.
		for _, op := range tr.ev.Standard().Members() {
			tensor, err := tr.ev.Scores(op)
			require.NoError(t, err)
			move, err := tr.ev.Best(op)
			require.NoError(t, err)
			for _, score := range tensor.Scores.RawMatrix().Data {
				require.True(t, score == inf || move.Score <= score)
			}
		}
		stats, err := tr.ev.Descend(background, tga.Descent{MaxMoves: 1000})
		require.NoError(t, err)
		require.True(t, stats.Converged)
	})
}

func TestOperatorNames(t *testing.T) {
	require.Equal(t, "Relocate1|Swap12&Within|TwoOptStar|SwapStar", (tga.Relocate1 | tga.Swap12&tga.Within | tga.TwoOptStar | tga.SwapStar).String())
	require.Equal(t, "TwoOpt|ReversedSwap33&Between|Insert", (tga.TwoOpt | tga.ReversedSwap33&tga.Between | tga.Insert).String())
	require.Len(t, (tga.Relocate | tga.Swap).Members(), 18)
}
