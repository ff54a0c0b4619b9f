package tga

import (
	"fmt"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Load replaces the solution. It must visit every customer once, but for those
// that the instance lets it leave out. It may have no more routes than the fleet
// has, and must keep to started routes, but may break any other limit. Its empty
// routes are dropped. After an error the old solution is still there.
func (ev *Evaluator) Load(sol vrp.Solution) error { return ev.load(sol, false) }

// LoadPartial is Load for a solution that may leave any customers unserved.
// A started vehicle that has no route in it gets its started one.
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
	missing := slices.DeleteFunc(unserved, func(customer int) bool { return mayLeaveOut(ev.problem(), int32(customer)) })
	if len(missing) > 0 && !partial {
		return fmt.Errorf("%w: customer %d is in no route (%d missing in all)", vrp.ErrInvalidSolution, missing[0], len(missing))
	}
	if sol, err = ev.batch.model.withStarted(sol); err != nil {
		return err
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

func mayLeaveOut(p *exact.Problem, customer int32) bool {
	return p.Instance.AllowUnserved || !p.Required(customer)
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
	// Cost is in the instance's own numbers, missed prizes included. Score adds
	// the penalties and any extra costs of edges.
	Cost, Score float64
	Excess      vrp.Excess
	// Vehicles counts routes with customers, and Unserved the customers in none.
	Vehicles, Unserved int
	// Excused counts the unserved customers that the instance lets a solution leave out.
	Excused int
}

// Feasible reports whether every customer is served who must be, and no limit broken.
func (s Status) Feasible() bool { return s.Unserved == s.Excused && s.Excess == vrp.Excess{} }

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
		status.Cost += routeCost(p, route.Type, route.Visits)
		status.Vehicles += min(len(route.Visits), 1)
		status.Unserved -= len(route.Visits)
		score, excess = score+route.Score, excess.Plus(route.Excess)
	}
	if status.Unserved > 0 && (p.Optional || p.Instance.AllowUnserved) {
		unserved, _ := ev.Solution().Unserved(p.Instance) // it is valid
		for _, customer := range unserved {
			score, status.Cost = score+p.Prizes[customer], status.Cost+p.Instance.Nodes[customer].Prize
			if mayLeaveOut(p, int32(customer)) {
				status.Excused++
			}
		}
	}
	status.Score, status.Excess = float64(score)/p.Scale.Cost, ev.batch.model.excess(excess)
	return status
}

// routeCost is in the user's own numbers. Only a wait is taken from the scaled ones.
func routeCost(p *exact.Problem, vehicleType int32, visits []int32) float64 {
	if len(visits) == 0 {
		return 0
	}
	inst := p.Instance
	vehicle := &inst.Fleet[vehicleType]
	at, distance, travel, standing := vehicle.Depot, 0.0, 0.0, inst.Nodes[vehicle.Depot].Service
	drive := func(to int) {
		if leg := inst.Distance(at, to); !math.IsInf(leg, 1) {
			if distance += leg; p.TimeCost {
				travel += inst.Duration(at, to)
			}
		}
		at = to
	}
	for _, node := range visits {
		drive(int(node))
		standing += inst.Nodes[node].Service
	}
	if !vehicle.Open {
		drive(vehicle.End())
	}
	if vehicle.DurationCost > 0 && p.Windows {
		route := p.Route(&p.Vehicles[vehicleType], visits)
		standing += float64(route.Time.Duration-route.Work) / p.Scale.Time
	}
	return vehicle.FixedCost + float64(vehicle.Rate()*distance) + float64(vehicle.DurationCost*(travel+standing)) + float64(vehicle.TravelCost*travel)
}

func numbers(nodes []int32) []int {
	converted := make([]int, len(nodes))
	for i, node := range nodes {
		converted[i] = int(node)
	}
	return converted
}
