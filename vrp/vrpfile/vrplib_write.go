package vrpfile

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// vrplibWriter leaves errors to its buffer, which keeps the first until Flush.
type vrplibWriter struct {
	*bufio.Writer
	inst                     *vrp.Instance
	windows, pickups, prizes bool
}

func writeVRPLIB(out *bufio.Writer, inst *vrp.Instance) error {
	w := vrplibWriter{Writer: out, inst: inst}
	w.pickups = w.anyNode(func(n vrp.Node) bool { return n.Pickup != 0 })
	w.windows = w.anyNode(func(n vrp.Node) bool { return n.Window != nil })
	w.prizes = w.anyNode(func(n vrp.Node) bool { return n.Prize != 0 })
	weights := w.weightType()
	if obstacle := w.obstacle(weights); obstacle != "" {
		return fmt.Errorf("writing %s as VRPLIB is %w: write JSON", obstacle, ErrUnsupported)
	}
	w.header(weights)
	if inst.Distances != nil {
		w.key("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
		w.line("EDGE_WEIGHT_SECTION")
		for from := range inst.Nodes {
			row := make([]float64, len(inst.Nodes))
			for to := range row {
				row[to] = min(inst.Distance(from, to), vrp.NoRoad)
			}
			w.numbers(row)
		}
	}
	if weightTypes[weights].solid {
		w.section("NODE_COORD", func(n vrp.Node) []float64 { return []float64{n.X, n.Y, n.Z} })
	} else if inst.Distances == nil || w.anyNode(func(n vrp.Node) bool { return n.X != 0 || n.Y != 0 }) {
		w.section("NODE_COORD", func(n vrp.Node) []float64 { return []float64{n.X, n.Y} })
	}
	w.demands()
	if w.prizes {
		w.section("PRIZE", func(n vrp.Node) []float64 { return []float64{n.Prize} })
	}
	w.line("DEPOT_SECTION\n1\n-1\nEOF")
	return nil
}

func (w vrplibWriter) anyNode(has func(vrp.Node) bool) bool {
	return slices.ContainsFunc(w.inst.Nodes, has)
}

// weightType returns the EDGE_WEIGHT_TYPE that reads back as the instance's
// metric and rounding, or "".
func (w vrplibWriter) weightType() string {
	if w.inst.Distances != nil {
		return "EXPLICIT"
	}
	want := weightType{w.inst.Metric, w.inst.Rounding, w.anyNode(func(n vrp.Node) bool { return n.Z != 0 })}
	if want.metric == vrp.Euclidean && want.rounding != vrp.Exact {
		if want.rounding == usualRounding(w.pickups, w.windows) {
			want.rounding = vrp.Nearest
		} else if want.rounding == vrp.Nearest {
			return ""
		}
	}
	for name, weights := range weightTypes {
		if weights == want && name != "EXPLICIT" {
			return name
		}
	}
	return ""
}

func (w vrplibWriter) obstacle(weights string) string {
	inst, v := w.inst, w.inst.Fleet[0]
	anyType := func(has func(vrp.VehicleType) bool) bool { return slices.ContainsFunc(inst.Fleet, has) }
	switch {
	case inst.Loads() > 1:
		return "several loads"
	case w.anyNode(func(n vrp.Node) bool { return n.Needs != nil && len(n.Needs.Skills) > 0 }):
		return "skills"
	case w.anyNode(func(n vrp.Node) bool { return n.Needs != nil && len(n.Needs.VehicleTypes) > 0 }):
		return "customers pinned to vehicle types"
	case w.anyNode(func(n vrp.Node) bool { return n.Optional && n.Prize == 0 }):
		return "an optional customer with no prize"
	case inst.AllowUnserved:
		return "allow_unserved"
	case w.anyNode(func(n vrp.Node) bool { return n.Priority != 0 }):
		return "priorities"
	case anyType(func(v vrp.VehicleType) bool { return v.MaxStops > 0 }):
		return "a maximum number of stops"
	case anyType(func(v vrp.VehicleType) bool { return v.DurationCost+v.TravelCost > 0 }):
		return "time costs"
	case anyType(func(v vrp.VehicleType) bool { return len(v.StartedVisits()) > 0 }):
		return "a started route"
	case len(inst.Fleet) > 1 || inst.FirstCustomer() > 1:
		return "several depots or vehicle types"
	case inst.Durations != nil || cmp.Or(inst.Speed, 1) != 1:
		return "travel times that differ from distances"
	case v.Shift != nil:
		return "a shift"
	case weights == "":
		return "this metric with the rounding " + inst.Rounding.String()
	}
	return ""
}

func (w vrplibWriter) header(weights string) {
	v, kind := w.inst.Fleet[0], "CVRP"
	switch {
	case v.Open:
		kind = "OVRP"
	case w.pickups && w.windows:
		kind = "VRPSPDTW"
	case w.pickups:
		kind = "VRPSPD"
	case w.prizes && w.windows:
		kind = "PCVRPTW"
	case w.prizes:
		kind = "PCVRP"
	case w.windows:
		kind = "VRPTW"
	}
	w.key("NAME", cmp.Or(strings.Join(strings.Fields(w.inst.Name), " "), "unnamed"))
	w.key("TYPE", kind)
	w.key("DIMENSION", fmt.Sprint(len(w.inst.Nodes)))
	if v.Count > 0 {
		w.key("VEHICLES", fmt.Sprint(v.Count))
	}
	for _, field := range vehicleFields {
		if value := *field.of(&v); value != 0 || field.key == "CAPACITY" {
			w.key(field.key, formatNumber(value))
		}
	}
	w.key("EDGE_WEIGHT_TYPE", weights)
}

func (w vrplibWriter) demands() {
	bounds := func(n vrp.Node) []float64 {
		earliest, latest := n.Window.Bounds()
		return []float64{earliest, latest}
	}
	if w.pickups {
		w.section("PICKUP_AND_DELIVERY", func(n vrp.Node) []float64 {
			return slices.Concat([]float64{0}, bounds(n), []float64{n.Service, n.Pickup, n.Delivery})
		})
		return
	}
	w.section("DEMAND", func(n vrp.Node) []float64 { return []float64{n.Delivery} })
	if w.anyNode(func(n vrp.Node) bool { return n.Service != 0 }) {
		w.section("SERVICE_TIME", func(n vrp.Node) []float64 { return []float64{n.Service} })
	}
	if w.windows {
		w.section("TIME_WINDOW", bounds)
	}
}

func (w vrplibWriter) line(text string)      { _, _ = w.WriteString(text + "\n") }
func (w vrplibWriter) key(key, value string) { w.line(key + " : " + value) }

func (w vrplibWriter) numbers(row []float64) {
	words := make([]string, len(row))
	for i, value := range row {
		words[i] = formatNumber(value)
	}
	w.line(strings.Join(words, " "))
}

func (w vrplibWriter) section(name string, columns func(vrp.Node) []float64) {
	w.line(name + "_SECTION")
	for i, node := range w.inst.Nodes {
		w.numbers(append([]float64{float64(i + 1)}, columns(node)...))
	}
}
