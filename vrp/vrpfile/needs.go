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

// setNeeds gives a node its loads and skills, and Needs only if it has to.
func setNeeds(node *vrp.Node, delivery, pickup []float64, skills []string) {
	if len(skills) > 0 {
		needsOf(node).Skills = skills
	}
	amount := func(amounts []float64, load int) float64 {
		if load >= len(amounts) {
			return 0
		}
		return amounts[load]
	}
	setLoads(node, max(len(delivery), len(pickup)), func(load int) (float64, float64) { return amount(delivery, load), amount(pickup, load) })
}

// setEquipment is setNeeds for a vehicle. With no capacity, it can carry any amount of each of the loads.
func setEquipment(v *vrp.VehicleType, capacity []float64, loads int, skills []string) {
	if len(capacity) == 0 {
		capacity = slices.Repeat([]float64{math.Inf(1)}, max(loads, 1))
	}
	if v.Capacity = capacity[0]; len(capacity) > 1 || len(skills) > 0 {
		v.Equipment = &vrp.Equipment{Capacities: append([]float64(nil), capacity[1:]...), Skills: append([]string(nil), skills...)}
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
