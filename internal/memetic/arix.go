package memetic

import (
	"math/rand/v2"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const fewestParents, mostParents = 2, 10

// arix is the adaptive route-inheritance crossover.
type arix struct {
	// share is the part of a child's routes that comes from its dominant parent.
	share          float64
	parents, rules bandit
}

func newARIX() arix {
	return arix{share: 0.9, parents: newBandit(mostParents - fewestParents + 1), rules: newBandit(int(ruleCount))}
}

// choose draws the parents, the dominant one first, and the rule that completes their child.
func (x *arix) choose(rng *rand.Rand, members []member) ([]member, rule) {
	count := min(fewestParents+x.parents.pull(), len(members))
	parents := make([]member, count)
	for i, drawn := range rng.Perm(len(members))[:count] {
		parents[i] = members[drawn]
	}
	dominant := slices.Clone(parents[0].routes)
	rng.Shuffle(len(dominant), func(i, j int) { dominant[i], dominant[j] = dominant[j], dominant[i] })
	parents[0].routes = dominant
	return parents, rule(x.rules.pull())
}

// inherit returns as many routes as the dominant parent has, with no customer
// twice: its first ones, and then from the others in turn.
func (x *arix) inherit(parents []member, fleet []int, nodes int) []vrp.Route {
	dominant, others := parents[0].routes, parents[1:]
	placed, spare := make([]bool, nodes), slices.Clone(fleet)
	var child []vrp.Route
	take := func(route vrp.Route) {
		route.Visits = slices.DeleteFunc(slices.Clone(route.Visits), func(customer int) bool { return placed[customer] })
		for _, customer := range route.Visits {
			placed[customer] = true
		}
		spare[route.Type]--
		child = append(child, route)
	}
	own := min(int(x.share*float64(len(dominant))), len(dominant)-1)
	for _, route := range dominant[:own] {
		take(route)
	}
	for turn := 0; turn < len(dominant)-own && len(others) > 0; turn++ {
		if route, ok := freshest(others[turn%len(others)].routes, placed, spare); ok {
			take(route)
		}
	}
	return child
}

// freshest returns the route that repeats the smallest share of placed customers, if one adds any.
func freshest(routes []vrp.Route, placed []bool, spare []int) (best vrp.Route, ok bool) {
	least := 1.0
	for _, route := range routes {
		repeats := 0
		for _, customer := range route.Visits {
			if placed[customer] {
				repeats++
			}
		}
		if share := float64(repeats) / float64(len(route.Visits)); share < least && spare[route.Type] > 0 {
			best, least = route, share
		}
	}
	return best, least < 1
}

// learn rewards the last choices by the child's gain over its dominant parent, and adapts the share.
func (x *arix) learn(rng *rand.Rand, dominant, child plan) {
	var gain float64
	if child.feasible() && child.cost < dominant.cost {
		gain = (dominant.cost - child.cost) / dominant.cost
	}
	x.parents.reward(gain)
	x.rules.reward(gain)
	switch {
	case !child.feasible() || len(child.routes) > len(dominant.routes):
		x.share *= 1.01 + float64(0.01*rng.Float64())
	case len(child.routes) == len(dominant.routes):
		x.share *= 0.99
	}
	const least, most = 0.1, 0.99
	x.share = min(max(x.share, least), most)
}
