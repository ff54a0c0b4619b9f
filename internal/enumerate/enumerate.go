// Package enumerate solves tiny instances to optimality. It judges every route
// that each vehicle type could drive, and then shares the customers out over
// the fleet by dynamic programming.
package enumerate

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

const (
	// anyFleetCustomers are enumerated however many vehicle types there are.
	anyFleetCustomers = 7
	// mostRoutes bounds larger instances to some tens of milliseconds: eight customers and nine types, or nine and one.
	mostRoutes = 1_000_000
)

// Solve returns the best solution of p. It reports false if p is too large,
// which it sees at once, or if ctx ends first. The customers of started routes
// do not count towards the size.
//
// Solutions rank by their excess at the natural penalties, then by the priority
// and the number of the required customers that they serve, and then by their
// cost with missed prizes. Required customers are left out only if the instance allows it.
func Solve(ctx context.Context, p *exact.Problem) (vrp.Solution, bool) {
	customers, ok := freeCustomers(p)
	if !ok {
		return vrp.Solution{}, false
	}
	e := enumeration{p: p, customers: customers, weights: p.Weights(p.NaturalPenalties())}
	// Most instances are feasible, and then most routes need not be followed far.
	for _, e.feasibleOnly = range []bool{true, false} {
		shares := newPartition(len(customers))
		for t := range int32(len(p.Vehicles)) {
			if ctx.Err() != nil {
				return vrp.Solution{}, false
			}
			shares.addType(t, &p.Vehicles[t], e.bestRoutes(t))
		}
		if served, ok := e.bestServed(shares.grades); ok {
			return shares.solution(served), true
		}
	}
	return vrp.Solution{}, false
}

// freeCustomers returns those in no started route, and whether they are few enough.
func freeCustomers(p *exact.Problem) ([]int32, bool) {
	free := int(p.Nodes - p.First)
	for t := range p.Vehicles {
		free -= len(p.Vehicles[t].Started)
	}
	for size, sequences := 1, 0; size <= free; size++ {
		if sequences = size * (sequences + 1); size > anyFleetCustomers && sequences*len(p.Vehicles) > mostRoutes {
			return nil, false
		}
	}
	started := make([]bool, p.Nodes)
	for t := range p.Vehicles {
		for _, customer := range p.Vehicles[t].Started {
			started[customer] = true
		}
	}
	var customers []int32
	for customer := p.First; customer < p.Nodes; customer++ {
		if !started[customer] {
			customers = append(customers, customer)
		}
	}
	return customers, true
}

// bestServed returns the set of customers that it is best to serve, given what each set takes.
func (e *enumeration) bestServed(grades []grade) (served set, ok bool) {
	inst := e.p.Instance
	var best [4]int64
	for candidate, g := range grades {
		var priority, required, prizes int64 // of those left out
		for i, customer := range e.customers {
			if set(candidate).has(i) {
				continue
			}
			if prizes += e.p.Prizes[customer]; e.p.Required(customer) {
				priority, required = priority+int64(inst.Nodes[customer].Priority), required+1
			}
		}
		if g == impossible || required > 0 && !inst.AllowUnserved {
			continue
		}
		if rank := [4]int64{g.violation, priority, required, g.cost + prizes}; !ok || slices.Compare(rank[:], best[:]) < 0 {
			served, best, ok = set(candidate), rank, true
		}
	}
	return served, ok
}
