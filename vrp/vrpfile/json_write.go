package vrpfile

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// jsonFields lays out an object by hand, since encoding/json would give each
// number of a matrix a line of its own, and has no word for infinity.
type jsonFields []string

func jsonString(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}

func jsonNumber(value float64) string {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return "null"
	}
	return formatNumber(value)
}

func (o *jsonFields) add(key, value string) { *o = append(*o, `"`+key+`": `+value) }

// text, amount, window and names leave out what is the default.

func (o *jsonFields) text(key, value string) {
	if value != "" {
		o.add(key, jsonString(value))
	}
}

func (o *jsonFields) amount(key string, value float64) {
	if value != 0 {
		o.add(key, jsonNumber(value))
	}
}

func (o *jsonFields) window(key string, w *vrp.Window) {
	if w != nil {
		o.add(key, "["+jsonNumber(w.Earliest)+", "+jsonNumber(w.Latest)+"]")
	}
}

func (o *jsonFields) names(key string, names []string) {
	if len(names) > 0 {
		o.add(key, jsonList(names, jsonString))
	}
}

// loads writes one load as a number, and several as a list.
func (o *jsonFields) loads(key string, amounts []float64) {
	if len(amounts) == 1 {
		o.add(key, jsonNumber(amounts[0]))
	} else {
		o.add(key, jsonList(amounts, jsonNumber))
	}
}

func jsonList[T any](items []T, format func(T) string) string {
	cells := make([]string, len(items))
	for i, item := range items {
		cells[i] = format(item)
	}
	return "[" + strings.Join(cells, ", ") + "]"
}

func (o *jsonFields) list(key string, size int, item func(int) string) {
	items := make([]string, size)
	for i := range items {
		items[i] = "\n    " + item(i)
	}
	o.add(key, "["+strings.Join(items, ",")+"\n  ]")
}

func (o *jsonFields) matrix(key string, matrix [][]float64) {
	if matrix == nil {
		return
	}
	o.list(key, len(matrix), func(from int) string { return jsonList(matrix[from], jsonNumber) })
}

func (o *jsonFields) inline() string { return "{" + strings.Join(*o, ", ") + "}" }

func nameOf[T comparable](names map[string]T, value T) string {
	for name, named := range names {
		if named == value {
			return name
		}
	}
	return ""
}

func (f *File) writeJSONInstance(w *bufio.Writer) error {
	inst, timing := f.Instance, File{TimeUnit: f.TimeUnit}
	if inst.Metric == vrp.GreatCircle && inst.Durations == nil {
		timing.TimeUnit = cmp.Or(f.TimeUnit, time.Minute) // as the reader would assume
	}
	unit := nameOf(jsonTimeUnits, timing.TimeUnit)
	if unit == "" && timing.TimeUnit != 0 {
		return fmt.Errorf("a time unit of %v is %w in JSON", f.TimeUnit, ErrUnsupported)
	}
	var o jsonFields
	o.amount("version", jsonVersion)
	o.text("name", inst.Name)
	if inst.Metric != vrp.Euclidean {
		o.text("metric", nameOf(jsonMetrics, inst.Metric))
	}
	o.text("rounding", inst.Rounding.String())
	o.text("time_unit", unit)
	if inst.Durations == nil && (inst.Speed != 0 || unit != "") {
		o.amount("speed", cmp.Or(inst.Speed, 1)*timing.unitsPerHour())
	}
	o.names("load_names", inst.LoadNames)
	if inst.AllowUnserved {
		o.add("allow_unserved", "true")
	}
	depots, nodes, types := inst.FirstCustomer(), nodeLabels(inst), typeLabels(inst)
	o.list("fleet", len(inst.Fleet), func(i int) string { return vehicleJSON(inst, inst.Fleet[i], nodes) })
	o.list("depots", depots, func(i int) string { return nodeJSON(inst, inst.Nodes[i], types) })
	o.list("customers", inst.Customers(), func(i int) string { return nodeJSON(inst, inst.Nodes[depots+i], types) })
	o.matrix("distances", inst.Distances)
	o.matrix("durations", inst.Durations)
	_, err := w.WriteString("{\n  " + strings.Join(o, ",\n  ") + "\n}\n")
	return err
}

func nodeJSON(inst *vrp.Instance, n vrp.Node, types []string) string {
	var o jsonFields
	o.text("id", n.ID)
	if inst.Metric == vrp.GreatCircle {
		o.add("lat", jsonNumber(n.Y))
		o.add("lon", jsonNumber(n.X))
	} else {
		o.add("x", jsonNumber(n.X))
		o.add("y", jsonNumber(n.Y))
	}
	o.amount("z", n.Z)
	delivery, pickup := loadsOf(n, inst.Loads())
	if slices.Max(delivery) > 0 {
		o.loads("delivery", delivery)
	}
	if slices.Max(pickup) > 0 {
		o.loads("pickup", pickup)
	}
	o.amount("service", n.Service)
	o.window("window", n.Window)
	if !n.Required() {
		o.add("prize", jsonNumber(n.Prize))
	}
	o.amount("priority", float64(n.Priority))
	if n.Needs != nil {
		o.names("skills", n.Needs.Skills)
		o.names("vehicle_types", permuted(types, n.Needs.VehicleTypes))
	}
	return o.inline()
}

func vehicleJSON(inst *vrp.Instance, v vrp.VehicleType, nodes []string) string {
	var o jsonFields
	o.text("id", v.ID)
	o.amount("count", float64(min(v.Count, math.MaxInt32)))
	capacity := make([]float64, inst.Loads())
	for load := range capacity {
		capacity[load] = v.CapacityFor(load)
	}
	o.loads("capacity", capacity)
	o.amount("fixed_cost", v.FixedCost)
	if v.DistanceCost != 0 || v.Rate() == 0 {
		o.add("distance_cost", jsonNumber(v.DistanceCost))
	}
	o.amount("duration_cost", v.DurationCost)
	o.amount("travel_cost", v.TravelCost)
	if inst.FirstCustomer() > 1 {
		o.text("depot", nodes[v.Depot])
	}
	if v.EndDepot != nil {
		o.text("end_depot", nodes[*v.EndDepot])
	}
	if v.Open {
		o.add("open", "true")
	}
	o.window("shift", v.Shift)
	o.amount("max_duration", v.MaxDuration)
	o.amount("max_work", v.MaxWork)
	o.amount("max_distance", v.MaxDistance)
	o.amount("max_stops", float64(min(v.MaxStops, math.MaxInt32)))
	if v.Equipment != nil {
		o.names("skills", v.Equipment.Skills)
	}
	o.names("started", permuted(nodes, v.StartedVisits()))
	return o.inline()
}
