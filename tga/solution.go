package tga

import (
	"fmt"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Load replaces the solution. It must visit every customer once, with no more
// routes than the fleet has, but may break any other limit. Its empty routes
// are dropped. After an error the old solution is still there.
func (ev *Evaluator) Load(sol vrp.Solution) error { return ev.load(sol, false) }

// LoadPartial is Load for a solution that may leave customers unserved.
func (ev *Evaluator) LoadPartial(sol vrp.Solution) error { return ev.load(sol, true) }

func (ev *Evaluator) load(sol vrp.Solution, partial bool) error {
	if err := ev.open(); err != nil {
		return err
	}
	inst := ev.problem().Instance
	unserved, err := sol.Unserved(inst)
	if err != nil {
		return err
	}
	if len(unserved) > 0 && !partial {
		return fmt.Errorf("%w: customer %d is in no route (%d missing in all)", vrp.ErrInvalidSolution, unserved[0], len(unserved))
	}
	used := make([]int, len(inst.Fleet))
	for _, route := range sol.Routes {
		used[route.Type] += min(len(route.Visits), 1)
	}
	for t, vehicle := range inst.Fleet {
		if vehicle.Count > 0 && used[t] > vehicle.Count {
			return fmt.Errorf("%w: %d routes use vehicle type %d, which has %d vehicles", vrp.ErrInvalidSolution, used[t], t, vehicle.Count)
		}
	}
	ev.state.Load(sol)
	ev.loaded = true
	return nil
}

// Routes returns the routes as a [Position] numbers them. Some are empty: there
// is a spare for each vehicle type that has one left, and a route that a move
// empties keeps its place.
func (ev *Evaluator) Routes() []vrp.Route {
	if !ev.exists() {
		return nil
	}
	routes := make([]vrp.Route, len(ev.state.Routes))
	for r := range routes {
		route := &ev.state.Routes[r]
		routes[r] = vrp.Route{Type: int(route.Type), Visits: numbers(route.Visits)}
	}
	return routes
}

// Solution returns the routes that have customers.
func (ev *Evaluator) Solution() vrp.Solution {
	return vrp.Solution{Routes: slices.DeleteFunc(ev.Routes(), func(r vrp.Route) bool { return len(r.Visits) == 0 })}
}

// Status sums up a solution.
type Status struct {
	// Cost is in the instance's own numbers, and Score adds the penalties.
	Cost, Score float64
	Excess      vrp.Excess
	// Vehicles counts routes with customers, and Unserved the customers in none.
	Vehicles, Unserved int
}

// Feasible reports whether every customer is served and no limit broken.
func (s Status) Feasible() bool { return s.Unserved == 0 && s.Excess == vrp.Excess{} }

// Status sums up the solution, in time linear in its size.
func (ev *Evaluator) Status() Status {
	if !ev.exists() {
		return Status{}
	}
	p := ev.problem()
	status := Status{Unserved: int(p.Nodes - p.First)}
	var score int64
	var excess exact.Excess
	for r := range ev.state.Routes {
		route := &ev.state.Routes[r]
		status.Cost += routeCost(p.Instance, route.Type, route.Visits)
		status.Vehicles += min(len(route.Visits), 1)
		status.Unserved -= len(route.Visits)
		score, excess = score+route.Score, excess.Plus(route.Excess)
	}
	status.Score, status.Excess = float64(score)/p.Scale.Cost, ev.batch.model.excess(excess)
	return status
}

// routeCost is in the user's own numbers, untouched by scaling.
func routeCost(inst *vrp.Instance, vehicleType int32, visits []int32) float64 {
	if len(visits) == 0 {
		return 0
	}
	vehicle := &inst.Fleet[vehicleType]
	at, distance := vehicle.Depot, 0.0
	drive := func(to int) {
		if leg := inst.Distance(at, to); !math.IsInf(leg, 1) {
			distance += leg
		}
		at = to
	}
	for _, node := range visits {
		drive(int(node))
	}
	if !vehicle.Open {
		drive(vehicle.End())
	}
	return vehicle.FixedCost + float64(vehicle.Rate()*distance)
}

func numbers(nodes []int32) []int {
	converted := make([]int, len(nodes))
	for i, node := range nodes {
		converted[i] = int(node)
	}
	return converted
}
