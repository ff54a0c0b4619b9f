// Package vrptest makes small random instances that between them use every rule, for tests against brute force.
package vrptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Family makes random instances that all compile to the same kernels.
type Family struct {
	Name  string
	build func(b builder)
	// Tolerance is how far a score may lie from the checker's, relative to its size.
	Tolerance float64
}

// Families holds every family.
var Families = []Family{
	{"cvrp with ties", func(b builder) { b.Rounding = vrp.Nearest; b.crowd(6); b.Fleet[0].FixedCost = 3 }, 1e-12},
	{"vrptw", func(b builder) { b.Rounding = vrp.Trunc1; b.windows(1); b.Fleet[0].Count = 1 + b.Customers()/3 }, 1e-9},
	{"asymmetric vrpspdtw", func(b builder) {
		b.Distances, b.Durations = b.matrix(1, false), b.matrix(0.5, false)
		b.Fleet[0].FixedCost, b.Fleet[0].DistanceCost = 3, 0.014
		b.windows(1)
		b.pickups()
	}, 1e-9},
	{"64 bits", func(b builder) { b.Distances = b.matrix(1e9, false); b.windows(1e9) }, 1e-9},
	{"mixed fleet", func(b builder) { b.Rounding = vrp.Floor; b.windows(1); b.pickups(); b.mixFleet(true) }, 1e-9},
	{"reversible fleet with missing roads", func(b builder) { b.Distances = b.matrix(1, true); b.mixFleet(false); b.closeRoads() }, 1e-9},
	{"unrounded", func(b builder) { b.Speed = 1.5; b.windows(1); b.pickups() }, 1e-3},
	{"every rule", func(b builder) {
		b.Distances, b.Durations, b.AllowUnserved = b.matrix(1, false), b.matrix(0.5, false), true
		b.windows(1)
		b.pickups()
		b.mixFleet(true)
		b.Nodes[1].Window = &vrp.Window{Earliest: 150, Latest: 600}
		b.Fleet[0].DurationCost, b.Fleet[1].TravelCost, b.Fleet[3].DurationCost = 0.25, 2, 1
		b.equip(true)
		b.start(2)
	}, 1e-9},
	{"paid by the hour", func(b builder) {
		b.Rounding, b.Speed = vrp.Nearest, 2
		b.windows(1)
		b.prizes()
		b.Fleet[0].DurationCost, b.Fleet[0].TravelCost, b.Fleet[0].FixedCost, b.Fleet[0].MaxStops = 1.5, 0.5, 10, 3
		b.Fleet = append(b.Fleet, b.Fleet[0])
		b.start(1)
	}, 1e-9},
	{"reversible with skills", func(b builder) {
		b.Distances, b.Durations, b.AllowUnserved = b.matrix(1, true), b.matrix(1, true), true
		for i, row := range b.Durations {
			for j := range row {
				row[j] = math.Floor(row[j]/8) + 0.5*b.Distances[i][j]
			}
			b.Nodes[i].Service = b.whole(9)
		}
		b.Fleet = slices.Repeat([]vrp.VehicleType{{Capacity: 25, DistanceCost: 0.5, DurationCost: 2, FixedCost: 8}}, 3)
		b.equip(false)
		b.start(2)
	}, 1e-9},
	{"a depot that opens too late", func(b builder) {
		other := 1
		b.Rounding, b.AllowUnserved = vrp.Nearest, true
		b.windows(1)
		b.Nodes[other].Window = &vrp.Window{Earliest: 330, Latest: 900}
		b.Fleet[0].EndDepot, b.Fleet[0].Shift, b.Fleet[0].MaxDuration = &other, &vrp.Window{Latest: 320}, 250
	}, 1e-9},
}

type builder struct {
	*vrp.Instance
	*rand.Rand
}

// Instance returns an instance with two depots.
func (f Family) Instance(rng *rand.Rand, customers int) *vrp.Instance {
	const depots = 2
	b := builder{&vrp.Instance{Depots: depots, Nodes: make([]vrp.Node, depots+customers), Fleet: []vrp.VehicleType{{Capacity: 25}}}, rng}
	b.crowd(70)
	for i := depots; i < len(b.Nodes); i++ {
		b.Nodes[i].Delivery = b.whole(10)
	}
	f.build(b)
	return b.Instance
}

func (b builder) whole(below int) float64 { return float64(b.IntN(below)) }

func (b builder) crowd(side int) {
	for i := range b.Nodes {
		b.Nodes[i].X, b.Nodes[i].Y = b.whole(side), b.whole(side)
	}
}

// matrix ignores the triangle inequality.
func (b builder) matrix(unit float64, symmetric bool) [][]float64 {
	matrix := make([][]float64, len(b.Nodes))
	for i := range matrix {
		for j := range b.Nodes {
			if matrix[i] = append(matrix[i], unit*b.whole(100)); symmetric && j < i {
				matrix[i][j] = matrix[j][i]
			}
		}
	}
	return matrix
}

