package memetic

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
)

// breeder makes children, one at a time. It only reads the rest of the search.
type breeder struct {
	*memetic
	draft *tga.Draft

	dominant *member
	// routes indexes the dominant parent's routes in the region, and unserved holds its unserved customers there.
	routes, unserved []int32
	size             int // in served customers
	// marked is all false between uses.
	marked []bool
	queue  []int32
}

func newBreeder(m *memetic, draft *tga.Draft) *breeder {
	return &breeder{memetic: m, draft: draft, marked: make([]bool, m.Nodes)}
}

// pickCentre draws a customer. For some children of an infeasible parent, it is one in a route that breaks a rule.
func (b *breeder) pickCentre(c *child) (centre int32, mending bool) {
	if dominant := c.parents[0]; dominant.Penalty > b.Steep.Penalty(b.penalties.unavoidable) && c.rng.IntN(2) == 0 {
		for _, index := range c.rng.Perm(len(dominant.Routes)) {
			route := dominant.Routes[index]
			if _, excess := b.Judge(route.Type, route.Visits); b.Steep.Penalty(excess) > 0 {
				return route.Visits[c.rng.IntN(len(route.Visits))], true
			}
		}
	}
	return b.First + c.rng.Int32N(b.Nodes-b.First), false
}

// pickRegion takes the routes and unserved customers around one customer, nearest first.
func (b *breeder) pickRegion(dominant *member, centre int32) {
	const leastRoutes, leastCustomers, mostUnserved, mostVisited = 6, 60, 20, 400
	b.dominant, b.routes, b.unserved, b.size = dominant, b.routes[:0], b.unserved[:0], 0
	b.queue, b.marked[centre] = append(b.queue[:0], centre), true
	for i := 0; i < min(len(b.queue), mostVisited) && (len(b.routes) < leastRoutes || b.size < leastCustomers); i++ {
		customer := b.queue[i]
		if dominant.routeOf[customer] != unserved || len(b.unserved) < mostUnserved {
			b.include(customer)
		}
		for _, other := range b.near[customer] {
			if !b.marked[other] {
				b.marked[other], b.queue = true, append(b.queue, other)
			}
		}
	}
	b.mark(b.queue, false)
}

func (b *breeder) mark(customers []int32, marked bool) {
	for _, customer := range customers {
		b.marked[customer] = marked
	}
}

// include adds to the region a customer's route or, if it has none, the customer.
func (b *breeder) include(customer int32) {
	switch route := b.dominant.routeOf[customer]; {
	case route == unserved && !slices.Contains(b.unserved, customer):
		b.unserved = append(b.unserved, customer)
	case route != unserved && !slices.Contains(b.routes, route):
		b.routes, b.size = append(b.routes, route), b.size+len(b.dominant.Routes[route].Visits)
	}
}

// scarceOutside returns the routes outside the region whose vehicle type is used up.
func (b *breeder) scarceOutside() (routes []search.Route) {
	if !slices.Contains(b.dominant.spare, 0) {
		return nil
	}
	for index, route := range b.dominant.Routes {
		if b.dominant.spare[route.Type] == 0 && !slices.Contains(b.routes, int32(index)) {
			routes = append(routes, route)
		}
	}
	return routes
}

// region returns a copy of the region, graded.
func (b *breeder) region() search.Plan {
	routes := make([]search.Route, len(b.routes))
	for i, index := range b.routes {
		routes[i] = b.dominant.Routes[index]
	}
	return b.Grade(routes, slices.Clone(b.unserved))
}

// leftOut returns the customers of a region that are in none of the routes.
func (b *breeder) leftOut(region *search.Plan, routes []search.Route) (customers []int32) {
	for _, route := range routes {
		b.mark(route.Visits, true)
	}
	collect := func(candidates []int32) {
		for _, customer := range candidates {
			if !b.marked[customer] {
				customers = append(customers, customer)
			}
		}
		b.mark(candidates, false)
	}
	for _, route := range region.Routes {
		collect(route.Visits)
	}
	collect(region.Unserved)
	return customers
}
