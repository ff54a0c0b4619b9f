package gobackend

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
)

// truth is what the judge says of a move.
type truth struct {
	score, distance int64
	excess          exact.Excess // of the new routes
	allowed         bool
}

func judge(s *tensor.State, key tensor.Key) truth {
	p, m := s.Problem, truth{allowed: true}
	edits, count := s.Edits(key)
	for _, edit := range edits[:count] {
		old := &s.Routes[edit.Route]
		cost, excess := p.Judge(old.Type, edit.Visits)
		m.score += cost + s.Weights.Penalty(excess) - old.Score
		m.distance += p.Route(s.Vehicle(edit.Route), edit.Visits).Distance - old.Whole.Distance
		m.excess, m.allowed = m.excess.Plus(excess), m.allowed && s.Weights.Allows(excess)
	}
	return m
}

// eachCell visits every ordered pair of cuts of random states, with a worker that is ready for them.
func eachCell(t *testing.T, visit func(t *testing.T, w *worker, x, y *tensor.Cut)) {
	t.Helper()
	for _, f := range vrptest.Families {
		t.Run(f.Name, func(t *testing.T) {
			for seed := range uint64(12) {
				rng := rand.New(rand.NewPCG(seed, 1))
				inst := f.Instance(rng, 16)
				p, err := exact.New(inst)
				require.NoError(t, err)
				if seed%4 == 3 {
					p = p.Surcharged()
					for range 80 {
						from, to, cost := rng.Int32N(p.Nodes), p.First+rng.Int32N(16), rng.Int64N(int64(100*p.Scale.Cost))
						p.Surcharges.Set(from, to, cost)
						p.Surcharges.Set(to, from, cost)
					}
				}
				weights := [...]exact.Weights{p.Weights(p.NaturalPenalties()), p.Weights(p.NaturalPenalties().Times(0.02)), {Strict: true}}
				s := tensor.NewState(p, 0, weights[seed%3])
				s.Load(vrptest.RandomSolution(rng, inst, 1+rng.IntN(8)))
				s.SetTabu(p.First, true)
				w := &worker{plan: &tensor.Plan{}}
				w.enter(&job{Job: &tensor.Job{State: s}})
				cuts := slices.DeleteFunc(slices.Clone(s.CutOf), func(c *tensor.Cut) bool { return c == nil })
				for _, x := range cuts {
					for _, y := range cuts {
						visit(t, w, x, y)
					}
				}
			}
		})
	}
}

// moves returns the variants that two cuts admit, by bit.
func moves(s *tensor.State, x, y *tensor.Cut, variants *[32]tensor.Variant) (bits []int) {
	for bit := range variants {
		v := &variants[bit]
		op, from, to := v.Key(x.ID, y.ID).Unpack()
		scoped := (v.Form != tensor.Reverse || x.Route == y.Route) && (v.Form != tensor.Tails || x.Route != y.Route)
		if *v != (tensor.Variant{}) && scoped && (!v.Reversed || s.Problem.Reversible()) && s.Admits(op, s.CutOf[from], s.CutOf[to]) {
			bits = append(bits, bit)
		}
	}
	return bits
}

func TestNoBoundBetweenRoutesExceedsTheTruth(t *testing.T) {
	checked := 0
	eachCell(t, func(t *testing.T, w *worker, x, y *tensor.Cut) {
		s, p := w.state, w.problem
		own, other := s.Vehicle(x.Route), s.Vehicle(y.Route)
		if x.Route == y.Route || own.Tariff != other.Tariff {
			return
		}
		c := cell{x, y, p.Distance.At(x.Node, y.Next), p.Distance.At(y.Node, x.Next)}
		for _, bit := range moves(s, x, y, &tensor.BetweenVariants) {
			v := &tensor.BetweenVariants[bit]
			if v.Form == tensor.Tails && own.End.First != other.End.First {
				continue
			}
			m, warp := judge(s, v.Key(x.ID, y.ID)), int64(0)
			if p.Windows {
				warp = (&crossing{w.entryAt(x, y, c.forth), w.entryAt(y, x, c.back)}).warp(bit, p.MixedEnds)
			}
			for bound, holds := range map[string]bool{
				"change in distance": w.change(&c, bit) == m.distance,
				"gate":               v.Reversed || tensor.LeastChange(&x.Gate, &y.Gate, c.forth, c.back) <= m.distance,
				"load":               fitting(x, y, m.excess[exact.Overload])>>bit&1 == 1,
				"warp":               warp <= m.excess[exact.Lateness],
				"slack":              own.LegRate*m.distance+s.Weights.Of[exact.Lateness]*warp-x.Slack-y.Slack <= m.score,
			} {
				if checked++; !holds {
					require.Failf(t, "a bound fails", "%s: %+v at %+v and %+v is %+v", bound, *v, *x, *y, m)
				}
			}
		}
	})
	require.Greater(t, checked, 100_000)
}

// The hardest threshold for a move is its own score: any bound above that loses it.
func TestEveryMoveIsFoundAtItsOwnScore(t *testing.T) {
	eachCell(t, func(t *testing.T, w *worker, x, y *tensor.Cut) {
		s, ids := w.state, int(w.state.IDs())
		finds := func(v *tensor.Variant, scan func()) {
			m := judge(s, v.Key(x.ID, y.ID))
			if !m.allowed {
				return
			}
			w.plan.Tensor, w.threshold = slices.Grow(w.plan.Tensor[:0], 2*ids*ids)[:2*ids*ids], m.score
			found, mirror := &w.plan.Tensor[int(x.ID)*ids+int(y.ID)], &w.plan.Tensor[int(y.ID)*ids+int(x.ID)]
			if v.Mirrored {
				found = &w.plan.Tensor[int(x.ID)*ids+int(y.ID)+ids*ids]
			}
			*found, *mirror = tensor.NoScore, tensor.NoScore
			if scan(); min(*found, *mirror) != m.score {
				require.Failf(t, "a move is lost", "%+v at %+v and %+v is %+v, not %d", *v, *x, *y, m, *found)
			}
		}
		switch {
		case x.Route != y.Route:
			for _, bit := range moves(s, x, y, &tensor.BetweenVariants) {
				finds(&tensor.BetweenVariants[bit], func() { w.between(x, y, 1<<bit) })
			}
			if s.Admits(tensor.SwapStarOperator, x, y) {
				finds(&swapStar, func() { w.swapStars(x, y.Route); w.swapStars(y, x.Route) })
			}
		case x.Index < y.Index:
			for _, bit := range moves(s, x, y, &tensor.WithinVariants) {
				w.plan.Within = 1 << bit
				finds(&tensor.WithinVariants[bit], func() { w.within(x) })
			}
		}
	})
}
