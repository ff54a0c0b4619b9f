package construct

import (
	"context"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// feasible returns what breaks no limit of a solution, with all other customers
// unserved. Routes beyond the fleet are dissolved, and started routes begin as they must.
func (b *Builder) feasible(ctx context.Context, sol vrp.Solution) search.Plan {
	s := b.state
	started, pending := make([]bool, s.Nodes), make([]bool, len(s.Vehicles))
	for kind := range s.Vehicles {
		for _, customer := range s.Vehicles[kind].Started {
			started[customer], pending[kind] = true, true
		}
	}
	var kept search.Plan
	spare := s.Fleet()
	keep := func(route search.Route) {
		free := slices.DeleteFunc(slices.Clone(route.Visits), func(customer int32) bool { return started[customer] })
		route.Visits, pending[route.Type] = slices.Concat(s.Vehicles[route.Type].Started, free), false
		if route = b.thinOut(ctx, route); len(route.Visits) > 0 {
			spare[route.Type]--
			kept.Routes = append(kept.Routes, route)
		}
	}
	for _, route := range s.PlanOf(sol).Routes {
		if spare[route.Type] > 0 {
			keep(route)
		}
	}
	for kind := range pending {
		if pending[kind] {
			keep(search.Route{Type: int32(kind)})
		}
	}
	return s.PlanOf(kept.Solution())
}

// thinOut drops customers until a route breaks no more than its started part does:
// the one who helps most, or a tenth from the end where trying each would take too long.
func (b *Builder) thinOut(ctx context.Context, route search.Route) search.Route {
	const mostTried = 100
	s, visits := b.state, route.Visits
	penalty := func(visits []int32) int64 {
		_, excess := s.Judge(route.Type, visits)
		return s.Steep.Penalty(excess)
	}
	fixed := len(s.Vehicles[route.Type].Started)
	for unavoidable := penalty(visits[:fixed]); penalty(visits) > unavoidable; {
		if free := len(visits) - fixed; free > mostTried || s.Late(ctx) {
			visits = visits[:fixed+free*9/10]
			continue
		}
		var best []int32
		least := int64(math.MaxInt64)
		for i := fixed; i < len(visits); i++ {
			if rest := slices.Concat(visits[:i], visits[i+1:]); penalty(rest) < least {
				best, least = rest, penalty(rest)
			}
		}
		visits = best
	}
	return search.Route{Type: route.Type, Visits: visits}
}
