package tga_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/tga"
)

// trial is a random state of an evaluator, with its oracle.
type trial struct {
	*oracle
	family
	ev *tga.Evaluator
}

func newTrial(t tester, f family, options tga.Options, rng *rand.Rand, customers int) trial {
	inst := f.instance(rng, customers)
	ev := load(t, inst, options, randomSolution(rng, inst, 1+rng.IntN(12)))
	// A few moves leave emptied routes and reopened spares behind, and some routes feasible.
	_, err := ev.Descend(background, tga.Descent{MaxMoves: 1 + rng.IntN(customers)})
	require.NoError(t, err)
	require.NoError(t, ev.SetPenalties(randomPenalties(rng)))
	var tabu []int
	for range rng.IntN(3) {
		tabu = append(tabu, inst.FirstCustomer()+rng.IntN(customers))
	}
	require.NoError(t, ev.SetTabu(true, tabu...))
	return trial{newOracle(t, inst, ev, tabu), f, ev}
}

func (tr trial) near(want, got float64) bool {
	size := math.Abs(want) + 10*tr.inst.Distance(0, 2) + 100
	return want == got || math.Abs(want-got) <= tr.tolerance*size && !math.IsInf(want, 0)
}

func (tr trial) requireScore(want effect, got float64, what string, from, to tga.Position) {
	if !tr.near(want.score, got) && (!want.unpriced || math.IsInf(got, 0)) {
		require.Failf(tr.t, "wrong score", "%s at %v and %v of %v: want %v, got %v", what, from, to, tr.routes, want.score, got)
	}
}

// requireMove checks the figures of a move that makes the changed routes.
func (tr trial) requireMove(move tga.Move, changed map[int][]int) {
	want := tr.effect(changed)
	tr.requireScore(want, move.Score, move.Operator.String(), move.From, move.To)
	require.True(tr.t, tr.near(want.cost, move.Cost), "cost: want %v, got %v", want.cost, move.Cost)
	require.True(tr.t, tr.near(want.excess.Overload, move.Excess.Overload) && tr.near(want.excess.Lateness, move.Excess.Lateness) &&
		tr.near(want.excess.Overtime, move.Excess.Overtime) && (want.unpriced || tr.near(want.excess.Overrun, move.Excess.Overrun)) &&
		want.excess.ExtraStops == move.Excess.ExtraStops && want.excess.Mismatch == move.Excess.Mismatch,
		"excess: want %v, got %v", want.excess, move.Excess)
}

// requireTensors compares every entry of every operator's tensor with brute force.
func (tr trial) requireTensors(operators tga.Operator) {
	overall := math.Inf(1)
	for _, op := range operators.Members() {
		tensor, err := tr.ev.Scores(op)
		require.NoError(tr.t, err)
		for i, from := range tensor.Positions {
			for j, to := range tensor.Positions {
				tr.requireScore(tr.effect(tr.move(op, from, to)), tensor.Scores.At(i, j), op.String(), from, to)
				move, err := tr.ev.MoveAt(op, from, to)
				if score := tensor.Scores.At(i, j); err != nil || move.Exists() == math.IsInf(score, 1) || move.Exists() && move.Score != score {
					require.Failf(tr.t, "MoveAt disagrees", "%v at %v and %v: %+v, %v; want %v", op, from, to, move, err, score)
				}
			}
		}
		tr.requireBest(op, mat.Min(tensor.Scores))
		overall = min(overall, mat.Min(tensor.Scores))
	}
	tr.requireBest(operators, overall)
}

// requireBest shows that bounds, which a tensor turns off, lose nothing.
func (tr trial) requireBest(operators tga.Operator, least float64) {
	move, err := tr.ev.Best(operators)
	require.NoError(tr.t, err)
	require.Equal(tr.t, !math.IsInf(least, 1), move.Exists(), "%v", operators)
	if move.Exists() {
		require.Equal(tr.t, least, move.Score, "%v", operators) //nolint:testifylint // equality is the point
		tr.requireMove(move, tr.move(move.Operator, move.From, move.To))
	}
}

func (tr trial) requireInsertions(rng *rand.Rand) {
	customers := rng.Perm(tr.inst.Customers())[:min(3, tr.inst.Customers())]
	for i := range customers {
		customers[i] += tr.inst.FirstCustomer()
	}
	customers = slices.DeleteFunc(customers, func(customer int) bool { return vrptest.Started(tr.inst, customer) })
	require.NoError(tr.t, tr.ev.Remove(customers...))
	tr.routes = tr.ev.Routes()
	tensor, err := tr.ev.InsertionScores(customers...)
	require.NoError(tr.t, err)
	best, err := tr.ev.BestInsertions(customers...)
	require.NoError(tr.t, err)
	for i, customer := range customers {
		for j, at := range tensor.Positions {
			tr.requireScore(tr.effect(tr.insertion(customer, at)), tensor.Scores.At(i, j), "Insert", at, at)
		}
		least := slices.Min(tensor.Scores.RawRowView(i))
		require.Equal(tr.t, !math.IsInf(least, 1), best[i].Exists())
		if best[i].Exists() {
			require.Equal(tr.t, least, best[i].Score) //nolint:testifylint // equality is the point
			tr.requireMove(best[i], tr.insertion(customer, best[i].To))
		}
	}
}
