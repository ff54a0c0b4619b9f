// Package search holds what the solvers share: graded plans, the budget, the
// best plan so far, and the cutting of plans into parts.
package search

import (
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Route is the work of one vehicle. Its visits are never changed, so plans may share them.
type Route struct {
	Type   int32
	Visits []int32
}

// Grade orders plans of the same customers, by its fields in turn.
type Grade struct {
	// Penalty prices the excess of the routes.
	Penalty int64
	// Loss sums the ranks of the unserved customers.
	Loss int64
	// Cost includes missed prizes.
	Cost int64
}

// Beats reports whether g is the better grade.
func (g Grade) Beats(other Grade) bool {
	if g.Penalty != other.Penalty {
		return g.Penalty < other.Penalty
	}
	if g.Loss != other.Loss {
		return g.Loss < other.Loss
	}
	return g.Cost < other.Cost
}

// Feasible reports whether no rule is broken and every required customer is served.
func (g Grade) Feasible() bool { return g.Penalty == 0 && g.Loss == 0 }

// Plan is a graded solution, or a part of one. None of its routes is empty.
type Plan struct {
	Grade
	Routes   []Route
	Unserved []int32
}

// Add joins the plan of other customers to p.
func (p *Plan) Add(part Plan) {
	p.Grade = Grade{p.Penalty + part.Penalty, p.Loss + part.Loss, p.Cost + part.Cost}
	p.Routes, p.Unserved = append(p.Routes, part.Routes...), append(p.Unserved, part.Unserved...)
}

// Served returns the number of customers in routes.
func (p *Plan) Served() (count int) {
	for _, route := range p.Routes {
		count += len(route.Visits)
	}
	return count
}

// Size returns the number of customers, served or not.
func (p *Plan) Size() int { return p.Served() + len(p.Unserved) }

// RouteLength returns the mean number of customers in a route.
func (p *Plan) RouteLength() float64 { return float64(p.Served()) / float64(max(len(p.Routes), 1)) }

// Spare returns what the plan leaves of a fleet, by type.
func (p *Plan) Spare(fleet []int) []int {
	spare := append([]int(nil), fleet...)
	for _, route := range p.Routes {
		spare[route.Type]--
	}
	return spare
}

// Vehicles returns the plan's vehicles and some spare ones, by type.
func (p *Plan) Vehicles(spare []int) []int {
	fleet := append([]int(nil), spare...)
	for _, route := range p.Routes {
		fleet[route.Type]++
	}
	return fleet
}

// Solution returns a copy of the routes in the public form.
func (p *Plan) Solution() vrp.Solution {
	routes := make([]vrp.Route, len(p.Routes))
	for i, route := range p.Routes {
		routes[i] = vrp.Route{Type: int(route.Type), Visits: Convert[int](route.Visits)}
	}
	return vrp.Solution{Routes: routes}
}

// Convert copies node numbers to another type.
func Convert[To, From int | int32](nodes []From) []To {
	converted := make([]To, len(nodes))
	for i, node := range nodes {
		converted[i] = To(node)
	}
	return converted
}
