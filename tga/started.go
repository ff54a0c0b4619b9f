package tga

import (
	"fmt"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func startedBy(inst *vrp.Instance) map[int]int {
	types := map[int]int{}
	for t, v := range inst.Fleet {
		for _, customer := range v.StartedVisits() {
			types[customer] = t
		}
	}
	return types
}

func (m *model) refuseStarted(customers ...int32) error {
	for _, customer := range customers {
		if t, started := m.startedBy[int(customer)]; started {
			return fmt.Errorf("%w: customer %d is in the started route of vehicle type %d, and may not move", ErrInvalidArgument, customer, t)
		}
	}
	return nil
}

// checkStarted makes sure that valid routes begin as they must, and that no other has a started customer.
func (m *model) checkStarted(routes []vrp.Route) error {
	for i := 0; len(m.startedBy) > 0 && i < len(routes); i++ {
		visits, started := routes[i].Visits, m.problem.Instance.Fleet[routes[i].Type].StartedVisits()
		if len(visits) > 0 && !slices.Equal(visits[:min(len(started), len(visits))], started) {
			return fmt.Errorf("%w: route %d must begin with %v, since vehicle type %d has started", vrp.ErrInvalidSolution, i+1, started, routes[i].Type)
		}
		for _, customer := range visits {
			if t, ok := m.startedBy[customer]; ok && t != routes[i].Type {
				return fmt.Errorf("%w: route %d has customer %d, who is in the started route of vehicle type %d", vrp.ErrInvalidSolution, i+1, customer, t)
			}
		}
	}
	return nil
}

// checkStartedUnserved makes sure that a part lists all of a started route's customers as unserved, or none.
func (m *model) checkStartedUnserved(unserved []int) error {
	listed := map[int]int{}
	for _, customer := range unserved {
		if t, started := m.startedBy[customer]; started {
			listed[t]++
		}
	}
	for t := range m.problem.Vehicles {
		if listed[t] > 0 && listed[t] < len(m.problem.Vehicles[t].Started) {
			return fmt.Errorf("%w: the part has only some of the started route of vehicle type %d", vrp.ErrInvalidSolution, t)
		}
	}
	return nil
}

// withStarted checks a valid solution against the started routes, and adds those that it lacks.
func (m *model) withStarted(sol vrp.Solution) (vrp.Solution, error) {
	if err := m.checkStarted(sol.Routes); err != nil {
		return sol, err
	}
	sol.Routes = slices.Clip(sol.Routes)
	for t, v := range m.problem.Instance.Fleet {
		drives := func(r vrp.Route) bool { return r.Type == t && len(r.Visits) > 0 }
		if started := v.StartedVisits(); len(started) > 0 && !slices.ContainsFunc(sol.Routes, drives) {
			sol.Routes = append(sol.Routes, vrp.Route{Type: t, Visits: started})
		}
	}
	return sol, nil
}
