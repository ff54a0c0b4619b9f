package enumerate

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// partition holds the best way to serve each set with the vehicles added so far.
type partition struct {
	grades   []grade // by set
	vehicles []vehicle
}

type vehicle struct {
	vehicleType int32
	routes      []route // by set
	// takes is the vehicle's share of each set. The rest is for earlier vehicles.
	takes []set
}

func newPartition(customers int) *partition {
	grades := slices.Repeat([]grade{impossible}, 1<<customers)
	grades[0] = grade{}
	return &partition{grades: grades}
}

// addType adds vehicles of one type for as long as another is of use.
func (pt *partition) addType(vehicleType int32, v *exact.Vehicle, routes []route) {
	if len(v.Started) == 0 {
		routes[0] = route{} // it may stay at home
	}
	for range v.Count {
		grades, takes := pt.with(routes)
		if len(v.Started) == 0 && slices.Equal(grades, pt.grades) {
			return
		}
		pt.grades, pt.vehicles = grades, append(pt.vehicles, vehicle{vehicleType, routes, takes})
	}
}

// with returns the grades with one more vehicle, and its share of each set.
func (pt *partition) with(routes []route) (grades []grade, takes []set) {
	grades, takes = slices.Repeat([]grade{impossible}, len(routes)), make([]set, len(routes))
	for share, r := range routes {
		if r.grade == impossible {
			continue
		}
		others := (len(routes) - 1) &^ share
		for rest, more := others, true; more; rest, more = (rest-1)&others, rest > 0 {
			earlier := pt.grades[rest]
			if sum := (grade{earlier.violation + r.violation, earlier.cost + r.cost}); earlier != impossible && sum.beats(grades[share|rest]) {
				grades[share|rest], takes[share|rest] = sum, set(share)
			}
		}
	}
	return grades, takes
}

func (pt *partition) solution(served set) (sol vrp.Solution) {
	for _, v := range slices.Backward(pt.vehicles) {
		share := v.takes[served]
		served &^= share
		r := vrp.Route{Type: int(v.vehicleType)}
		for _, customer := range v.routes[share].visits {
			r.Visits = append(r.Visits, int(customer))
		}
		if len(r.Visits) > 0 {
			sol.Routes = append(sol.Routes, r)
		}
	}
	slices.Reverse(sol.Routes)
	return sol
}
