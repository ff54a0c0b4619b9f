package memetic

import "slices"

// member is a plan with its edges: each customer's neighbours in its route, zero at a depot.
type member struct {
	plan
	beside [][2]int32
}

func newMember(p plan, nodes int) member {
	m := member{p, make([][2]int32, nodes)}
	for _, route := range p.routes {
		for i := 1; i < len(route.Visits); i++ {
			a, b := route.Visits[i-1], route.Visits[i]
			m.beside[a][1], m.beside[b][0] = int32(b), int32(a)
		}
	}
	return m
}

// distance returns the share of edges that two members do not have in common, whichever way they run.
func (m *member) distance(other *member) float64 {
	differing := 0
	for customer, mine := range m.beside {
		theirs := other.beside[customer]
		switch {
		case mine == theirs || mine == [2]int32{theirs[1], theirs[0]}:
		case slices.Contains(theirs[:], mine[0]) || slices.Contains(theirs[:], mine[1]):
			differing++
		default:
			differing += 2
		}
	}
	return float64(differing) / float64(2*len(m.beside))
}

// population grows by half, and is then cut back to its size.
type population struct {
	size    int
	members []member
}

// add takes in a plan unless it is a clone of a member that is as good.
func (pop *population) add(p plan, nodes int) {
	newcomer := newMember(p, nodes)
	for i := range pop.members {
		if m := &pop.members[i]; m.distance(&newcomer) == 0 {
			if newcomer.beats(m.grade) {
				*m = newcomer
			}
			return
		}
	}
	if pop.members = append(pop.members, newcomer); len(pop.members)-pop.size >= pop.size/2 {
		for len(pop.members) > pop.size {
			worst := pop.leastFit()
			pop.members = slices.Delete(pop.members, worst, worst+1)
		}
	}
}

// leastFit weighs cost against the distance to the nearest other member, each
// scaled to its range in the population. It never picks the best member.
func (pop *population) leastFit() int {
	const diversity = 0.8
	members := pop.members
	costs, gaps := make([]float64, len(members)), slices.Repeat([]float64{1}, len(members))
	best := 0
	for i := range members {
		costs[i] = members[i].cost + float64(steep*members[i].violation)
		if members[i].beats(members[best].grade) {
			best = i
		}
		for j := range i {
			distance := members[i].distance(&members[j])
			gaps[i], gaps[j] = min(gaps[i], distance), min(gaps[j], distance)
		}
	}
	normalise(costs)
	normalise(gaps)
	worst, lowest := 0, unlimited
	for i := range members {
		if fitness := float64(diversity*gaps[i]) - costs[i]; i != best && fitness < lowest {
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