func (b builder) windows(unit float64) {
	b.Nodes[0].Window, b.Nodes[0].Service = &vrp.Window{Earliest: 5 * unit, Latest: 700 * unit}, 2*unit
	for i := b.Depots; i < len(b.Nodes); i++ {
		opens := b.whole(300)
		b.Nodes[i].Service = unit * b.whole(12)
		b.Nodes[i].Window = &vrp.Window{Earliest: unit * opens, Latest: unit * max(opens+b.whole(250), 130)}
	}
}

func (b builder) pickups() {
	for i := b.Depots; i < len(b.Nodes); i++ {
		b.Nodes[i].Pickup = 0.25 + b.whole(40)/4
	}
}

func (b builder) mixFleet(timed bool) {
	other := 1
	b.Fleet = []vrp.VehicleType{
		{Capacity: 25, FixedCost: 20, MaxDistance: 260},
		{Capacity: 40, FixedCost: 35, DistanceCost: 1.5, Count: 2, Depot: 1, MaxWork: 150},
		{Capacity: 12, Count: 1, EndDepot: &other},
		{Capacity: 20, Count: 2, DistanceCost: 0.5, Open: true, MaxDistance: 90},
	}
	if timed {
		b.Fleet[1].MaxDuration, b.Fleet[3].MaxDuration = 220, 160
		b.Fleet[2].Shift, b.Fleet[3].Shift = &vrp.Window{Earliest: 40, Latest: 400}, &vrp.Window{Latest: 300}
	}
}

func (b builder) prizes() {
	for i := b.Depots; i < len(b.Nodes); i += 2 {
		b.Nodes[i].Prize, b.Nodes[i].Optional = 30*b.whole(6), true
	}
}

// equip adds two more loads, skills, pins, prizes and a limit on stops.
func (b builder) equip(pickups bool) {
	skills := []string{"crane", "cold", "gas"}
	for t := range b.Fleet {
		b.Fleet[t].Equipment = &vrp.Equipment{Capacities: []float64{6 + b.whole(20), 1 + b.whole(4)/2}, Skills: skills[t%3:]}
	}
	b.Fleet[0].MaxStops = 4
	for i := b.Depots; i < len(b.Nodes); i++ {
		needs := &vrp.Needs{Deliveries: []float64{b.whole(7), b.whole(4) / 4}}
		if pickups {
			needs.Pickups = []float64{b.whole(7), b.whole(4) / 4}
		}
		switch i % 5 {
		case 2:
			needs.VehicleTypes = []int{0, b.IntN(len(b.Fleet)-1) + 1}
		case 3:
			needs.Skills = []string{skills[i/5%3]}
		}
		b.Nodes[i].Needs = needs
	}
	b.prizes()
}

// start lets a vehicle type have started with the last few customers.
func (b builder) start(vehicleType int) {
	var started vrp.Started
	for i := range min(1+b.IntN(3), b.Customers()/2) {
		started.Visits = append(started.Visits, len(b.Nodes)-1-i)
	}
	if b.Fleet[vehicleType].Count = 1; len(started.Visits) > 0 {
		b.Fleet[vehicleType].Started = &started
	}
}

func (b builder) closeRoads() {
	for i := b.Depots + 1; i < len(b.Nodes); i += 2 {
		j := 1 + b.IntN(i-1)
		b.Distances[i][j], b.Distances[j][i] = math.Inf(1), math.Inf(1)
	}
}

// RandomSolution keeps to the fleet, to started routes and to nothing else. It has routes of one
// stop up to longest.
func RandomSolution(rng *rand.Rand, inst *vrp.Instance, longest int) vrp.Solution {
	var sol vrp.Solution
	used := make([]int, len(inst.Fleet))
	order := rng.Perm(inst.Customers())
	for t, v := range inst.Fleet {
		if started := v.StartedVisits(); len(started) > 0 {
			sol.Routes, used[t] = append(sol.Routes, vrp.Route{Type: t, Visits: slices.Clone(started)}), 1
			order = slices.DeleteFunc(order, func(i int) bool { return slices.Contains(started, inst.FirstCustomer()+i) })
		}
	}
	for len(order) > 0 {
		r, t := len(sol.Routes), rng.IntN(len(inst.Fleet))
		if used[t]++; r > 0 && inst.Fleet[t].Count > 0 && used[t] > inst.Fleet[t].Count {
			r = rng.IntN(r)
		} else {
			sol.Routes = append(sol.Routes, vrp.Route{Type: t})
		}
		length := min(1+rng.IntN(longest), len(order))
		for _, i := range order[:length] {
			sol.Routes[r].Visits = append(sol.Routes[r].Visits, inst.FirstCustomer()+i)
		}
		order = order[length:]
	}
	return sol
}

// Started reports whether a customer is in a started route.
func Started(inst *vrp.Instance, customer int) bool {
	return slices.ContainsFunc(inst.Fleet, func(v vrp.VehicleType) bool { return slices.Contains(v.StartedVisits(), customer) })
}

// Named returns the family of that name, which must exist.
func Named(name string) Family {
	return Families[slices.IndexFunc(Families, func(f Family) bool { return f.Name == name })]
}

// Visits returns a route's customers as the internal packages number them.
func Visits(route vrp.Route) []int32 {
	visits := make([]int32, len(route.Visits))
	for i, customer := range route.Visits {
		visits[i] = int32(customer)
	}
	return visits
}
