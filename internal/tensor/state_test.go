package tensor

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Package gobackend holds the bounds to the judge, and package tga the scores to the checker.

func eachState(t *testing.T, test func(t *testing.T, rng *rand.Rand, s *State)) {
	t.Helper()
	for _, f := range vrptest.Families {
		t.Run(f.Name, func(t *testing.T) {
			for seed := range uint64(4) {
				rng := rand.New(rand.NewPCG(seed, 1))
				inst := f.Instance(rng, 14)
				p, err := exact.New(inst)
				require.NoError(t, err)
				s := NewState(p, 0, p.Weights(p.NaturalPenalties()))
				s.Load(vrptest.RandomSolution(rng, inst, 5))
				test(t, rng, s)
			}
		})
	}
}

func admitted(s *State) (keys []Key) {
	s.Index()
	cuts := slices.DeleteFunc(slices.Clone(s.CutOf), func(c *Cut) bool { return c == nil })
	for op := range Operator(2 * WithinOffset) {
		if op%WithinOffset > SwapStarOperator {
			continue
		}
		kind := op.Kind()
		if (kind.Reversed && !s.Problem.Reversible()) || (kind.Form != Exchange && op.Within() != (kind.Form == Reverse)) {
			continue
		}
		for _, x := range cuts {
			for _, y := range cuts {
				if s.Admits(op, x, y) {
					keys = append(keys, NewKey(op, x.ID, y.ID))
				}
			}
		}
	}
	return keys
}

// trip lists a vehicle type and its visits, in one direction where both are the same plan.
func trip(p *exact.Problem, vehicleType int32, visits []int32) []int32 {
	if len(visits) == 0 {
		return nil
	}
	list, v := append([]int32{vehicleType}, visits...), &p.Vehicles[vehicleType]
	if p.Reversible() && v.Start.First == v.End.First && visits[0] > visits[len(visits)-1] {
		slices.Reverse(list[1:])
	}
	return list
}

func TestEveryMoveChangesThePlanAndKeepsToStartedRoutes(t *testing.T) {
	eachState(t, func(t *testing.T, _ *rand.Rand, s *State) {
		for _, key := range admitted(s) {
			var before, after [][]int32
			edits, count := s.Edits(key)
			for _, edit := range edits[:count] {
				old := &s.Routes[edit.Route]
				before, after = append(before, trip(s.Problem, old.Type, old.Visits)), append(after, trip(s.Problem, old.Type, edit.Visits))
				started := s.Vehicle(edit.Route).Started
				require.True(t, len(edit.Visits) >= len(started) && slices.Equal(started, edit.Visits[:len(started)]))
			}
			slices.SortFunc(before, slices.Compare)
			if slices.SortFunc(after, slices.Compare); slices.EqualFunc(before, after, slices.Equal) {
				op, _, _ := key.Unpack()
				require.Failf(t, "a move changes nothing", "%s of %v", op.Kind().Name, before)
			}
		}
	})
}

func requireJudged(t *testing.T, s *State) {
	t.Helper()
	used := make([]int, len(s.Spares))
	for r := range s.Routes {
		route := &s.Routes[r]
		cost, excess := s.Problem.Judge(route.Type, route.Visits)
		require.Equal(t, excess, route.Excess)
		require.Equal(t, cost+s.Weights.Penalty(excess), route.Score)
		used[route.Type] += min(len(route.Visits), 1)
	}
	for kind, spare := range s.Spares {
		require.Equal(t, used[kind] < s.Problem.Vehicles[kind].Count, spare >= 0)
	}
}

func TestRoutesAreJudgedBeforeAndAfterTheyAreIndexed(t *testing.T) {
	eachState(t, func(t *testing.T, rng *rand.Rand, s *State) {
		for step := range 15 {
			s.SetWeights(s.Problem.Weights(s.Problem.NaturalPenalties().Times(float64(step))))
			requireJudged(t, s)
			keys := admitted(s)
			requireJudged(t, s)
			s.Apply(keys[rng.IntN(len(keys))])
		}
	})
}

func TestAFollowerHasItsLeadersCuts(t *testing.T) {
	eachState(t, func(t *testing.T, rng *rand.Rand, s *State) {
		follower := NewState(s.Problem, 0, exact.Weights{})
		for step := range 20 {
			switch keys := admitted(s); {
			case step%8 == 7:
				s.Load(vrptest.RandomSolution(rng, s.Problem.Instance, step))
			case step == 3:
				s.Remove([]int32{s.Problem.First})
			case step == 19:
				s.Load(vrp.Solution{})
			default:
				s.Apply(keys[rng.IntN(len(keys))])
			}
			if step%3 != 0 {
				follower.Follow(s)
				s.Index()
				require.Equal(t, s.CutOf, follower.CutOf)
				require.Equal(t, s.Spares, follower.Spares)
			}
		}
	})
}
