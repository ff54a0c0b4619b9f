package vrpfile

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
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

// text, amount and window leave out what is the default.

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
	o.list(key, len(matrix), func(from int) string {
		cells := make([]string, len(matrix))
		for to, value := range matrix[from] {
			cells[to] = jsonNumber(value)
		}
		return "[" + strings.Join(cells, ", ") + "]"
	})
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
	depots, nodes := inst.FirstCustomer(), nodeLabels(inst)
	o.list("fleet", len(inst.Fleet), func(i int) string { return vehicleJSON(inst.Fleet[i], nodes[:depots]) })
	o.list("depots", depots, func(i int) string { return nodeJSON(inst.Nodes[i], inst.Metric) })
	o.list("customers", inst.Customers(), func(i int) string { return nodeJSON(inst.Nodes[depots+i], inst.Metric) })
	o.matrix("distances", inst.Distances)
	o.matrix("durations", inst.Durations)
	_, err := w.WriteString("{\n  " + strings.Join(o, ",\n  ") + "\n}\n")
	return err
}

func nodeJSON(n vrp.Node, metric vrp.Metric) string {
	var o jsonFields
	o.text("id", n.ID)
	if metric == vrp.GreatCircle {
		o.add("lat", jsonNumber(n.Y))
		o.add("lon", jsonNumber(n.X))
	} else {
		o.add("x", jsonNumber(n.X))
		o.add("y", jsonNumber(n.Y))
	}
	o.amount("z", n.Z)
	o.amount("delivery", n.Delivery)
	o.amount("pickup", n.Pickup)
	o.amount("service", n.Service)
	o.window("window", n.Window)
	return o.inline()
}

func vehicleJSON(v vrp.VehicleType, depots []string) string {
	var o jsonFields
	o.text("id", v.ID)
	o.amount("count", float64(min(v.Count, math.MaxInt32)))
	o.add("capacity", jsonNumber(v.Capacity))
	o.amount("fixed_cost", v.FixedCost)
	o.amount("distance_cost", v.DistanceCost)
	if len(depots) > 1 {
		o.text("depot", depots[v.Depot])
	}
	if v.EndDepot != nil {
		o.text("end_depot", depots[*v.EndDepot])
	}
	if v.Open {
		o.add("open", "true")
	}
	o.window("shift", v.Shift)
	o.amount("max_duration", v.MaxDuration)
	o.amount("max_work", v.MaxWork)
	o.amount("max_distance", v.MaxDistance)
	return o.inline()
}
