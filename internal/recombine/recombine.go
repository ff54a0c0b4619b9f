// Package recombine builds better plans from the routes that annealing has met.
//
// Annealing comes across most good short routes, but seldom all at once. The
// linear relaxation of set partitioning over a [Pool] of them shows which belong
// together, and a dive rounds it.
package recombine

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// Config is what recombination takes over from annealing.
type Config struct {
	Engine *anneal.Engine
	Pool   *Pool
	Fleet  []int
	// Leg is the cost of a typical leg, the unit of temperature.
	Leg float64
}

// Suits reports whether a plan serves everyone, in routes short enough for a pool to hold most good ones.
func Suits(g *search.Grader, p search.Plan) bool {
	const meanStops, mostCustomers, fewestRoutes = 14, 5000, 4
	return p.Feasible() && !g.Optional && !g.Started &&
		p.RouteLength() <= meanStops && len(p.Routes) >= fewestRoutes && g.Customers() <= mostCustomers
}

// Run dives into parts of the best plan, which must suit, until the budget is spent.
func Run(ctx context.Context, s *search.State, config Config) {
	prices := make([]float64, s.Nodes)
	for !s.Reached(ctx, 1) {
		parts := s.Split(s.Best, config.Fleet, partsFor(s))
		dives := make([]dive, len(parts)*max(s.Threads/len(parts), 1))
		for i := range dives {
			dives[i] = dive{
				grader: s.Grader, leg: config.Leg, part: parts[i%len(parts)], rng: search.NewRand(s.Rand.Uint64()),
				allowance: (s.Allow(1<<30) + i) / len(dives), known: config.Pool, found: config.Pool.Branch(),
				relaxation: relaxation{prices: slices.Clone(prices)}, over: func() bool { return s.Late(ctx) },
			}
		}
		search.InParallel(s.Threads, len(dives), func(thread, i int) { dives[i].run(config.Engine.Worker(thread)) })
		bests := make([]search.Plan, len(parts))
		for i := range dives {
			d := &dives[i]
			if best := &bests[i%len(parts)]; i < len(parts) || d.best.Beats(best.Grade) {
				*best = d.best
			}
			for _, route := range d.part.Routes {
				for _, customer := range route.Visits {
					prices[customer] = d.rootPrices[customer]
				}
			}
			s.Iterations += d.made
			config.Pool.Absorb(d.found)
		}
		var whole search.Plan
		for _, best := range bests {
			whole.Add(best)
		}
		s.Offer(whole)
		s.Report()
	}
}

func partsFor(s *search.State) int {
	const fewestCustomers = 300
	parts := max(s.Customers()/fewestCustomers, 1)
	if parts > s.Threads {
		parts -= parts % s.Threads
	}
	return parts
}
