package tga_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
)

func requireMembersMatchLoners(t *testing.T, options tga.Options) {
	t.Helper()
	rng := seeded(10)
	inst := families[0].instance(rng, 26)
	batch, err := load(t, inst, options, randomSolution(rng, inst, 5)).NewBatch(3)
	require.NoError(t, err)
	defer func() { require.NoError(t, batch.Close()) }()
	require.ErrorIs(t, errorOf(batch.Best()), tga.ErrNotLoaded)

	loners := make([]*tga.Evaluator, batch.Len())
	for i := range loners {
		sol, penalties := randomSolution(rng, inst, 3+4*i), tga.Penalties{Overload: float64(1 + 5*i)}
		loners[i] = load(t, inst, tga.Options{Device: tga.Go, Neighbors: options.Neighbors}, sol)
		require.NoError(t, loners[i].SetPenalties(penalties))
		require.NoError(t, batch.Member(i).Load(sol))
		require.NoError(t, batch.Member(i).SetPenalties(penalties))
	}
	moves, err := batch.Best()
	require.NoError(t, err)
	stats, err := batch.Descend(background, tga.Descent{ManyMoves: true})
	require.NoError(t, err)
	for i, loner := range loners {
		move, err := loner.Best()
		require.NoError(t, err)
		require.Equal(t, public(move), public(moves[i]))
		want, err := loner.Descend(background, tga.Descent{ManyMoves: true})
		require.NoError(t, err)
		require.Equal(t, want, stats[i])
		require.Equal(t, loner.Solution(), batch.Member(i).Solution())
		require.Equal(t, walk(t, loner, loner.Standard(), 3), walk(t, batch.Member(i), loner.Standard(), 3))
	}
}

func TestBatchMembersGetTheirOwnMoves(t *testing.T) {
	requireMembersMatchLoners(t, inGo)
	requireMembersMatchLoners(t, tga.Options{Device: tga.Go, Neighbors: 4})
}

func TestParityOfManySolutionsInOneLaunch(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		onlyInCI(t, options.Shape == tga.GPUShape)
		skipOnSlowCompiler(t, "cpu_shape")
		requireMembersMatchLoners(t, options)
		options.Neighbors = 4
		requireMembersMatchLoners(t, options)
	})
}

func TestClonesRunConcurrently(t *testing.T) {
	rng := seeded(11)
	inst := families[1].instance(rng, 150)
	ev := load(t, inst, tga.Options{Device: tga.Go, Threads: 3, Neighbors: 20}, randomSolution(rng, inst, 9))
	require.NoError(t, ev.SetTabu(true, 5, 6))
	require.NoError(t, ev.SetPenalties(tga.Penalties{Overload: 2, Lateness: 3}))
	evaluators := []*tga.Evaluator{ev}
	for range 3 {
		clone, err := ev.Clone()
		require.NoError(t, err)
		evaluators = append(evaluators, clone)
	}
	var running sync.WaitGroup
	for _, each := range evaluators {
		running.Add(1)
		go func() {
			defer running.Done()
			assert.NoError(t, errorOf(each.Descend(background, tga.Descent{ManyMoves: true})))
		}()
	}
	running.Wait()
	for _, clone := range evaluators[1:] {
		require.Equal(t, ev.Solution(), clone.Solution())
		require.NoError(t, clone.Close())
	}
}
