package cooling

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/internal/tour"
)

// hasLongRoutes reports whether the order within routes is a problem of its own, which strings are too short to solve.
func (r *run) hasLongRoutes(p search.Plan) bool {
	const meanStops = 100
	return p.RouteLength() > meanStops && !r.Windows
}

// polish shortens each route by chained Lin-Kernighan, in about a share of the budget, and offers the result.
func (r *run) polish(ctx context.Context, p search.Plan, share float64) search.Plan {
	const iterationsPerKick, fewestKicks = 100, 200
	if len(p.Routes) == 0 {
		return p
	}
	// Threads that have no route of their own try the same ones from other seeds.
	tries := max(r.Threads/len(p.Routes), 1)
	// A route of a hundred stops is solved after a few dozen kicks, and one of thousands after a few for each stop.
	kicksPerStop := min(share*float64(r.Expected())/iterationsPerKick/float64(p.Served()*tries), p.RouteLength()/300, 5)
	until, seed := r.TimeDone()+2*share, r.Rand.Uint64()
	stop := func() bool { return r.Late(ctx) || r.Limit == 0 && r.TimeDone() > until }
	polished := make([]search.Plan, len(p.Routes)*tries)
	search.InParallel(r.Threads, len(polished), func(_, i int) {
		route := p.Routes[i/tries]
		kicks := int(kicksPerStop * float64(len(route.Visits)))
		if _, excess := r.Judge(route.Type, route.Visits); excess != (exact.Excess{}) {
			// It may be looking for the only roads that join up.
			kicks = max(kicks, fewestKicks)
		}
		route.Visits = tour.Improve(r.Problem, route.Type, slices.Clone(route.Visits), kicks, seed+uint64(i), stop)
		polished[i] = r.Grade([]search.Route{route}, nil)
	})
	whole := r.Grade(nil, p.Unserved)
	for candidates := range slices.Chunk(polished, tries) {
		whole.Add(bestOf(candidates...))
	}
	r.Offer(whole)
	r.Report()
	return whole
}

func bestOf(plans ...search.Plan) search.Plan {
	best := plans[0]
	for _, plan := range plans[1:] {
		if plan.Beats(best.Grade) {
			best = plan
		}
	}
	return best
}
