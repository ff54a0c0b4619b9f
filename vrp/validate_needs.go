package vrp

import (
	"errors"
	"fmt"
	"slices"
)

var errNamelessSkill = errors.New("a skill has no name")

func (inst *Instance) validateEquipment(equipment *Equipment) error {
	if equipment == nil {
		equipment = &Equipment{}
	}
	switch loads := 1 + len(equipment.Capacities); {
	case loads > MostLoads:
		return fmt.Errorf("it has %d capacities, and the most is %d", loads, MostLoads)
	case loads != inst.Loads():
		return fmt.Errorf("its capacity is a list of %d, but that of %s is a list of %d", loads, inst.describeType(0), inst.Loads())
	case slices.Contains(equipment.Skills, ""):
		return errNamelessSkill
	}
	for i, capacity := range equipment.Capacities {
		if err := firstOutOfRange(limit("capacity", capacity)); err != nil {
			return fmt.Errorf("%w%s", err, inst.loadLabel(i+1))
		}
	}
	return nil
}

func (inst *Instance) validateNeeds() error {
	if names := len(inst.LoadNames); names > 0 && names != inst.Loads() {
		return fmt.Errorf("it has %d load names for %d loads", names, inst.Loads())
	}
	for i := range inst.Nodes {
		if needs := inst.Nodes[i].Needs; needs != nil {
			if err := inst.validateNodeNeeds(needs, i < inst.FirstCustomer()); err != nil {
				return inst.nodeError(i, err.Error())
			}
		}
	}
	return nil
}

func (inst *Instance) validateNodeNeeds(needs *Needs, depot bool) error {
	if err := inst.validateFurtherLoads("delivery", needs.Deliveries, depot); err != nil {
		return err
	}
	if err := inst.validateFurtherLoads("pickup", needs.Pickups, depot); err != nil {
		return err
	}
	if depot && len(needs.Skills)+len(needs.VehicleTypes) > 0 {
		return errors.New("a depot cannot need skills or vehicle types")
	}
	if slices.Contains(needs.Skills, "") {
		return errNamelessSkill
	}
	for _, index := range needs.VehicleTypes {
		if index < 0 || index >= len(inst.Fleet) {
			return fmt.Errorf("it is pinned to vehicle type %d, but the fleet has %d types", index, len(inst.Fleet))
		}
	}
	return nil
}

func (inst *Instance) validateFurtherLoads(name string, amounts []float64, depot bool) error {
	if len(amounts) > 0 && 1+len(amounts) != inst.Loads() {
		return fmt.Errorf("its %s is a list of %d, but the fleet's capacity is a list of %d", name, 1+len(amounts), inst.Loads())
	}
	for i, value := range amounts {
		if err := firstOutOfRange(amount(name, value)); err != nil {
			return fmt.Errorf("%w%s", err, inst.loadLabel(i+1))
		}
		if depot && value > 0 {
			return errors.New("a depot cannot have a delivery or a pickup")
		}
	}
	return nil
}

// validateStarted checks the form of started routes. Rules that they have
// broken already are for [Check] to report.
func (inst *Instance) validateStarted() error {
	startedBy := map[int]int{}
	for i, v := range inst.Fleet {
		if len(v.StartedVisits()) > 0 && v.Count != 1 {
			return inst.typeError(i, "it has started, so its count must be 1")
		}
		for _, node := range v.StartedVisits() {
			other, taken := startedBy[node]
			switch {
			case node < inst.FirstCustomer() || node >= len(inst.Nodes):
				return inst.typeError(i, fmt.Sprintf("it has started with node %d, but the customers are %d to %d", node, inst.FirstCustomer(), len(inst.Nodes)-1))
			case taken && other == i:
				return inst.typeError(i, inst.describe(node)+" is twice in its started route")
			case taken:
				return inst.typeError(i, fmt.Sprintf("%s is also in the started route of %s", inst.describe(node), inst.describeType(other)))
			}
			startedBy[node] = i
		}
	}
	return nil
}

// startedCustomers returns the set of the customers in started routes.
func (inst *Instance) startedCustomers() map[int]bool {
	started := map[int]bool{}
	for _, v := range inst.Fleet {
		for _, node := range v.StartedVisits() {
			started[node] = true
		}
	}
	return started
}
