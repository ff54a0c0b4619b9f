package vrpfile

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// loadCount makes sure that all of a file's lists of loads are equally long.
type loadCount struct {
	count, line int
	key         string // of the first list
}

func (c *loadCount) see(line int, key string, count int) error {
	switch {
	case count > vrp.MostLoads:
		return errorAt(line, "%s lists %d loads, and more than %d are %w", key, count, vrp.MostLoads, ErrUnsupported)
	case c.count == 0:
		*c = loadCount{count, line, key}
	case count != c.count:
		return errorAt(line, "%s has length %d, but %s in line %d has length %d: each delivery, pickup and capacity lists the same loads",
			key, count, c.key, c.line, c.count)
	}
	return nil
}

// splitLoads parts a list into the first load and the rest, which is nil if there is none.
func splitLoads(amounts []float64) (first float64, rest []float64) {
	if len(amounts) == 0 {
		return 0, nil
	}
	return amounts[0], append(rest, amounts[1:]...)
}

// setNeeds gives a node its loads and skills, and Needs only if it has to.
func setNeeds(node *vrp.Node, delivery, pickup []float64, skills []string) {
	needs := vrp.Needs{Skills: append([]string(nil), skills...)}
	node.Delivery, needs.Deliveries = splitLoads(delivery)
	node.Pickup, needs.Pickups = splitLoads(pickup)
	if len(needs.Deliveries)+len(needs.Pickups)+len(skills) > 0 {
		node.Needs = &needs
	}
}

// setEquipment is setNeeds for a vehicle. With no capacity, it can carry any amount of each of the loads.
func setEquipment(v *vrp.VehicleType, capacity []float64, loads int, skills []string) {
	if len(capacity) == 0 {
		capacity = slices.Repeat([]float64{math.Inf(1)}, max(loads, 1))
	}
	equipment := vrp.Equipment{Skills: append([]string(nil), skills...)}
	if v.Capacity, equipment.Capacities = splitLoads(capacity); len(equipment.Capacities)+len(skills) > 0 {
		v.Equipment = &equipment
	}
}

// pinTo adds a vehicle type to those that alone may serve the node.
func pinTo(node *vrp.Node, vehicleType int) {
	needs := needsOf(node)
	needs.VehicleTypes = append(needs.VehicleTypes, vehicleType)
}

// loadsOf lists a node's deliveries and pickups, the first included.
func loadsOf(node vrp.Node, loads int) (delivery, pickup []float64) {
	delivery, pickup = make([]float64, loads), make([]float64, loads)
	for load := range loads {
		delivery[load], pickup[load] = node.Load(load)
	}
	return delivery, pickup
}
