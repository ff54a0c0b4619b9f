package enumerate

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// set has a bit for each free customer.
type set uint16

func (s set) has(index int) bool { return s>>index&1 == 1 }

// grade ranks routes, or sets of them, that serve the same customers.
type grade struct{ violation, cost int64 }

var impossible = grade{violation: math.MaxInt64}

func (g grade) beats(other grade) bool {
	return g.violation < other.violation || g.violation == other.violation && g.cost < other.cost
}

type route struct {
	grade
	visits []int32
}

// enumeration walks the tree of all routes, depth first.
type enumeration struct {
	p            *exact.Problem
	customers    []int32 // the free ones
	weights      exact.Weights
	feasibleOnly bool

	vehicle *exact.Vehicle
	visits  []int32
	cargo   []exact.Cargo // by depth
	best    []route       // by set
}

// bestRoutes returns, for each set, the best route of a vehicle type that serves just those free customers.
func (e *enumeration) bestRoutes(vehicleType int32) []route {
	p, v := e.p, &e.p.Vehicles[vehicleType]
	e.vehicle, e.visits = v, slices.Clone(v.Started)
	e.best = slices.Repeat([]route{{grade: impossible}}, 1<<len(e.customers))
	e.cargo = make([]exact.Cargo, len(e.customers)+1)
	for depth := range e.cargo {
		e.cargo[depth] = make(exact.Cargo, p.CargoWords())
	}
	prefix := v.Start
	for _, customer := range v.Started {
		p.Append(&prefix, &p.Visits[customer])
		p.AppendCargo(e.cargo[0], p.CargoOf(customer))
	}
	e.extend(&prefix, 0, 0)
	return e.best
}

// extend judges the route that ends after a prefix, and all that go on from it.
func (e *enumeration) extend(prefix *exact.Segment, served set, depth int) {
	p, v, cargo := e.p, e.vehicle, e.cargo[depth]
	var ofCargo exact.Excess
	if len(cargo) > 0 {
		ofCargo = p.CargoExcess(v, cargo)
	}
	next := *prefix
	p.Append(&next, &v.End)
	violation := e.weights.Penalty(v.Excess(&next).Plus(ofCargo))
	if g := (grade{violation, v.Cost(&next)}); violation == 0 || !e.feasibleOnly {
		if best := &e.best[served]; len(e.visits) > 0 && g.beats(best.grade) {
			*best = route{g, append(best.visits[:0], e.visits...)}
		}
	} else if v.Excess(prefix).Plus(ofCargo) != (exact.Excess{}) {
		return // later visits mend the way home at best, never the prefix
	}
	for i, customer := range e.customers {
		if served.has(i) {
			continue
		}
		next = *prefix
		p.Append(&next, &p.Visits[customer])
		if len(cargo) > 0 {
			copy(e.cargo[depth+1], cargo)
			p.AppendCargo(e.cargo[depth+1], p.CargoOf(customer))
		}
		e.visits = append(e.visits, customer)
		e.extend(&next, served|1<<i, depth+1)
		e.visits = e.visits[:len(e.visits)-1]
	}
}
