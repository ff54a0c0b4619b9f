package search

import (
	"cmp"
	"slices"
)

// Part is a share of a plan's routes, unserved customers and spare vehicles.
// Parts can be improved side by side and joined again. Its grade is not set.
type Part struct {
	Plan
	// Spare counts, by type, the vehicles that it may use besides those of its routes.
	Spare []int
}

// Split divides a plan into up to count parts of routes that lie near each other,
// with about as many customers each. Each call cuts along other lines.
func (s *State) Split(plan Plan, fleet []int, count int) []Part {
	items := make([]item, 0, len(plan.Routes)+len(plan.Unserved))
	for _, route := range plan.Routes {
		items = append(items, item{Route: route})
	}
	for i := range plan.Unserved {
		items = append(items, item{Route: Route{noVehicle, plan.Unserved[i : i+1]}})
	}
	count = max(min(count, len(items)), 1)
	parts, spare := s.bisect(nil, items, count), plan.Spare(fleet)
	for i := range parts {
		parts[i].Spare = make([]int, len(spare))
	}
	for kind, vehicles := range spare {
		lucky := s.Rand.IntN(count)
		for i := range parts {
			parts[i].Spare[kind] = (max(vehicles, 0) + (i+lucky)%count) / count
		}
	}
	return parts
}

// item is a route, or an unserved customer as a route with noVehicle.
type item struct {
	Route
	side float64
}

const noVehicle = -1

// bisect orders items by which of two random customers they are nearer to. That needs no coordinates.
func (s *State) bisect(parts []Part, items []item, count int) []Part {
	if count == 1 {
		var part Part
		for _, it := range items {
			if it.Type == noVehicle {
				part.Unserved = append(part.Unserved, it.Visits[0])
			} else {
				part.Routes = append(part.Routes, it.Route)
			}
		}
		return append(parts, part)
	}
	a, b, customers := s.anyCustomer(items), s.anyCustomer(items), 0
	for i := range items {
		items[i].side = s.side(items[i].Visits, a, b)
		customers += len(items[i].Visits)
	}
	slices.SortStableFunc(items, func(x, y item) int { return cmp.Compare(x.side, y.side) })
	left, cut := count/2, 0
	for wanted := customers / count * left; cut < left || cut < len(items)-(count-left) && 2*wanted > len(items[cut].Visits); cut++ {
		wanted -= len(items[cut].Visits)
	}
	return s.bisect(s.bisect(parts, items[:cut], left), items[cut:], count-left)
}

func (s *State) anyCustomer(items []item) int32 {
	visits := items[s.Rand.IntN(len(items))].Visits
	return visits[s.Rand.IntN(len(visits))]
}

// side places visits along the line from customer a to customer b.
func (s *State) side(visits []int32, a, b int32) float64 {
	return s.Remoteness(a, visits) - s.Remoteness(b, visits)
}

// Remoteness returns the mean squared distance from a customer to a sample of some visits.
func (g *Grader) Remoteness(customer int32, visits []int32) (mean float64) {
	samples := min(len(visits), 4)
	for i := range samples {
		distance := float64(g.Distance.At(customer, visits[(2*i+1)*len(visits)/(2*samples)]))
		mean += float64(distance * distance)
	}
	return mean / float64(samples)
}
