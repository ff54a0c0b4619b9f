package cooling

import (
	"context"
	"math"

	"github.com/tensorvrp/tensorvrp/internal/descent"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// descender is the evaluator, in Go: descents are too small a share of the work to repay compiling its kernels.
type descender struct {
	evaluator *descent.Go
	state     *tensor.State
}

// descend takes a plan down to a local optimum, and offers it. A plan that breaks no limit never will.
func (r *run) descend(ctx context.Context, p search.Plan) search.Plan {
	// Moves within a route are quadratic in its length, and SWAP* too.
	const longestRoutes, longestForSwapStar = 300, 30
	if r.Late(ctx) || p.RouteLength() > longestRoutes || r.evaluator == nil && !r.openEvaluator(ctx) {
		r.Offer(p)
		return p
	}
	operators := tensor.Standard(r.Problem)
	if p.RouteLength() <= longestForSwapStar {
		operators |= 1 << tensor.SwapStarOperator
	}
	return r.descendBy(ctx, r.evaluator, operators, p)
}

// exchangeTails descends by 2-opt* between any two positions. Where customers lie in dense groups, it mends
// routes that pair the wrong groups, which neighbour lists do not join. Its time is quadratic.
func (r *run) exchangeTails(ctx context.Context, p search.Plan) search.Plan {
	const mostNodes = 1500
	if r.evaluator == nil || r.Nodes > mostNodes || r.Late(ctx) {
		return p
	}
	return r.descendBy(ctx, descent.NewGo(descent.NewModel(r.Problem, nil), 1, r.Threads), 1<<tensor.BetweenVariants[tensor.TailsBit.First()].Operator, p)
}

func (r *run) descendBy(ctx context.Context, evaluator *descent.Go, operators tensor.Operators, p search.Plan) search.Plan {
	weights := exact.Weights{Strict: true}
	if p.Penalty > r.unavoidable {
		weights = r.Steep
	}
	r.state.SetWeights(weights)
	r.state.Load(p.Solution())
	// In Go the only error is the end of ctx, and the routes are then as the last move left them.
	_, _ = evaluator.Descend(ctx, []*tensor.State{r.state}, tensor.Descent{Operators: operators, MaxMoves: math.MaxInt, ManyMoves: true})
	var sol vrp.Solution
	for _, route := range r.state.Routes {
		sol.Routes = append(sol.Routes, vrp.Route{Type: int(route.Type), Visits: search.Convert[int](route.Visits)})
	}
	p = r.PlanOf(sol)
	r.Offer(p)
	return p
}

func (r *run) openEvaluator(ctx context.Context) bool {
	neighbors, err := r.Neighbors(ctx, r.DescentNeighbors, r.Threads)
	if err != nil {
		return false
	}
	r.evaluator = descent.NewGo(descent.NewModel(r.Problem, tensor.NewEdges(neighbors)), 1, r.Threads)
	r.state = tensor.NewState(r.Problem, 0, r.Steep)
	return true
}
