package vrpfile

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// reference is an id that is looked up once the whole file is read.
type reference struct {
	id   string
	line int
}

func (s *jsonScanner) reference(into *reference) func() error {
	return func() error {
		into.line = s.line()
		return s.id(&into.id)()
	}
}

// loads reads a number or a list of them. In a capacity, null is no limit.
func (r *jsonReader) loads(key string, into *[]float64) func() error {
	amount := func(value *float64) func() error {
		if key == "capacity" && r.peek() == 'n' {
			*value = math.Inf(1)
			return r.skip
		}
		return r.number(value)
	}
	return func() error {
		line := r.line()
		if r.peek() != '[' {
			*into = make([]float64, 1)
			// A plain 0 is nothing of any load.
			if err := r.number(&(*into)[0])(); err != nil || (*into)[0] == 0 && key != "capacity" {
				return err
			}
		} else if err := listOf(r.jsonScanner, key, into, amount)(); err != nil {
			return err
		}
		if len(*into) == 0 {
			return valueError{"[]", "a number, or a list with one for each load"}
		}
		return r.loadCount.see(line, key, len(*into))
	}
}

// settleCosts keeps distance at a cost of 1 unless the file says otherwise,
// where the model would take a time cost to replace it.
func (v *jsonVehicle) settleCosts() error {
	switch timed := v.DurationCost != 0 || v.TravelCost != 0; {
	case v.distanceCostLine == 0 && timed:
		v.DistanceCost = 1
	case v.distanceCostLine != 0 && v.DistanceCost == 0 && !timed:
		return errorAt(v.distanceCostLine, "distance_cost is 0; it must be positive, unless there is a duration_cost or a travel_cost")
	}
	return nil
}

func (v *jsonVehicle) settleStarted(nodes map[string]int, depots int) error {
	if len(v.started) == 0 {
		return nil
	}
	v.Started = &vrp.Started{}
	for _, stop := range v.started {
		node, known := nodes[stop.id]
		if !known || node < depots {
			return errorAt(stop.line, "started names %s, but there is no such customer", quote(stop.id))
		}
		v.Started.Visits = append(v.Started.Visits, node)
	}
	return nil
}

func (r *jsonReader) settlePins() error {
	inst := r.file.Instance
	types := indexOf(typeLabels(inst))
	for i, n := range slices.Concat(r.depots, r.customers) {
		for _, pin := range n.vehicleTypes {
			index, known := types[pin.id]
			if !known {
				return errorAt(pin.line, "vehicle_types names %s, but there is no such vehicle type", quote(pin.id))
			}
			pinTo(&inst.Nodes[i], index)
		}
	}
	return nil
}
