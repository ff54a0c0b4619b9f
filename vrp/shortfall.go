package vrp

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// Shortfalls says in what ways the fleet of a valid instance is plainly too
// small for its required customers, as in "the orders total 24 and the fleet
// carries 20". If there is one, no solution serves them all within the rules.
// It compares loads and stops: in all, or failing that for each skill.
func (inst *Instance) Shortfalls() []string {
	var all balance
	bySkill := map[string]*balance{}
	for _, node := range inst.Nodes[inst.FirstCustomer():] {
		if !node.Required() {
			continue
		}
		all.order(node, inst.Loads())
		if node.Needs == nil {
			continue
		}
		for _, skill := range slices.Compact(slices.Sorted(slices.Values(node.Needs.Skills))) {
			if bySkill[skill] == nil {
				bySkill[skill] = &balance{}
			}
			bySkill[skill].order(node, inst.Loads())
		}
	}
	for _, v := range inst.Fleet {
		all.offer(v, inst.Loads())
		if v.Equipment == nil {
			continue
		}
		for _, skill := range v.Equipment.Skills {
			if b := bySkill[skill]; b != nil {
				b.offer(v, inst.Loads())
			}
		}
	}
	shortfalls := all.shortfalls(inst, "")
	if shortfalls == nil {
		for _, skill := range slices.Sorted(maps.Keys(bySkill)) {
			shortfalls = append(shortfalls, bySkill[skill].shortfalls(inst, fmt.Sprintf("for the skill %q, ", skill))...)
		}
	}
	return shortfalls
}

// balance sets what some customers ask against what some vehicles offer.
type balance struct {
	deliveries, pickups, capacity [MostLoads]float64
	orders, stops                 float64
}

func (b *balance) order(node Node, loads int) {
	b.orders++
	for load := range loads {
		delivery, pickup := node.Load(load)
		b.deliveries[load] += delivery
		b.pickups[load] += pickup
	}
}

func (b *balance) offer(v VehicleType, loads int) {
	orEndless := func(limit int) float64 {
		if limit == 0 {
			return math.Inf(1)
		}
		return float64(limit)
	}
	b.stops += float64(orEndless(v.Count) * orEndless(v.MaxStops))
	for load := range loads {
		if capacity := v.CapacityFor(load); capacity > 0 {
			b.capacity[load] += float64(orEndless(v.Count) * capacity)
		}
	}
}

func (b *balance) shortfalls(inst *Instance, scope string) (list []string) {
	const summingNoise = 1e-9 // these sums are far longer than a route's
	for load := range inst.Loads() {
		what, total := "orders", b.deliveries[load]
		if b.pickups[load] > total {
			what, total = "pickups", b.pickups[load]
		}
		if excess(total, b.capacity[load]*(1+summingNoise)) > 0 {
			list = append(list, fmt.Sprintf("%sthe %s total %.10g%s and the fleet carries %.10g", scope, what, total, inst.loadLabel(load), b.capacity[load]))
		}
	}
	if b.orders > b.stops {
		list = append(list, fmt.Sprintf("%sthere are %.0f orders and the fleet makes at most %.0f stops", scope, b.orders, b.stops))
	}
	return list
}
