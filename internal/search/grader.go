package search

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Grader grades the plans of one problem. It never changes.
type Grader struct {
	*exact.Problem
	// Steep weighs every excess.
	Steep exact.Weights
}

// NewGrader returns the grader of a problem.
func NewGrader(p *exact.Problem) *Grader {
	return &Grader{p, p.Weights(p.NaturalPenalties().Times(exact.Steep))}
}

// Customers returns the number of customers.
func (g *Grader) Customers() int { return int(g.Nodes - g.First) }

// Fleet returns the number of vehicles of each type.
func (g *Grader) Fleet() []int {
	fleet := make([]int, len(g.Vehicles))
	for kind := range fleet {
		fleet[kind] = g.Vehicles[kind].Count
	}
	return fleet
}

// Priority returns a customer's priority, which counts only where customers may be left unserved.
func (g *Grader) Priority(customer int32) int64 {
	if !g.Instance.AllowUnserved {
		return 0
	}
	return int64(g.Instance.Nodes[customer].Priority)
}

// Rank returns the loss of leaving a customer out. One point of priority outranks any number of customers.
func (g *Grader) Rank(customer int32) int64 {
	if !g.Required(customer) {
		return 0
	}
	return 1 + g.Priority(customer)*int64(g.Nodes)
}

// Grade has the judge grade routes and unserved customers.
func (g *Grader) Grade(routes []Route, unserved []int32) Plan {
	plan := Plan{Routes: routes, Unserved: unserved}
	for _, route := range routes {
		cost, excess := g.Judge(route.Type, route.Visits)
		plan.Cost, plan.Penalty = plan.Cost+cost, plan.Penalty+g.Steep.Penalty(excess)
	}
	for _, customer := range unserved {
		plan.Cost, plan.Loss = plan.Cost+g.Prizes[customer], plan.Loss+g.Rank(customer)
	}
	return plan
}

// PlanOf grades a valid solution, with all customers that it leaves out.
func (g *Grader) PlanOf(sol vrp.Solution) Plan {
	var routes []Route
	served := make([]bool, g.Nodes)
	for _, route := range sol.Routes {
		if len(route.Visits) > 0 {
			routes = append(routes, Route{int32(route.Type), Convert[int32](route.Visits)})
		}
		for _, customer := range route.Visits {
			served[customer] = true
		}
	}
	var unserved []int32
	for customer := g.First; customer < g.Nodes; customer++ {
		if !served[customer] {
			unserved = append(unserved, customer)
		}
	}
	return g.Grade(routes, unserved)
}
