package textbook_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/internal/textbook"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

var problems = []vrpgen.Problem{vrpgen.CVRP, vrpgen.VRPTW, vrpgen.VRPSPDTW}

func generate(tb testing.TB, problem vrpgen.Problem, customers int, edit func(*vrp.Instance)) *exact.Problem {
	tb.Helper()
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: customers, Seed: 3})
	require.NoError(tb, err)
	if edit != nil {
		edit(inst)
	}
	p, err := exact.New(inst)
	require.NoError(tb, err)
	return p
}

func nearest(tb testing.TB, p *exact.Problem, k int) *tensor.Edges {
	tb.Helper()
	neighbors, err := p.Neighbors(tb.Context(), k, 1)
	require.NoError(tb, err)
	return tensor.NewEdges(neighbors)
}

// shuffled deals the customers at random into routes of 1 to longest.
func shuffled(p *exact.Problem, weights exact.Weights, longest int) *tensor.State {
	random := rand.New(rand.NewPCG(1, 2))
	customers := random.Perm(p.Instance.Customers())
	for i := range customers {
		customers[i]++
	}
	var sol vrp.Solution
	for len(customers) > 0 {
		length := min(1+random.IntN(longest), len(customers))
		sol.Routes, customers = append(sol.Routes, vrp.Route{Visits: customers[:length]}), customers[length:]
	}
	s := tensor.NewState(p, 0, weights)
	s.Load(sol)
	return s
}

func standard(p *exact.Problem) (list []tensor.Operator, set tensor.Operators) {
	for i, kind := range tensor.Kinds {
		op := tensor.Operator(i)
		switch {
		case kind.Form == tensor.Exchange && !kind.Reversed:
			list = append(list, op, op+tensor.WithinOffset)
		case kind.Form == tensor.Tails:
			list = append(list, op)
		case kind.Form == tensor.Reverse && p.Reversible():
			list = append(list, op+tensor.WithinOffset)
		}
	}
	for _, op := range list {
		set |= 1 << op
	}
	return list, set
}

func TestFindsTheEvaluatorsBestMove(t *testing.T) {
	edits := map[string]func(*vrp.Instance){
		"plain":        nil,
		"vehicle cost": func(inst *vrp.Instance) { inst.Fleet[0].FixedCost = 500 },
		"open":         func(inst *vrp.Instance) { inst.Fleet[0].Open = true },
		"asymmetric and wide": func(inst *vrp.Instance) {
			distances, durations := make([][]float64, len(inst.Nodes)), make([][]float64, len(inst.Nodes))
			for from := range distances {
				for to := range distances {
					distances[from] = append(distances[from], float64(1+(7*from+3*to)%11)*1e9+1)
					durations[from] = append(durations[from], inst.Duration(from, to))
				}
			}
			inst.Distances, inst.Durations = distances, durations
		},
	}
	for _, problem := range problems {
		for name, edit := range edits {
			t.Run(fmt.Sprint(problem, "/", name), func(t *testing.T) {
				p := generate(t, problem, 40, edit)
				for _, edges := range []*tensor.Edges{nil, nearest(t, p, 5)} {
					followDescent(t, shuffled(p, p.Weights(p.NaturalPenalties()), 12), edges)
					followDescent(t, shuffled(p, exact.Weights{Strict: true}, 2), edges)
				}
			})
		}
	}
}

// followDescent compares each operator's best move at every step down to a local optimum.
func followDescent(t *testing.T, s *tensor.State, edges *tensor.Edges) {
	t.Helper()
	baseline, err := textbook.New(s.Problem)
	require.NoError(t, err)
	best := func(backend tensor.Backend, ops tensor.Operators) tensor.Candidate {
		engine := tensor.NewEngine(s.Problem, 1, backend)
		if engine.NoCache, engine.Edges = true, edges; edges != nil {
			engine.Extraction = tensor.EdgeBased
		}
		found, err := engine.Best(t.Context(), []*tensor.State{s}, ops, tensor.AnyScore)
		require.NoError(t, err)
		return found[0]
	}
	evaluator := gobackend.New(1)
	list, set := standard(s.Problem)
	for step := 0; ; step++ {
		for _, op := range list {
			require.Equal(t, best(evaluator, 1<<op), best(baseline, 1<<op), "step %d, %s, within: %t", step, op.Kind().Name, op.Within())
		}
		move := best(baseline, set)
		require.Equal(t, best(evaluator, set), move)
		if move.Score >= 0 {
			require.Positive(t, step)
			return
		}
		s.Apply(move.Key)
	}
}

func TestPricesEveryMoveOnceWithoutAllocating(t *testing.T) {
	p := generate(t, vrpgen.CVRP, 40, nil)
	s := shuffled(p, p.Weights(p.NaturalPenalties()), 8)
	list, set := standard(p)
	s.Index()
	cuts := slices.DeleteFunc(slices.Clone(s.CutOf), func(c *tensor.Cut) bool { return c == nil })
	var admitted int64
	for _, op := range list {
		for _, x := range cuts {
			for _, y := range cuts {
				if s.Admits(op, x, y) && (!op.Symmetric() || x.ID < y.ID) {
					admitted++
				}
			}
		}
	}
	baseline, err := textbook.New(p)
	require.NoError(t, err)
	assert.Zero(t, testing.AllocsPerRun(3, func() { _, err = baseline.Best(s, set, nil) }))
	require.NoError(t, err)
	assert.Equal(t, admitted, baseline.Moves())
}

func TestRefusesWhatThePaperLacks(t *testing.T) {
	_, err := textbook.New(generate(t, vrpgen.CVRP, 20, func(inst *vrp.Instance) { inst.Fleet[0].MaxDistance = 1500 }))
	require.ErrorIs(t, err, textbook.ErrUnsupported)

	p := generate(t, vrpgen.CVRP, 20, nil)
	baseline, err := textbook.New(p)
	require.NoError(t, err)
	_, err = baseline.Best(shuffled(p, exact.Weights{}, 5), 1<<tensor.SwapStarOperator, nil)
	require.ErrorIs(t, err, textbook.ErrUnsupported)
}

func BenchmarkSweep(b *testing.B) {
	for _, problem := range problems {
		p := generate(b, problem, 1000, nil)
		s := shuffled(p, p.Weights(p.NaturalPenalties()), 30)
		_, set := standard(p)
		baseline, err := textbook.New(p)
		require.NoError(b, err)
		for i, edges := range []*tensor.Edges{nil, nearest(b, p, 20)} {
			b.Run(fmt.Sprint(problem, "/", [...]string{"MA-N", "MA-E"}[i]), func(b *testing.B) {
				for b.Loop() {
					if _, err := baseline.Best(s, set, edges); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(baseline.Moves())/float64(b.N), "ns/move")
			})
		}
	}
}
