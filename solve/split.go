package solve

import (
	"cmp"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// split divides routes into count parts of routes that lie near each other,
// with about as many customers each, and shares out the spare vehicles. There
// must be at least count routes. Each call cuts along other lines.
func (s *search) split(routes []vrp.Route, count int) []tga.Part {
	spare := slices.Clone(s.fleet)
	for _, route := range routes {
		spare[route.Type]--
	}
	placed := make([]placedRoute, len(routes))
	for i, route := range routes {
		placed[i].Route = route
	}
	parts := s.bisect(nil, placed, count)
	lucky := s.rng.IntN(count)
	for i := range parts {
		parts[i].Spare = make([]int, len(spare))
		for kind, vehicles := range spare {
			parts[i].Spare[kind] = (max(vehicles, 0) + (i+lucky)%count) / count
		}
	}
	return parts
}

// bisect orders routes by which of two random customers they are nearer to.
// That needs no coordinates.
func (s *search) bisect(parts []tga.Part, routes []placedRoute, count int) []tga.Part {
	if count == 1 {
		var part tga.Part
		for _, route := range routes {
			part.Routes = append(part.Routes, route.Route)
		}
		return append(parts, part)
	}
	a, b, customers := s.anyCustomer(routes), s.anyCustomer(routes), 0
	for i := range routes {
		routes[i].side = s.side(routes[i].Visits, a, b)
		customers += len(routes[i].Visits)
	}
	slices.SortStableFunc(routes, func(x, y placedRoute) int { return cmp.Compare(x.side, y.side) })
	left, cut := count/2, 0
	for wanted := customers / count * left; cut < left || cut < len(routes)-(count-left) && 2*wanted > len(routes[cut].Visits); cut++ {
		wanted -= len(routes[cut].Visits)
	}
	return s.bisect(s.bisect(parts, routes[:cut], left), routes[cut:], count-left)
}

type placedRoute struct {
	vrp.Route
	side float64
}

func (s *search) anyCustomer(routes []placedRoute) int {
	visits := routes[s.rng.IntN(len(routes))].Visits
	return visits[s.rng.IntN(len(visits))]
}

// side places a sample of the visits along the line from customer a to customer b.
func (s *search) side(visits []int, a, b int) float64 {
	const samples = 4
	var sum float64
	for i := range samples {
		customer := visits[(2*i+1)*len(visits)/(2*samples)]
		toA, toB := min(s.inst.Distance(a, customer), vrp.NoRoad), min(s.inst.Distance(b, customer), vrp.NoRoad)
		sum += float64(toA*toA) - float64(toB*toB)
	}
	return sum
}
