package memetic

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/awkward"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/construct"
	"github.com/tensorvrp/tensorvrp/internal/enumerate"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// started returns a search that has constructed its first plan, and an evaluator in Go.
func started(t *testing.T, inst *vrp.Instance, generations int, options tga.Options) (*search.State, *tga.Evaluator) {
	t.Helper()
	p, err := exact.New(inst)
	require.NoError(t, err)
	options.Device, options.Threads = tga.Go, max(options.Threads, 1)
	s := &search.State{
		Grader: search.NewGrader(p), Budget: search.Budget{Limit: generations},
		Threads: options.Threads, Rand: search.NewRand(1), Report: func() {},
	}
	construct.New(t.Context(), s).Start(t.Context(), vrp.Solution{})
	ev, err := tga.New(inst, options)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, ev.Close()) })
	return s, ev
}

// evolved runs the algorithm, and checks that the grade it has kept up is the judge's.
func evolved(t *testing.T, inst *vrp.Instance, generations int, options tga.Options) (*search.State, search.Plan) {
	t.Helper()
	s, ev := started(t, inst, generations, options)
	_, err := Run(t.Context(), s, ev, Config{})
	require.NoError(t, err)
	require.Equal(t, generations, s.Iterations)
	answer := s.Answer()
	judged := s.PlanOf(answer.Solution())
	require.Equal(t, judged.Grade, answer.Grade)
	require.ElementsMatch(t, judged.Unserved, answer.Unserved)
	report, err := vrp.Check(inst, answer.Solution())
	require.NoError(t, err)
	require.Equal(t, answer.Penalty == 0, report.Feasible(), report.Violations)
	for _, violation := range report.Violations {
		require.NotContains(t, []vrp.Rule{vrp.RuleFleet, vrp.RuleStarted, vrp.RuleUnserved}, violation.Rule)
	}
	return s, answer
}

func TestTinyInstancesOfEveryMixOfRules(t *testing.T) {
	const seeds = 200
	var missed []uint64
	for seed := range uint64(seeds) {
		s, answer := evolved(t, awkward.Tiny(seed, 1+int(seed%7)), 20, tga.Options{Neighbors: int(seed % 2 * 20)})
		optimum, ok := enumerate.Solve(t.Context(), s.Problem)
		require.True(t, ok)
		if best := s.PlanOf(optimum); best.Penalty == 0 && best.Grade != answer.Grade {
			require.True(t, best.Beats(answer.Grade), "seed %d", seed)
			missed = append(missed, seed)
		}
	}
	require.LessOrEqual(t, len(missed), seeds/50, missed)
}

func TestAwkwardDays(t *testing.T) {
	const generations, margin = 30, 1.05
	slow := []string{"villages by latitude", "a long route", "sparse roads", "a scarce skill"}
	for _, kind := range awkward.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			if slices.Contains(slow, kind.Name) {
				cltest.Slow(t, "its generations are long")
			}
			day := kind.Day(1)
			s, answer := evolved(t, day.Instance, generations, tga.Options{Neighbors: 20})
			if kind.Name == "exact packing" || kind.Name == "sparse roads" {
				return // puzzles that take far more generations; the checks of evolved still hold
			}
			obvious := s.PlanOf(day.Plan)
			require.Equal(t, search.Grade{Loss: obvious.Loss, Cost: answer.Cost}, answer.Grade)
			require.LessOrEqual(t, float64(answer.Cost), margin*float64(obvious.Cost))
		})
	}
}

func TestTheRoutesDoNotDependOnWhichThreadBreedsWhichChild(t *testing.T) {
	inst := awkward.LargeFixedCosts(1).Instance
	_, alone := evolved(t, inst, 15, tga.Options{Neighbors: 20, Threads: 1})
	_, together := evolved(t, inst, 15, tga.Options{Neighbors: 20, Threads: 2})
	require.Equal(t, alone, together)
}

func TestStagnationAndCancellationEndTheSearch(t *testing.T) {
	inst := awkward.Tiny(3, 6)
	s, ev := started(t, inst, 0, tga.Options{})
	res, err := Run(t.Context(), s, ev, Config{Stagnation: 5, Population: 11})
	require.NoError(t, err)
	require.True(t, res.Stagnant)
	require.GreaterOrEqual(t, s.Iterations, 5)

	s, ev = started(t, inst, 1000, tga.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s.Report = func() {
		if s.Iterations == 3 {
			cancel()
		}
	}
	res, err = Run(ctx, s, ev, Config{})
	require.NoError(t, err)
	require.False(t, res.Stagnant)
	require.Equal(t, 3, s.Iterations)
}
