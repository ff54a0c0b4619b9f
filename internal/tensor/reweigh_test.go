package tensor_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// standard is Relocate, Swap and 2-opt*, with the first two within routes as well.
const standard tensor.Operators = 0x3ff | 0x1ff<<tensor.WithinOffset

// counter counts the pairs of cuts that plans ask for.
type counter struct {
	tensor.Backend
	cells int64
}

func (c *counter) Evaluate(ctx context.Context, plan *tensor.Plan) error {
	c.cells += plan.Cells()
	return c.Backend.Evaluate(ctx, plan)
}

// twins is a batch of solutions held twice: for an engine with a cache, and for one without.
type twins struct {
	problem *exact.Problem
	engines [2]*tensor.Engine
	work    [2]*counter
	states  [2][]*tensor.State
}

func newTwins(t *testing.T, p *exact.Problem, cached tensor.Backend, neighbors int, solutions ...vrp.Solution) *twins {
	t.Helper()
	w := &twins{problem: p, work: [2]*counter{{Backend: cached}, {Backend: gobackend.New(1)}}}
	lists, err := p.Neighbors(t.Context(), neighbors, 1)
	require.NoError(t, err)
	for i := range w.engines {
		e := tensor.NewEngine(p, len(solutions), w.work[i])
		if w.engines[i], e.NoCache = e, i == 1; neighbors > 0 {
			e.Extraction, e.Edges = tensor.EdgeBased, tensor.NewEdges(lists)
		}
		for member, sol := range solutions {
			w.states[i] = append(w.states[i], tensor.NewState(p, member, p.Weights(p.NaturalPenalties())))
			w.states[i][member].Load(sol)
		}
	}
	return w
}

func (w *twins) setWeights(member int, weights exact.Weights) {
	w.states[0][member].SetWeights(weights)
	w.states[1][member].SetWeights(weights)
}

// best requires the same moves of both engines.
func (w *twins) best(t *testing.T, ops tensor.Operators, limit int64) []tensor.Candidate {
	t.Helper()
	got, err := w.engines[0].Best(t.Context(), w.states[0], ops, limit)
	require.NoError(t, err)
	want, err := w.engines[1].Best(t.Context(), w.states[1], ops, limit)
	require.NoError(t, err)
	require.Equal(t, want, got)
	return want
}

func (w *twins) apply(member int, move tensor.Candidate) {
	if move != tensor.None {
		w.states[0][member].Apply(move.Key)
		w.states[1][member].Apply(move.Key)
	}
}

// wander makes moves under random weights. They lie on a few rungs, so that falls return to where earlier work was done.
func (w *twins) wander(t *testing.T, rng *rand.Rand, ops tensor.Operators, steps int) {
	t.Helper()
	rungs := [...]float64{0, 0.03, 0.03, 0.2, 1, 100}
	lowest, limit := rng.IntN(4), [...]int64{tensor.Improving, tensor.AnyScore}[rng.IntN(2)]
	for range steps {
		for member, s := range w.states[0] {
			penalties, factor := w.problem.Penalties(s.Weights), rungs[lowest+rng.IntN(len(rungs)-lowest)]
			switch natural, rule := w.problem.NaturalPenalties(), rng.IntN(len(penalties)); rng.IntN(8) {
			case 0:
				w.setWeights(member, exact.Weights{Strict: true})
			case 1, 2:
				w.setWeights(member, w.problem.Weights(natural.Times(factor)))
			case 3, 4:
				penalties[rule] = natural[rule] * factor
				w.setWeights(member, w.problem.Weights(penalties))
			}
		}
		for member, move := range w.best(t, ops, limit) {
			if rng.IntN(3) > 0 {
				w.apply(member, move)
			}
		}
	}
}

func generated(t *testing.T, problem vrpgen.Problem, customers, routeLength int) (*exact.Problem, vrp.Solution) {
	t.Helper()
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: customers, RouteLength: routeLength, Seed: 1})
	require.NoError(t, err)
	p, err := exact.New(inst)
	require.NoError(t, err)
	var alone vrp.Solution
	for customer := 1; customer <= customers; customer++ {
		alone.Routes = append(alone.Routes, vrp.Route{Visits: []int{customer}})
	}
	return p, alone
}

func TestTheCacheGivesTheSameMovesWhateverTheWeightsDo(t *testing.T) {
	for _, f := range vrptest.Families {
		t.Run(f.Name, func(t *testing.T) {
			for seed := range uint64(4) {
				rng := rand.New(rand.NewPCG(seed, 1))
				inst := f.Instance(rng, 30)
				p, err := exact.New(inst)
				require.NoError(t, err)
				w := newTwins(t, p, gobackend.New(1), int(seed%2*5), vrptest.RandomSolution(rng, inst, 2), vrptest.RandomSolution(rng, inst, 4))
				w.wander(t, rng, standard|tensor.Operators(seed/2%2)<<tensor.SwapStarOperator, 60)
			}
		})
	}
}

