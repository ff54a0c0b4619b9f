package memetic

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/search"
)

// member is a whole plan.
type member struct {
	search.Plan
	// routeOf is the index of each customer's route, or unserved.
	routeOf []int32
	// spare counts the unused vehicles of each type.
	spare []int
}

const unserved = -1

func newMember(g *search.Grader, p search.Plan) *member {
	m := &member{Plan: search.Plan{Grade: p.Grade, Unserved: slices.Clone(p.Unserved)}, spare: g.Fleet()}
	m.routeOf = slices.Repeat([]int32{unserved}, int(g.Nodes))
	for _, route := range p.Routes {
		m.add(route)
	}
	return m
}

// plan returns a copy that later changes leave alone.
func (m *member) plan() search.Plan {
	return search.Plan{Grade: m.Grade, Routes: slices.Clone(m.Routes), Unserved: slices.Clone(m.Unserved)}
}

func (m *member) add(route search.Route) {
	m.Routes = append(m.Routes, route)
	m.spare[route.Type]--
	m.assign(route, int32(len(m.Routes)-1))
}

func (m *member) remove(route search.Route) {
	index, last := m.routeOf[route.Visits[0]], len(m.Routes)-1
	m.Routes[index] = m.Routes[last]
	m.assign(m.Routes[index], index)
	m.assign(route, unserved)
	m.Routes = m.Routes[:last]
	m.spare[route.Type]++
}

func (m *member) assign(route search.Route, index int32) {
	for _, customer := range route.Visits {
		m.routeOf[customer] = index
	}
}

func sameRoute(a, b search.Route) bool { return a.Type == b.Type && slices.Equal(a.Visits, b.Visits) }

func (m *member) has(route search.Route) bool {
	index := m.routeOf[route.Visits[0]]
	return index != unserved && sameRoute(m.Routes[index], route)
}

// replace puts a child in place of a region. It reports false if the fleet does
// not allow that, or if another child has changed what this one changes.
func (m *member) replace(region, child *search.Plan) bool {
	notIn := func(routes, others []search.Route) []search.Route {
		return slices.DeleteFunc(slices.Clone(routes), func(r search.Route) bool {
			return slices.ContainsFunc(others, func(other search.Route) bool { return sameRoute(r, other) })
		})
	}
	going := search.Plan{Routes: notIn(region.Routes, child.Routes)}
	coming := search.Plan{Routes: notIn(child.Routes, region.Routes)}
	spare := coming.Spare(m.spare)
	for _, route := range going.Routes {
		if spare[route.Type]++; !m.has(route) {
			return false
		}
	}
	taken := func(customer int32) bool { return m.routeOf[customer] != unserved }
	if slices.Min(spare) < 0 || slices.ContainsFunc(region.Unserved, taken) {
		return false
	}
	for _, route := range going.Routes {
		m.remove(route)
	}
	for _, route := range coming.Routes {
		m.add(route)
	}
	m.Unserved = slices.DeleteFunc(m.Unserved, taken)
	for _, route := range going.Routes {
		for _, customer := range route.Visits {
			if !taken(customer) {
				m.Unserved = append(m.Unserved, customer)
			}
		}
	}
	m.Penalty, m.Loss, m.Cost = m.Penalty+child.Penalty-region.Penalty, m.Loss+child.Loss-region.Loss, m.Cost+child.Cost-region.Cost
	return true
}

// successors returns the customer after each, or zero.
func (m *member) successors() []int32 {
	next := make([]int32, len(m.routeOf))
	for _, route := range m.Routes {
		for i, customer := range route.Visits[1:] {
			next[route.Visits[i]] = customer
		}
	}
	return next
}

// brokenPairs counts the legs between customers that one plan has and the other lacks, whichever way they run.
func brokenPairs(next, otherNext []int32) (count float64) {
	for customer, after := range next {
		if after != 0 && otherNext[customer] != after && int(otherNext[after]) != customer {
			count++
		}
	}
	return count
}

// population starts at its size, and loses its least fit members as the budget is spent.
type population struct {
	size    int
	members []*member
}

// shrink cuts the population down, from its size to one as share goes from 0 to 1.
func (pop *population) shrink(share float64) {
	for keep := max(int(math.Ceil(float64(pop.size)*(1-share))), 1); len(pop.members) > keep; {
		worst := pop.leastFit()
		pop.members = slices.Delete(pop.members, worst, worst+1)
	}
}

// leastFit weighs a member's rank against its distance to the nearest other,
// each scaled to its range in the population. It never picks the best member.
func (pop *population) leastFit() (worst int) {
	const diversity = 0.8
	members := pop.members
	ranks, gaps := make([]float64, len(members)), slices.Repeat([]float64{math.Inf(1)}, len(members))
	var successors [][]int32
	for i, m := range members {
		successors = append(successors, m.successors())
		for j, other := range members[:i] {
			if m.Beats(other.Grade) {
				ranks[j]++
			} else {
				ranks[i]++
			}
			distance := brokenPairs(successors[i], successors[j]) + brokenPairs(successors[j], successors[i])
			gaps[i], gaps[j] = min(gaps[i], distance), min(gaps[j], distance)
		}
	}
	normalise(ranks)
	normalise(gaps)
	lowest := math.Inf(1)
	for i := range members {
		if fitness := float64(diversity*gaps[i]) - ranks[i]; ranks[i] > 0 && fitness < lowest {
			worst, lowest = i, fitness
		}
	}
	return worst
}

// normalise maps values onto the range from 0 to 1.
func normalise(values []float64) {
	low, high := slices.Min(values), slices.Max(values)
	for i := range values {
		if values[i] -= low; high > low {
			values[i] /= high - low
		}
	}
}
