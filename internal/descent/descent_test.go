package descent

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

const (
	exchanges = tensor.Operators(1<<9 - 1)
	standard  = exchanges | exchanges<<tensor.WithinOffset | 1<<9
	twoOpt    = tensor.Operators(1) << (tensor.WithinOffset + 10)
	reversed  = tensor.Operators(0x7f<<11) * (1 + 1<<tensor.WithinOffset)
	star      = tensor.Operators(1) << tensor.SwapStarOperator
)

// trial is a random problem and neighbourhood, with a source of more chance.
type trial struct {
	*rand.Rand
	problem   *exact.Problem
	edges     *tensor.Edges
	Model     *Model
	operators tensor.Operators
}

// family is a kind of instance, on which edges may have costs.
type family struct {
	vrptest.Family
	surcharged bool
}

func families() (all []family) {
	for _, f := range vrptest.Families {
		all = append(all, family{Family: f})
	}
	for _, i := range []int{0, 4, 7} {
		f := all[i]
		f.Name, f.surcharged = f.Name+" and surcharges", true
		all = append(all, f)
	}
	return all
}

func newTrial(t testing.TB, f family, seed, customers int) trial {
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	p, err := exact.New(f.Instance(rng, customers))
	require.NoError(t, err)
	if f.surcharged {
		p = p.Surcharged()
	}
	operators := standard | star
	if p.Reversible() {
		operators |= twoOpt | reversed*tensor.Operators(seed/3%2)
	}
	if some := operators & tensor.Operators(rng.Uint64()); seed%5 == 4 && some != 0 {
		operators = some
	}
	var edges *tensor.Edges
	if seed%3 != 0 {
		lists := make([][]int32, p.Nodes)
		for u := p.First; u < p.Nodes; u++ {
			for range rng.IntN([]int{4, 12, 150}[seed/3%3]) {
				lists[u] = append(lists[u], p.First+rng.Int32N(p.Nodes-p.First))
			}
		}
		edges = tensor.NewEdges(lists)
	}
	return trial{rng, p, edges, NewModel(p, edges), operators}
}

func (tr trial) weights() exact.Weights {
	if tr.IntN(5) == 0 {
		return exact.Weights{Strict: true}
	}
	penalties := tr.problem.NaturalPenalties()
	for rule := range penalties {
		penalties[rule] *= []float64{0, 0.1, 1, 3, 100}[tr.IntN(5)]
	}
	return tr.problem.Weights(penalties)
}

// disturb changes some states alike, in one of the ways that a user may between descents.
func (tr trial) disturb(step int, states ...*tensor.State) {
	p := tr.problem
	sol, weights, way := vrptest.RandomSolution(tr.Rand, p.Instance, 2+tr.IntN(24)), tr.weights(), tr.IntN(5)
	customer, percent := p.First+tr.Int32N(p.Nodes-p.First), 50+tr.Int64N(50)
	for _, s := range states {
		switch s.Index(); {
		case step == 0 || way == 0:
			s.Load(sol)
			s.SetWeights(weights)
		case way == 1:
			s.SetTabu(customer, !s.Tabu(customer))
		case way == 2 && s.CutOf[customer] != nil && s.Before(customer).Free != tensor.Locked:
			s.Remove([]int32{customer})
		case way == 3:
			weights = s.Weights
			for rule := range weights.Of {
				weights.Of[rule] = weights.Of[rule] / 100 * percent
			}
			s.SetWeights(weights)
		default:
			s.SetWeights(weights)
		}
	}
}

// surcharge sets or clears the cost of some legs that the states drive, and of as many others.
func (tr trial) surcharge(states []*tensor.State) {
	p := tr.problem
	for i := 0; p.HasSurcharges && i < 6; i++ {
		from, to := tr.Int32N(p.Nodes), p.First+tr.Int32N(p.Nodes-p.First)
		if states[0].Index(); i%2 == 0 && states[0].CutOf[to] != nil {
			from = states[0].Before(to).Node
		}
		cost := tr.Int64N(4) * p.Vehicles[0].LegRate * p.Distance.At(from, to)
		if p.Surcharges.Set(from, to, min(cost, p.MostSurcharge())); p.Reversible() {
			p.Surcharges.Set(to, from, p.Surcharges.At(from, to))
		}
		for _, s := range states {
			s.Surcharge(from)
			s.Surcharge(to)
		}
	}
}

func (tr trial) descent() tensor.Descent {
	d := tensor.Descent{Operators: tr.operators, MaxMoves: math.MaxInt, ManyMoves: tr.IntN(3) > 0}
	if tr.IntN(5) == 0 {
		d.MaxMoves = 1 + tr.IntN(20)
	}
	return d
}

