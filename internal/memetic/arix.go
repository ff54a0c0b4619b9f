package memetic

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/search"
)

const mostParents = 3

// inherit is the adaptive route-inheritance crossover. The dominant parent gives
// up the routes at the centre of the region. In their place the child takes, from
// the other parents in turn, the routes that repeat the fewest of its customers.
//
// It sets the child's region, and returns the child's routes there, with no customer twice.
func (b *breeder) inherit(c *child) []search.Route {
	const mostReplaced = 3
	dominant, others := b.dominant, c.parents[1:]
	replaced := 0
	if len(others) > 0 {
		replaced = min(len(others)+c.rng.IntN(mostReplaced), len(b.routes))
	}
	var freed []int32
	spare := slices.Clone(dominant.spare)
	for _, index := range b.routes[:replaced] {
		route := dominant.Routes[index]
		freed = append(freed, route.Visits...)
		spare[route.Type]++
	}
	b.mark(freed, true)
	// Repeats are dropped from the new routes, as in the paper, or from the old.
	keepsNewWhole := c.rng.IntN(2) == 0
	var inherited []search.Route
	var taken []int32
	for turn := range replaced {
		route, ok := b.freshest(others[turn%len(others)], freed, spare)
		if !ok {
			continue
		}
		route.Visits = slices.DeleteFunc(slices.Clone(route.Visits), func(customer int32) bool {
			return !b.marked[customer] && (!keepsNewWhole || slices.Contains(taken, customer))
		})
		b.mark(route.Visits, false)
		spare[route.Type]--
		inherited, taken = append(inherited, route), append(taken, route.Visits...)
	}
	b.mark(freed, false)
	for _, customer := range taken {
		b.include(customer)
	}
	c.region = b.region()

	b.mark(taken, true)
	for i, route := range c.region.Routes {
		if started := b.Vehicles[route.Type].Started; i < replaced {
			if len(started) > 0 && !b.marked[started[0]] {
				inherited = append(inherited, search.Route{Type: route.Type, Visits: started})
			}
			continue
		}
		route.Visits = slices.DeleteFunc(slices.Clone(route.Visits), func(customer int32) bool { return b.marked[customer] })
		if len(route.Visits) > 0 {
			inherited = append(inherited, route)
		}
	}
	b.mark(taken, false)
	return inherited
}

// freshest returns the parent's route with the largest share of marked customers, if one has any and a spare vehicle.
func (b *breeder) freshest(parent *member, freed []int32, spare []int) (best search.Route, ok bool) {
	fresh, most := map[int32]int{}, 0.0
	for _, customer := range freed {
		index := parent.routeOf[customer]
		if index == unserved || !b.marked[customer] {
			continue
		}
		fresh[index]++
		route := parent.Routes[index]
		if share := float64(fresh[index]) / float64(len(route.Visits)); share > most && spare[route.Type] > 0 {
			best, most = route, share
		}
	}
	return best, most > 0
}
