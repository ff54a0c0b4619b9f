package vrp

import (
	"errors"
	"fmt"
	"math"
)

// largest bounds every quantity that is not a limit; beyond it, float64 no
// longer holds sums of integers.
const largest = NoRoad

const highestPriority = 100

// Validate returns the first reason why the instance is malformed, or else a
// [*HopelessError] with all the customers that must be served and cannot be,
// even by a vehicle of their own. The error wraps [ErrInvalidInstance], and a
// [*NodeError] or a [*VehicleTypeError] if one of those is at fault.
func (inst *Instance) Validate() error {
	if inst == nil {
		return fmt.Errorf("%w: it is nil", ErrInvalidInstance)
	}
	for _, check := range []func() error{
		inst.validateShape, inst.validateNodes, inst.validateFleet, inst.validateNeeds, inst.validateStarted,
		inst.validateMatrices, inst.validateService,
	} {
		if err := check(); err != nil {
			return fmt.Errorf("%w: %w", ErrInvalidInstance, err)
		}
	}
	return nil
}

func (inst *Instance) validateShape() error {
	switch {
	case len(inst.Nodes) == 0:
		return errors.New("it has no nodes; the first must be a depot")
	case inst.Depots < 0 || inst.Depots > len(inst.Nodes):
		return fmt.Errorf("it has %d depots among %d nodes", inst.Depots, len(inst.Nodes))
	case len(inst.Fleet) == 0:
		return errors.New("its fleet has no vehicle type")
	case inst.Metric < Euclidean || inst.Metric > Geographical:
		return fmt.Errorf("metric %d is unknown", inst.Metric)
	case inst.Rounding < Exact || inst.Rounding > Round3:
		return fmt.Errorf("rounding %d is unknown", int(inst.Rounding))
	case inst.Speed != 0 && !(inst.Speed >= 1/largest && inst.Speed <= largest):
		return fmt.Errorf("speed is %g; it must be from %g to %g", inst.Speed, 1/largest, largest)
	}
	return nil
}

// quantity is a named number with the range that it must lie in.
type quantity struct {
	name             string
	value, low, high float64
}

func amount(name string, value float64) quantity { return quantity{name, value, 0, largest} }
func limit(name string, value float64) quantity  { return quantity{name, value, 0, math.Inf(1)} }

func firstOutOfRange(quantities ...quantity) error {
	for _, q := range quantities {
		switch {
		case math.IsNaN(q.value):
			return fmt.Errorf("%s is NaN", q.name)
		case q.value < q.low:
			return fmt.Errorf("%s is %g, below %g", q.name, q.value, q.low)
		case q.value > q.high:
			return fmt.Errorf("%s is %g, above %g", q.name, q.value, q.high)
		}
	}
	return nil
}

func validateWindow(name string, w *Window) error {
	earliest, latest := w.Bounds()
	if latest < earliest {
		return fmt.Errorf("%s closes at %g, before it opens at %g", name, latest, earliest)
	}
	if err := firstOutOfRange(amount("start", earliest), limit("end", latest)); err != nil {
		return fmt.Errorf("%s %w", name, err)
	}
	return nil
}

func (inst *Instance) validateNodes() error {
	named := map[string]int{}
	for i, node := range inst.Nodes {
		if other, taken := named[node.ID]; taken {
			return inst.nodeError(i, fmt.Sprintf("nodes %d and %d have the same id", other, i))
		}
		if node.ID != "" {
			named[node.ID] = i
		}
		if err := inst.validateNode(node, i < inst.FirstCustomer()); err != nil {
			return inst.nodeError(i, err.Error())
		}
	}
	return nil
}

func (inst *Instance) validateNode(node Node, depot bool) error {
	const farthest = largest / 10
	x, y := quantity{"x", node.X, -farthest, farthest}, quantity{"y", node.Y, -farthest, farthest}
	if inst.Metric == GreatCircle {
		x, y = quantity{"longitude", node.X, -180, 180}, quantity{"latitude", node.Y, -90, 90}
	}
	if err := firstOutOfRange(x, y, quantity{"z", node.Z, -farthest, farthest},
		amount("delivery", node.Delivery), amount("pickup", node.Pickup), amount("service time", node.Service),
		amount("prize", node.Prize), quantity{"priority", float64(node.Priority), 0, highestPriority},
	); err != nil {
		return err
	}
	if depot && node.Delivery+node.Pickup > 0 {
		return errors.New("a depot cannot have a delivery or a pickup")
	}
	if depot && node.Prize > 0 {
		return errors.New("a depot cannot have a prize")
	}
	return validateWindow("window", node.Window)
}

func (inst *Instance) validateFleet() error {
	named := map[string]bool{}
	for i, v := range inst.Fleet {
		if v.ID != "" && named[v.ID] {
			return inst.typeError(i, "two types have this id")
		}
		named[v.ID] = true
		if err := inst.validateType(v); err != nil {
			return inst.typeError(i, err.Error())
		}
	}
	return nil
}

func (inst *Instance) validateType(v VehicleType) error {
	lastDepot := float64(inst.FirstCustomer() - 1)
	if err := firstOutOfRange(
		limit("count", float64(v.Count)), limit("capacity", v.Capacity),
		amount("fixed cost", v.FixedCost), amount("distance cost", v.DistanceCost),
		quantity{"depot", float64(v.Depot), 0, lastDepot}, quantity{"end depot", float64(v.End()), 0, lastDepot},
		limit("maximum duration", v.MaxDuration), limit("maximum work", v.MaxWork),
		limit("maximum distance", v.MaxDistance), limit("maximum number of stops", float64(v.MaxStops)),
		amount("duration cost", v.DurationCost), amount("travel cost", v.TravelCost),
	); err != nil {
		return err
	}
	if v.Open && v.EndDepot != nil {
		return errors.New("an open route cannot have an end depot")
	}
	if err := validateWindow("shift", v.Shift); err != nil {
		return err
	}
	if earliest, latest := inst.startWindow(v); latest < earliest {
		return fmt.Errorf("its shift lies outside the hours of %s", inst.describe(v.Depot))
	}
	return inst.validateEquipment(v.Equipment)
}

func (inst *Instance) validateMatrices() error {
	if err := inst.validateMatrix("distance", inst.Distances); err != nil {
		return err
	}
	return inst.validateMatrix("duration", inst.Durations)
}

func (inst *Instance) validateMatrix(name string, matrix [][]float64) error {
	size := len(inst.Nodes)
	if matrix != nil && len(matrix) != size {
		return fmt.Errorf("the %s matrix has %d rows for %d nodes", name, len(matrix), size)
	}
	for from, row := range matrix {
		if len(row) != size {
			return inst.nodeError(from, fmt.Sprintf("its row of the %s matrix has %d entries for %d nodes", name, len(row), size))
		}
		for to, value := range row {
			if from != to && !(value >= 0) {
				return inst.nodeError(from, fmt.Sprintf("the %[1]s to %[2]s is %[3]g, in row %[4]d, column %[5]d of the matrix (%[1]ss[%[6]d][%[7]d])",
					name, inst.describe(to), value, from+1, to+1, from, to))
			}
		}
	}
	return nil
}