func (tr trial) state(member int) *tensor.State {
	return tensor.NewState(tr.problem, member, exact.Weights{})
}

func routesOf(s *tensor.State) (routes [][]int32) {
	for _, r := range s.Routes {
		routes = append(routes, append([]int32{r.Type}, r.Visits...))
	}
	return append(routes, slices.Clone(s.Spares))
}

func servedBy(s *tensor.State) (served []int32, score int64) {
	for _, r := range s.Routes {
		served, score = append(served, r.Visits...), score+r.Score
	}
	slices.Sort(served)
	return served, score
}

// engine is the evaluator with no cache.
func (tr trial) engine(members int) *tensor.Engine {
	engine := tensor.NewEngine(tr.problem, members, gobackend.New(1))
	if engine.NoCache = true; tr.edges != nil {
		engine.Edges, engine.Extraction = tr.edges, tensor.EdgeBased
	}
	return engine
}

func requireLocalOptimum(t *testing.T, tr trial, s *tensor.State, operators tensor.Operators) {
	t.Helper()
	best, err := tr.engine(s.Member+1).Best(t.Context(), []*tensor.State{s}, operators, tensor.Improving)
	require.NoError(t, err)
	op, from, to := best[0].Key.Unpack()
	require.Equal(t, tensor.None, best[0], "%s (within: %t) at %d and %d of %v", op.Kind().Name, op.Within(), from, to, routesOf(s))
}

func seeds() int {
	if cltest.InCI() {
		return 150
	}
	return 18
}

// The evaluator, which is held to brute force, finds nothing after a descent, whatever came before. And
// what a descender remembers, or its threads, change no move. One move at a time, they are the evaluator's.
func TestDescentsEndInLocalOptima(t *testing.T) {
	for i, f := range families() {
		t.Run(f.Name, func(t *testing.T) {
			for seed := range seeds() {
				customers := 3 + seed*7%36
				if seed == 1 && i < 2 {
					customers = 260 // enough for threads
				}
				tr := newTrial(t, f, seed, customers)
				s, twin, remembering := tr.state(0), tr.state(0), NewGo(tr.Model, 1, 3)
				for step := range 6 {
					tr.disturb(step, s, twin)
					tr.surcharge([]*tensor.State{s, twin})
					served, before := servedBy(s)
					d := tr.descent()
					got, err := remembering.Descend(t.Context(), []*tensor.State{s}, d)
					require.NoError(t, err)
					descend := NewGo(tr.Model, 1, 1).Descend
					if !d.ManyMoves {
						descend = tr.engine(1).Descend
					}
					want, err := descend(t.Context(), []*tensor.State{twin}, d)
					require.NoError(t, err)
					require.Equal(t, want, got, "seed %d, step %d", seed, step)
					require.Equal(t, routesOf(twin), routesOf(s))

					stillServed, after := servedBy(s)
					require.Equal(t, served, stillServed)
					require.LessOrEqual(t, after, before-int64(got[0].Moves))
					if !got[0].Converged {
						require.Equal(t, d.MaxMoves, got[0].Moves)
						continue
					}
					requireLocalOptimum(t, tr, s, d.Operators)
				}
			}
		})
	}
}

// One move is the best of its row, so the evaluator must admit it: tabus, started routes, the fleet and the mask hold.
func TestEachMoveIsOneOfTheEvaluators(t *testing.T) {
	for _, f := range families() {
		for seed := range seeds() / 3 {
			tr := newTrial(t, f, seed, 14)
			s, before := tr.state(0), tr.state(0)
			tr.disturb(0, s, before)
			tr.surcharge([]*tensor.State{s, before})
			for range 4 {
				customer := tr.problem.First + tr.Int32N(14)
				s.SetTabu(customer, true)
				before.SetTabu(customer, true)
			}
			for moves := 1; moves < 8; moves++ {
				// The descent of so many moves is the last one and one more.
				after := reloaded(tr, s)
				progress, err := NewGo(tr.Model, 1, 1).Descend(t.Context(), []*tensor.State{after}, tensor.Descent{Operators: tr.operators, MaxMoves: moves, ManyMoves: true})
				require.NoError(t, err)
				if progress[0].Moves < moves {
					break
				}
				require.True(t, oneMoveApart(tr, before, after), "%s, seed %d: from %v to %v", f.Name, seed, routesOf(before), routesOf(after))
				before = after
			}
		}
	}
}

func reloaded(tr trial, s *tensor.State) *tensor.State {
	var sol vrp.Solution
	for _, r := range s.Routes {
		route := vrp.Route{Type: int(r.Type)}
		for _, customer := range r.Visits {
			route.Visits = append(route.Visits, int(customer))
		}
		sol.Routes = append(sol.Routes, route)
	}
	twin := tensor.NewState(tr.problem, s.Member, s.Weights)
	for customer := tr.problem.First; customer < tr.problem.Nodes; customer++ {
		twin.SetTabu(customer, s.Tabu(customer))
	}
	twin.Load(sol)
	return twin
}

