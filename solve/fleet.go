package solve

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// fit looks for a feasible plan with the vehicles of s.fleet, until the given
// share of the budget is spent. Penalties that start mild and grow steep anneal
// the violations away; each attempt that fails is followed by one twice as slow,
// which starts milder: the tightest fleets fit only routes that are short as well.
func (s *search) fit(ctx context.Context, p plan, until float64) (plan, error) {
	const steepest, squeezesPerRound = 300, 100
	chains := slices.Repeat([]chain{{plan: p, best: p}}, s.fewestChains(p))
	for rounds := 4; !p.feasible(); rounds *= 2 {
		mildest := min(max(8/float64(rounds), 0.03), 1)
		for i := 0; i <= rounds && !p.feasible(); i++ {
			if s.done() >= until || s.spent(ctx) {
				return p, nil
			}
			for c := range chains {
				chains[c].weights = s.natural.times(between(mildest, steepest, float64(i)/float64(rounds)))
			}
			if err := s.round(ctx, chains, climate{temperature: 1, effort: 2, fixedWeights: true, keepRoutes: true}); err != nil {
				return p, err
			}
			for _, c := range chains {
				if c.best.beats(p.grade) {
					p = c.best
				}
			}
			s.report()
		}
		if !p.feasible() {
			var err error
			if p, err = s.squeeze(ctx, p, squeezesPerRound*rounds); err != nil {
				return p, err
			}
		}
	}
	return p, nil
}

// vehiclesDominate reports whether the vehicles of a plan cost more than driving them.
func (s *search) vehiclesDominate(p plan) bool {
	return s.fixedCost(p.routes) > p.cost/2
}

// shrinkFleet takes away one route after another from a feasible plan.
// Annealing alone seldom does: nothing is gained until a route's last customer has gone.
func (s *search) shrinkFleet(ctx context.Context, p plan, until float64) (plan, error) {
	defer func(fleet []int) { s.fleet = fleet }(s.fleet)
	for len(p.routes) > 1 && s.done() < until && !s.spent(ctx) {
		shortest := 0
		for i, route := range p.routes {
			if len(route.Visits) < len(p.routes[shortest].Visits) {
				shortest = i
			}
		}
		rest := slices.Delete(slices.Clone(p.routes), shortest, shortest+1)
		if !s.mayCarryAll(rest) {
			break
		}
		s.fleet = make([]int, len(s.fleet))
		for _, route := range rest {
			s.fleet[route.Type]++
		}
		smaller, err := s.complete(ctx, tga.Part{Routes: rest, Unserved: p.routes[shortest].Visits})
		if err == nil {
			smaller, err = s.fit(ctx, smaller, until)
		}
		if err != nil || !smaller.feasible() {
			return p, err
		}
		p = smaller
	}
	return p, nil
}

func (s *search) fixedCost(routes []vrp.Route) (sum float64) {
	for _, route := range routes {
		sum += s.inst.Fleet[route.Type].FixedCost
	}
	return sum
}

// mayCarryAll reports whether the vehicles of the routes hold all deliveries, and all pickups.
func (s *search) mayCarryAll(routes []vrp.Route) bool {
	var capacity, deliveries, pickups float64
	for _, route := range routes {
		capacity += s.inst.Fleet[route.Type].Capacity
	}
	for _, node := range s.inst.Nodes {
		deliveries += node.Delivery
		pickups += node.Pickup
	}
	return max(deliveries, pickups) <= capacity*(1+1e-12)
}
