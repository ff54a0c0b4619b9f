package awkward

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// VansAndLorries is cheapest with its two lorries alone, though a van is cheaper for any few customers.
func VansAndLorries(seed uint64) Day {
	const size = 60
	b := newBuilder(seed, vrp.VehicleType{Capacity: 6, FixedCost: 300}, vrp.VehicleType{Count: 2, Capacity: size, FixedCost: 2000})
	for i := range 2 {
		b.route(1, b.district(vrp.Node{Delivery: 1}, size, 40, float64(i)/2, 30))
	}
	return b.day()
}

// LargeFixedCosts dwarf the legs, and large vehicles carry twice as much for half as much again.
func LargeFixedCosts(seed uint64) Day {
	b := newBuilder(seed)
	fixed := math.Pow10(4 + b.IntN(5))
	b.inst.Fleet = []vrp.VehicleType{{Capacity: 2, FixedCost: fixed}, {Capacity: 4, FixedCost: 1.5 * fixed}}
	for route := range slices.Chunk(b.sweep(200, 50), 4) {
		b.route(1, route)
	}
	return b.day()
}

// CheapDistantDepot is best served from the depot that is farther from every customer.
func CheapDistantDepot(seed uint64) Day {
	const districts, size = 6, 20
	b := newBuilder(seed, vrp.VehicleType{Capacity: size, DistanceCost: 5}, vrp.VehicleType{Capacity: size, Depot: 1, FixedCost: 50})
	b.inst.Nodes, b.inst.Depots = append(b.inst.Nodes, vrp.Node{X: 100}), 2
	for i := range districts {
		b.route(1, b.district(vrp.Node{Delivery: 1}, size, 30, float64(i)/districts, 8))
	}
	return b.day()
}

// ExactPacking fills every vehicle to the brim with three orders from anywhere.
func ExactPacking(seed uint64, vehicles int) Day {
	const capacity = 100
	b := newBuilder(seed, vrp.VehicleType{Count: vehicles, Capacity: capacity})
	customers := b.sweep(3*vehicles, 50)
	b.Shuffle(len(customers), func(i, j int) { customers[i], customers[j] = customers[j], customers[i] })
	for route := range slices.Chunk(customers, 3) {
		route[0].Delivery, route[1].Delivery = float64(26+b.IntN(12)), float64(26+b.IntN(12))
		route[2].Delivery = capacity - route[0].Delivery - route[1].Delivery
		b.route(0, route)
	}
	return b.day()
}

// WeightAndVolume fits its fleet only if each vehicle mixes heavy orders with bulky ones from another district.
func WeightAndVolume(seed uint64) Day {
	const vehicles, size = 6, 10
	b := newBuilder(seed, vrp.VehicleType{Count: vehicles, Capacity: 10 * size, Equipment: &vrp.Equipment{Capacities: []float64{10 * size}}})
	heavy := vrp.Node{Delivery: 9, Needs: &vrp.Needs{Deliveries: []float64{1}}}
	bulky := vrp.Node{Delivery: 1, Needs: &vrp.Needs{Deliveries: []float64{9}}}
	for i := range vehicles {
		turns := float64(i) / vehicles
		b.route(0, slices.Concat(b.district(heavy, size, 60, turns/4, 2), b.district(bulky, size, 60, 0.5-turns/4, 2)))
	}
	return b.day()
}

// DeliverBeforeCollecting sends vehicles out full, past the collections that they can take only on the way back.
func DeliverBeforeCollecting(seed uint64) Day {
	const vehicles, size = 5, 15
	b := newBuilder(seed, vrp.VehicleType{Count: vehicles, Capacity: size})
	for i := range vehicles {
		turns := float64(i) / vehicles
		b.route(0, slices.Concat(b.district(vrp.Node{Delivery: 1}, size, 60, turns, 5), b.district(vrp.Node{Pickup: 1}, size, 30, turns, 5)))
	}
	return b.day()
}

// ScarceSkill has one cheap, skilled vehicle, all of whose stops are needed by customers spread among the rest.
func ScarceSkill(seed uint64) Day {
	const districts, size = 8, 16
	skills := []string{"gas"}
	b := newBuilder(seed,
		vrp.VehicleType{Count: 1, MaxStops: size, Equipment: &vrp.Equipment{Skills: skills}},
		vrp.VehicleType{Count: districts, MaxStops: size, FixedCost: 50})
	b.route(0, b.district(vrp.Node{Needs: &vrp.Needs{Skills: skills}}, size, 0, 0, 40))
	for i := range districts {
		b.route(1, b.district(vrp.Node{}, size, 40, float64(i)/districts, 8))
	}
	return b.day()
}

// PrizesThatPayTogether has districts that repay a trip, though none of their customers would alone, and others that do not.
func PrizesThatPayTogether(seed uint64) Day {
	const districts, size = 4, 30
	b := newBuilder(seed, vrp.VehicleType{Capacity: size, FixedCost: 100})
	for i := range districts {
		b.route(0, b.district(vrp.Node{Delivery: 1, Prize: 20}, size, 100, float64(i)/districts, 4))
		b.leaveOut(b.district(vrp.Node{Delivery: 1, Prize: 5}, size, 100, (float64(i)+0.5)/districts, 4))
	}
	return b.day()
}

// TooFewVehicles allows unserved customers. The urgent ones lie far away, and the large orders that crowd out others lie near.
func TooFewVehicles(seed uint64) Day {
	const size = 20
	b := newBuilder(seed, vrp.VehicleType{Count: 4, Capacity: size})
	b.inst.AllowUnserved = true
	b.route(0, b.district(vrp.Node{Delivery: 2, Priority: 10}, size/2, 90, 0.1, 5))
	for i := range 3 {
		b.route(0, b.district(vrp.Node{Delivery: 1}, size, 50, float64(i+1)/4, 5))
	}
	b.leaveOut(b.district(vrp.Node{Delivery: 3}, size, 0, 0, 10))
	return b.day()
}

// VansAlreadyOut has routes that began in a poor order, each a long way from the depot.
func VansAlreadyOut(seed uint64) Day {
	const vans, size, started = 6, 20, 5
	b := newBuilder(seed, vrp.VehicleType{Capacity: size, FixedCost: 100})
	for i := range vans {
		customers := b.district(vrp.Node{Delivery: 1}, size, 50, float64(i)/vans, 12)
		b.Shuffle(started, func(i, j int) { customers[i], customers[j] = customers[j], customers[i] })
		visits := b.route(len(b.inst.Fleet), customers)
		b.inst.Fleet = append(b.inst.Fleet, vrp.VehicleType{Count: 1, Capacity: size, Started: &vrp.Started{Visits: visits[:started]}})
	}
	return b.day()
}
