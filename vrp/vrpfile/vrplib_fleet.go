package vrpfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// vehicleField is a property that a key gives to all vehicles, or a section of
// the same name to each.
type vehicleField struct {
	key      string
	of       func(*vrp.VehicleType) *float64
	positive bool // because a zero would be read as the model's default
}

var vehicleFields = []vehicleField{
	{"CAPACITY", func(v *vrp.VehicleType) *float64 { return &v.Capacity }, false},
	{"DISTANCE", func(v *vrp.VehicleType) *float64 { return &v.MaxWork }, false},
	{"VEHICLES_FIXED_COST", func(v *vrp.VehicleType) *float64 { return &v.FixedCost }, false},
	{"VEHICLES_UNIT_DISTANCE_COST", func(v *vrp.VehicleType) *float64 { return &v.DistanceCost }, true},
	{"VEHICLES_MAX_DURATION", func(v *vrp.VehicleType) *float64 { return &v.MaxDuration }, true},
	{"VEHICLES_MAX_DISTANCE", func(v *vrp.VehicleType) *float64 { return &v.MaxDistance }, true},
}

func (f vehicleField) set(v *vrp.VehicleType, line int, value float64) error {
	if value < 0 {
		return errorAt(line, "%s is %g; it must not be negative", f.key, value)
	}
	if value == 0 && f.positive {
		return errorAt(line, "%s is 0; it must be positive, or left out", f.key)
	}
	*f.of(v) = value
	return nil
}

func (r *vrplibReader) readFleet() error {
	common, err := r.readCommonVehicle()
	if err != nil {
		return err
	}
	listed := cmp.Or(r.sections["VEHICLES_DEPOT_SECTION"], r.sections[allowedSection])
	for _, field := range vehicleFields {
		if s := r.sections[field.key+"_SECTION"]; s != nil {
			listed = s
		}
	}
	if len(r.depots) > 1 && r.sections["VEHICLES_DEPOT_SECTION"] == nil && (listed != nil || common.Count > 0) {
		return errorAt(r.sections["DEPOT_SECTION"].line,
			"there are %d depots, but no VEHICLES_DEPOT_SECTION says where each vehicle starts", len(r.depots))
	}
	if listed != nil {
		return r.readVehicles(common, listed)
	}
	r.inst.Fleet = atEachDepot(common, len(r.depots))
	return nil
}

func atEachDepot(v vrp.VehicleType, depots int) []vrp.VehicleType {
	fleet := make([]vrp.VehicleType, depots)
	for v.Depot = 0; v.Depot < depots; v.Depot++ {
		fleet[v.Depot] = v
	}
	return fleet
}

func (r *vrplibReader) readCommonVehicle() (vrp.VehicleType, error) {
	v := vrp.VehicleType{Capacity: math.Inf(1), Open: r.problem.open}
	for _, field := range vehicleFields {
		value, given, err := r.number(field.key)
		if err == nil && given {
			err = field.set(&v, r.keys[field.key].line, value)
		}
		if err != nil {
			return v, err
		}
	}
	if _, given := r.keys["CAPACITY"]; !given && !r.problem.tour && r.sections["CAPACITY_SECTION"] == nil {
		return v, errorAt(0, "CAPACITY is missing")
	}
	var err error
	if v.Count, err = r.count("VEHICLES", math.MaxInt32); v.Count == 0 && r.problem.tour {
		v.Count = 1
	}
	return v, err
}

// readVehicles reads a fleet that is listed vehicle by vehicle.
func (r *vrplibReader) readVehicles(common vrp.VehicleType, listed *section) error {
	if listed.rows > MaxVehicles {
		return errorAt(listed.line, "%s is %w: the limit is %d vehicles", listed.name, ErrTooLarge, MaxVehicles)
	}
	if listed.rows == 0 || common.Count != 0 && common.Count != listed.rows {
		return errorAt(listed.line, "%s has %d rows, but VEHICLES is %s", listed.name, listed.rows, quote(r.keys["VEHICLES"].value))
	}
	common.Count = 0
	vehicles := slices.Repeat([]vrp.VehicleType{common}, listed.rows)
	read := func(name, column string, set func(v *vrp.VehicleType, line int, value float64) error) error {
		s := r.sections[name]
		if s == nil {
			return nil
		}
		numbers := numbering{"vehicle", "VEHICLES", s.firstNumber(), len(vehicles)}
		_, err := s.indexed(numbers, []string{column}, func(line, index int, values []float64) error {
			return set(&vehicles[index], line, values[0])
		})
		return err
	}
	for _, field := range vehicleFields {
		if err := read(field.key+"_SECTION", "value", field.set); err != nil {
			return err
		}
		r.noteStatedTwice(field, common, vehicles)
	}
	if err := read("VEHICLES_DEPOT_SECTION", "depot", r.setDepot); err != nil {
		return err
	}
	allowed, err := r.readAllowed(len(vehicles))
	if err != nil {
		return err
	}
	r.mergeVehicles(vehicles, allowed)
	r.pin(allowed)
	return nil
}

// noteStatedTwice says which holds, where a key and its section disagree.
func (r *vrplibReader) noteStatedTwice(field vehicleField, common vrp.VehicleType, vehicles []vrp.VehicleType) {
	differs := func(v vrp.VehicleType) bool { return *field.of(&v) != *field.of(&common) }
	if key, given := r.keys[field.key]; given && slices.ContainsFunc(vehicles, differs) {
		s := r.sections[field.key+"_SECTION"]
		r.file.note("%s is stated twice: %s in line %d holds, and the %s in line %d is not used", field.key, s.name, s.line, key.value, key.line)
	}
}

func (r *vrplibReader) setDepot(v *vrp.VehicleType, line int, value float64) error {
	node, err := r.nodes.index(line, value)
	if err != nil {
		return err
	}
	var found bool
	if v.Depot, found = slices.BinarySearch(r.depots, node); !found {
		return errorAt(line, "node %g is not in DEPOT_SECTION", value)
	}
	return nil
}

// mergeVehicles makes one type of all vehicles that are alike.
func (r *vrplibReader) mergeVehicles(vehicles []vrp.VehicleType, allowed [][]int) {
	// The mixed-fleet benchmarks state costs in hundredths, to keep them whole.
	hundredths := r.word("TYPE") == "HFVRP" && r.sections["VEHICLES_UNIT_DISTANCE_COST_SECTION"] != nil
	if hundredths {
		r.file.note("costs in an HFVRP file are read as hundredths")
	}
	type kind struct {
		vrp.VehicleType
		allowed string
	}
	types := map[kind]int{}
	for i, v := range vehicles {
		if hundredths {
			v.FixedCost, v.DistanceCost = v.FixedCost/100, v.DistanceCost/100
		}
		k := kind{VehicleType: v}
		if allowed != nil {
			k.allowed = fmt.Sprint(allowed[i])
		}
		index, known := types[k]
		if !known {
			index = len(r.inst.Fleet)
			types[k], r.inst.Fleet = index, append(r.inst.Fleet, v)
		}
		r.inst.Fleet[index].Count++
		r.file.vehicles = append(r.file.vehicles, index)
	}
}