// Most routes of these instances have no excess, so that most of the cache is kept.
func TestTheCacheGivesTheSameMovesAmongManyRoutes(t *testing.T) {
	for _, problem := range []vrpgen.Problem{vrpgen.CVRP, vrpgen.VRPSPDTW} {
		p, alone := generated(t, problem, 80, 3)
		for seed := range uint64(8) {
			w := newTwins(t, p, gobackend.New(2), int(seed%2*5), alone)
			w.wander(t, rand.New(rand.NewPCG(seed, 1)), standard|tensor.Operators(seed/2%2)<<tensor.SwapStarOperator, 200)
		}
	}
}

func TestTheCacheGivesTheSameMovesOnADevice(t *testing.T) {
	device := cltest.Devices(t)[0]
	p, alone := generated(t, vrpgen.CVRP, 80, 3)
	for _, shape := range []kernels.Shape{clbackend.CPUShapeFor(device), kernels.GPUShape()} {
		for seed := range uint64(4) {
			backend, err := clbackend.New(p, clbackend.Config{Device: device, Shape: shape, Members: 2})
			require.NoError(t, err)
			w := newTwins(t, p, backend, int(seed%2*5), alone, alone)
			w.wander(t, rand.New(rand.NewPCG(seed, 1)), standard|1<<tensor.SwapStarOperator, 150)
			require.NoError(t, backend.Close())
		}
	}
}

// localOptimum descends from a solution, under strict weights.
func localOptimum(t *testing.T, p *exact.Problem, from vrp.Solution) (sol vrp.Solution) {
	t.Helper()
	s := tensor.NewState(p, 0, exact.Weights{Strict: true})
	s.Load(from)
	_, err := tensor.NewEngine(p, 1, gobackend.New(1)).Descend(t.Context(), []*tensor.State{s}, tensor.Descent{Operators: standard, MaxMoves: math.MaxInt})
	require.NoError(t, err)
	for _, route := range s.Routes {
		visits := make([]int, len(route.Visits))
		for i, customer := range route.Visits {
			visits[i] = int(customer)
		}
		sol.Routes = append(sol.Routes, vrp.Route{Visits: visits})
	}
	return sol
}

func TestNewWeightsKeepMostOfTheCachedWork(t *testing.T) {
	p, alone := generated(t, vrpgen.CVRP, 400, 5)
	feasible := localOptimum(t, p, alone)
	overloaded := feasible.Clone()
	overloaded.Routes = slices.DeleteFunc(overloaded.Routes, func(r vrp.Route) bool { return len(r.Visits) == 0 })
	overloaded.Routes[0].Visits, overloaded.Routes[1].Visits = slices.Concat(overloaded.Routes[0].Visits, overloaded.Routes[1].Visits), nil
	weights := func(overload, lateness float64) exact.Weights {
		return p.Weights(exact.Penalties{exact.Overload: overload, exact.Lateness: lateness})
	}
	for name, sol := range map[string]vrp.Solution{"feasible": feasible, "overloaded": overloaded} {
		for _, neighbors := range []int{0, 20} {
			t.Run(fmt.Sprint(name, "/", neighbors), func(t *testing.T) {
				w := newTwins(t, p, gobackend.New(1), neighbors, sol)
				// share returns the work of a step after a change, as a share of that without a cache.
				share := func(weights exact.Weights) float64 {
					w.setWeights(0, weights)
					w.work[0].cells, w.work[1].cells = 0, 0
					w.best(t, standard, tensor.Improving)
					return float64(w.work[0].cells) / float64(w.work[1].cells)
				}
				share(weights(2, 2))
				share(weights(2, 2)) // the first step only finds the floor
				require.Zero(t, share(weights(2, 1)), "the weight of a rule that cannot be broken")
				require.Less(t, share(weights(3, 1)), 1.0/3, "a rise")
				require.Less(t, share(weights(2, 1)), 1.0/3, "a fall back")
				require.Greater(t, share(weights(1.5, 1)), 0.9, "a fall to where nothing is known")
				require.Less(t, share(weights(2, 1)), 1.0/3, "a rise from there")
				if name == "feasible" {
					share(exact.Weights{Strict: true})
					require.Less(t, share(weights(1.5, 1)), 1.0/3, "a fall from strict weights")
				}
			})
		}
	}
}
