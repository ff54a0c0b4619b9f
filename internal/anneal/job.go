// Package anneal is ruin and recreate under simulated annealing, as wide rounds
// that run alike in Go and on an OpenCL device.
//
// A [Job] is a part of a plan with a falling temperature. In a round, each lane
// makes one proposal against the same plan: it draws a threshold, copies the few
// routes that it ruins, and recreates them. Accepted proposals are then committed
// in lane order, unless an earlier one has changed the same route. Every random
// choice is a hash of the seed, the round and the lane, and all arithmetic is in
// integers, so the result does not depend on where the lanes run.
//
// Positions are found by filters in 32 bits, which estimate a cost and rule out
// what is surely too late or too heavy. Only the judge of package exact accepts a
// route. Where filters do not cover an instance's rules, it sees each insertion too.
//
// Each step has a Go file and a kernel file of the same name.
package anneal

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// Job is a spell of annealing on a part of a plan, which has at least one customer.
type Job struct {
	search.Part
	Seed       uint64
	Iterations int
	// Width is the number of lanes in a round, up to MostLanes. Zero picks a narrow one.
	Width int
	// The temperature falls evenly from Hot to Cold. Both are costs.
	Hot, Cold int64
	// Hard weighs the excesses that no route may add to, and Soft those that it may.
	Hard, Soft exact.Weights
	// OverloadWeights, unless nil, holds a weight for each route and then one for spare
	// vehicles. They take the place of the soft one, which must be the least of them.
	OverloadWeights []int64

	// Surcharges, unless nil, holds by node what is added to the price of leaving a
	// customer out. It grows by Growth with each iteration that a required one stays
	// unserved, until an easier customer makes way: Christiaens and Vanden Berghe's
	// absence counters. The job updates the entries of its own customers.
	Surcharges []int64
	Growth     int64
	// KeepServed makes leaving a required customer out dearer than any excess.
	KeepServed bool
	// Scatter makes most ruins take a few customers from anywhere, and look at every route. It
	// suits packing a tight fleet, where who fits with whom matters more than who is near.
	Scatter bool
	// UntilFeasible ends the job early once its part is feasible.
	UntilFeasible bool
	// Collect asks for Result.Met.
	Collect bool
}

// Result is what a job did.
type Result struct {
	// Last is the plan at the end, and Best the best after any round.
	Last, Best search.Plan
	// Iterations counts the proposals that were ruined and recreated, and Lanes also those cut short by a conflict.
	Iterations, Lanes int
	// Met lists feasible routes that were committed.
	Met []search.Route
}

// outcome is what a back end makes of a part, in the part's numbers.
type outcome struct {
	made, rounds         int32
	lastLinks, bestLinks []int32
	prices               []int64
	// log holds routes end to end, each as its index, its size and its visits.
	log []int32
}

// untouched is the outcome of no round.
func (p *part) untouched() *outcome {
	return &outcome{lastLinks: slices.Clone(p.links), bestLinks: slices.Clone(p.links), prices: slices.Clone(p.firstPrices)}
}

func (o *outcome) equals(other *outcome) bool {
	return o.made == other.made && o.rounds == other.rounds && slices.Equal(o.prices, other.prices) && slices.Equal(o.log, other.log) &&
		slices.Equal(o.lastLinks, other.lastLinks) && slices.Equal(o.bestLinks, other.bestLinks)
}

// wellFormed reports whether an outcome holds routes at all, which a faulty compiler may not have made.
func (p *part) wellFormed(o *outcome) bool {
	isCustomer := func(number int32) bool { return number >= 0 && number < p.customers }
	for _, links := range [...][]int32{o.lastLinks, o.bestLinks} {
		seen := make([]bool, p.customers)
		for _, at := range links[p.customers:] {
			for ; at != none; at = links[at] {
				if !isCustomer(at) || seen[at] {
					return false
				}
				seen[at] = true
			}
		}
	}
	for log := o.log; len(log) > 0; log = log[2+log[1]:] {
		if len(log) < 2 || log[0] < 0 || int(log[0]) >= len(p.vehicles) || log[1] < 0 || int(log[1]) > len(log)-2 ||
			slices.ContainsFunc(log[2:][:log[1]], func(number int32) bool { return !isCustomer(number) }) {
			return false
		}
	}
	return o.made >= 0 && o.made <= p.iterations
}

// result translates an outcome, and has the judge grade it.
func (p *part) result(o *outcome) Result {
	r := Result{Last: p.planOf(o.lastLinks), Best: p.planOf(o.bestLinks), Iterations: int(o.made), Lanes: int(o.rounds) * int(p.width)}
	for log := o.log; len(log) > 0; log = log[2+log[1]:] {
		r.Met = append(r.Met, p.routeOf(log[0], log[2:][:log[1]]))
	}
	for customer := 0; p.job.Surcharges != nil && customer < len(o.prices); customer++ {
		p.job.Surcharges[p.nodes[customer]] += o.prices[customer] - p.firstPrices[customer]
	}
	return r
}

func (p *part) planOf(links []int32) search.Plan {
	var routes []search.Route
	var visits []int32
	served := make([]bool, p.customers)
	for index := range int32(len(p.vehicles)) {
		visits = p.follow(visits[:0], links, index)
		for _, customer := range visits {
			served[customer] = true
		}
		if route := p.routeOf(index, visits); len(route.Visits) > 0 {
			routes = append(routes, route)
		}
	}
	unserved := append([]int32(nil), p.bystanders...)
	for customer, node := range p.nodes[:p.customers] {
		if !served[customer] {
			unserved = append(unserved, node)
		}
	}
	return p.problem.Grade(routes, unserved)
}

// follow appends the customers of a route. Links hold each customer's successor, and then each route's first.
func (p *part) follow(visits, links []int32, index int32) []int32 {
	for at := links[p.customers+index]; at != none; at = links[at] {
		visits = append(visits, at)
	}
	return visits
}

func (p *part) routeOf(index int32, customers []int32) search.Route {
	v := &p.vehicles[index]
	visits := append(make([]int32, 0, len(v.head)+len(customers)+len(v.tail)), v.head...)
	for _, customer := range customers {
		visits = append(visits, p.nodes[customer])
	}
	return search.Route{Type: v.kind, Visits: append(visits, v.tail...)}
}
