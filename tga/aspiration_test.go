package tga_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/tga"
)

// requireAspiration holds a tabu search to new evaluators with and without its tabus. It returns how many moves aspired.
func requireAspiration(t *testing.T, f family, options tga.Options) (aspired int) {
	t.Helper()
	rng := seeded(3)
	inst := f.instance(rng, 25)
	ev := load(t, inst, options, randomSolution(rng, inst, 6))
	var tabu []int
	scoreWith := func(tabu []int) float64 {
		fresh, err := tga.New(inst, tga.Options{Device: tga.Go, Neighbors: options.Neighbors})
		require.NoError(t, err)
		require.NoError(t, fresh.LoadPartial(ev.Solution()))
		require.NoError(t, fresh.SetPenalties(ev.Penalties()))
		require.NoError(t, fresh.SetTabu(true, tabu...))
		move, err := fresh.Best()
		require.NoError(t, err)
		return move.Score
	}
	for step := range 50 {
		switch customer := inst.FirstCustomer() + rng.IntN(25); {
		case step%20 == 0:
			require.NoError(t, ev.Load(randomSolution(rng, inst, 2+step)))
			require.NoError(t, ev.SetPenalties(tga.Penalties{Overload: float64(1 + step), Lateness: 2, Overtime: 1, Mismatch: 30}))
		case step%7 == 0 && !vrptest.Started(inst, customer):
			require.NoError(t, ev.Remove(customer))
		}
		free, want := scoreWith(nil), scoreWith(tabu)
		level := []float64{free, free + 1, math.Inf(1), math.Inf(-1)}[rng.IntN(4)]
		if free < level && free < want {
			want, aspired = free, aspired+1
		}
		move, err := ev.BestAspiring(level)
		require.NoError(t, err)
		require.Equal(t, want, move.Score) //nolint:testifylint // equality is the point
		before := ev.Status().Score
		require.NoError(t, ev.Apply(move))
		require.InDelta(t, before+move.Score, ev.Status().Score, 1e-9*math.Abs(before))

		require.NoError(t, ev.SetTabu(false, tabu...))
		tabu = slices.Concat(tabu[max(len(tabu)-6, 0):], move.Customers())
		require.NoError(t, ev.SetTabu(true, tabu...))
	}
	require.ErrorIs(t, errorOf(ev.BestAspiring(math.NaN())), tga.ErrInvalidArgument)
	return aspired
}

func TestAspirationAdmitsTheTabuMovesBelowItsLevel(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		require.Positive(t, requireAspiration(t, f, inGo))
		require.Positive(t, requireAspiration(t, f, tga.Options{Device: tga.Go, Neighbors: 4}))
	})
}

func TestParityOfAspiration(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		onlyInCI(t, options.Shape == tga.GPUShape)
		skipOnSlowCompiler(t, "cpu_shape")
		require.Positive(t, requireAspiration(t, families[0], options))
	})
}