// oneMoveApart tries every move that the evaluator admits. Spares may have other places in the two states.
func oneMoveApart(tr trial, before, after *tensor.State) bool {
	plan := func(s *tensor.State, edits []tensor.Edit) [][]int32 {
		routes := routesOf(s)[:len(s.Routes)]
		for _, edit := range edits {
			routes[edit.Route] = append(routes[edit.Route][:1], edit.Visits...)
		}
		routes = slices.DeleteFunc(routes, func(r []int32) bool { return len(r) == 1 })
		slices.SortFunc(routes, slices.Compare)
		return routes
	}
	engine, want := tr.engine(1), plan(after, nil)
	for rest := tr.operators; rest != 0; rest &= rest - 1 {
		scores, _ := engine.Scores(context.Background(), before, rest.First())
		for i, score := range scores[:before.IDs()*before.IDs()] {
			if score >= 0 {
				continue
			}
			edits, count := before.Edits(tensor.NewKey(rest.First(), int32(i)/before.IDs(), int32(i)%before.IDs()))
			if slices.EqualFunc(want, plan(before, edits[:count]), slices.Equal) {
				return true
			}
		}
	}
	return false
}

// generated returns a problem with 20 neighbours, and a state with one route for each customer.
func generated(t testing.TB, kind vrpgen.Problem, customers int) (trial, *tensor.State, vrp.Solution) {
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: kind, Customers: customers, Seed: 1})
	require.NoError(t, err)
	p, err := exact.New(inst)
	require.NoError(t, err)
	neighbors, err := p.Neighbors(t.Context(), 20, 1)
	require.NoError(t, err)
	var singles vrp.Solution
	for customer := 1; customer <= customers; customer++ {
		singles.Routes = append(singles.Routes, vrp.Route{Visits: []int{customer}})
	}
	s := tensor.NewState(p, 0, p.Weights(p.NaturalPenalties().Times(exact.Steep)))
	s.Load(singles)
	edges := tensor.NewEdges(neighbors)
	return trial{problem: p, edges: edges, Model: NewModel(p, edges)}, s, singles
}

var whole = tensor.Descent{Operators: standard, MaxMoves: math.MaxInt, ManyMoves: true}

func TestWorkOutlastsAChangeOfWeights(t *testing.T) {
	m, s, _ := generated(t, vrpgen.CVRP, 400)
	cells := func(g *Go, factor float64) int64 {
		before := g.Cells()
		s.SetWeights(m.problem.Weights(m.problem.NaturalPenalties().Times(factor)))
		_, err := g.Descend(t.Context(), []*tensor.State{s}, whole)
		require.NoError(t, err)
		return g.Cells() - before
	}
	g := NewGo(m.Model, 1, 1)
	cells(g, 1000)
	cold := cells(NewGo(m.Model, 1, 1), 1000)
	require.Zero(t, cells(g, 2000))
	require.Less(t, cells(g, 1100), cold/10)
	require.Greater(t, cells(g, 500), cold/2, "beyond the lenience, cells must be priced again")
}

// expiring ends after it has been asked so many times.
type expiring struct {
	context.Context //nolint:containedctx // it is one
	left            int
}

func (e *expiring) Err() error {
	if e.left--; e.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestACancelledDescentKeepsItsMovesAndGoesOn(t *testing.T) {
	m, s, singles := generated(t, vrpgen.VRPTW, 300)
	g := NewGo(m.Model, 1, 1)
	for checks := 0; checks < 90; checks += 7 {
		s.Load(singles)
		served, before := servedBy(s)
		progress, err := g.Descend(&expiring{t.Context(), checks}, []*tensor.State{s}, whole)
		require.ErrorIs(t, err, context.Canceled)
		stillServed, after := servedBy(s)
		require.Equal(t, served, stillServed)
		require.Equal(t, progress[0].Moves > 0, after < before)
		_, err = g.Descend(t.Context(), []*tensor.State{s}, whole)
		require.NoError(t, err)
		requireLocalOptimum(t, m, s, standard)
	}
}

// Without a table of legs, and with late rounds that list only the stale rows.
func TestALargeDescentEndsInALocalOptimum(t *testing.T) {
	tr, s, _ := generated(t, vrpgen.CVRP, 5000)
	_, err := NewGo(tr.Model, 1, 2).Descend(t.Context(), []*tensor.State{s}, whole)
	require.NoError(t, err)
	requireLocalOptimum(t, tr, s, standard)
}
