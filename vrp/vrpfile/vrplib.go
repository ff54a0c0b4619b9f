package vrpfile

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// vrplibReader turns an outline into an instance. Nodes stay in the file's
// order until the last step.
type vrplibReader struct {
	*keyed
	file    *File
	inst    *vrp.Instance
	problem problemType
	nodes   numbering
	solid   bool
	depots  []int
	source  map[string]*section // the section that gave each column
	lineOf  map[string][]int    // the line that gave each column, by node
}

func parseKeyed(text string) (*File, error) {
	k, err := outline(text)
	if err != nil {
		return nil, err
	}
	inst := &vrp.Instance{Name: k.keys["NAME"].value}
	r := &vrplibReader{
		keyed: k, inst: inst, file: &File{Instance: inst, Format: VRPLIB},
		source: map[string]*section{}, lineOf: map[string][]int{},
	}
	for _, step := range []func() error{
		r.readType, r.readDimension, r.readWeightType, r.readNodes, r.readMatrices, r.readDepots, r.readServiceTime,
		r.readFleet, r.checkComplete,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	r.chooseRounding()
	r.moveDepotsFirst()
	r.noteRequired()
	return r.file, nil
}

func (r *vrplibReader) readType() error {
	name, line := r.word("TYPE"), r.keys["TYPE"].line
	problem, ok := problemTypes[name]
	if !ok {
		return errorAt(line, "TYPE %s is %w", quote(name), ErrUnsupported)
	}
	if problem.refused != "" {
		return unsupported(line, "TYPE "+name, problem.refused)
	}
	r.problem = problem
	return nil
}

func (r *vrplibReader) readDimension() error {
	size, err := r.count("DIMENSION", MaxNodes)
	if err != nil {
		return err
	}
	var longest *section
	for _, table := range nodeTables {
		if s := r.sections[table.name]; s != nil && (longest == nil || s.rows > longest.rows) {
			longest = s
		}
	}
	weights := r.sections["EDGE_WEIGHT_SECTION"]
	switch {
	case longest == nil && weights == nil:
		return errorAt(0, "there is neither a NODE_COORD_SECTION nor an EDGE_WEIGHT_SECTION")
	case size == 0:
		return errorAt(0, "DIMENSION is missing")
	case longest == nil && size > len(weights.text)+1:
		return errorAt(weights.line, "%s is too short for DIMENSION %d", weights.name, size)
	case longest != nil && size > 2*longest.rows: // a smaller gap is reported node by node
		return errorAt(longest.line, "%s has %d rows, but DIMENSION is %d", longest.name, longest.rows, size)
	}
	r.nodes = numbering{"node", "DIMENSION", 1, size}
	r.inst.Nodes = make([]vrp.Node, size)
	if longest != nil {
		r.nodes.first = longest.firstNumber()
	}
	return nil
}

// firstNumber tells a section numbered from zero from one numbered from one.
func (s *section) firstNumber() int {
	for _, line := range lines(s.text, s.line) {
		if len(line) > 1 && line[0] == '0' && isSeparator(line[1]) {
			return 0
		}
	}
	return 1
}

func (r *vrplibReader) readWeightType() error {
	name, line := r.word("EDGE_WEIGHT_TYPE"), r.keys["EDGE_WEIGHT_TYPE"].line
	matrix := cmp.Or(r.sections["EDGE_WEIGHT_SECTION"], r.sections["DISTANCETIME_SECTION"])
	if name == "" {
		if name = "EUC_2D"; matrix != nil {
			name = "EXPLICIT"
		}
	}
	weights, ok := weightTypes[name]
	switch {
	case !ok:
		return errorAt(line, "EDGE_WEIGHT_TYPE %s is %w", quote(name), ErrUnsupported)
	case name == "EXPLICIT" && matrix == nil:
		return errorAt(line, "EDGE_WEIGHT_TYPE is EXPLICIT, but there is no EDGE_WEIGHT_SECTION")
	case name != "EXPLICIT" && matrix != nil:
		return errorAt(matrix.line, "%s gives distances, but EDGE_WEIGHT_TYPE is %s, not EXPLICIT", matrix.name, name)
	case name != "EXPLICIT" && r.sections["NODE_COORD_SECTION"] == nil:
		return errorAt(line, "%s distances need a NODE_COORD_SECTION, and there is none", name)
	}
	r.inst.Metric, r.inst.Rounding = weights.metric, weights.rounding
	r.solid = weights.solid || name == "EXPLICIT" && r.word("NODE_COORD_TYPE") == "THREED_COORDS"
	return nil
}

// nodeTables lists the sections with a row for each node. Real coordinates come
// after those for display, and so replace them.
var nodeTables = []struct {
	name    string
	columns []string
}{
	{"DISPLAY_DATA_SECTION", []string{"x", "y"}},
	{"NODE_COORD_SECTION", []string{"x", "y"}},
	{"DEMAND_SECTION", []string{"delivery"}},
	{"SERVICE_TIME_SECTION", []string{"service"}},
	{"TIME_WINDOW_SECTION", []string{"earliest", "latest"}},
	{"PRIZE_SECTION", []string{"prize"}},
	{"PICKUP_AND_DELIVERY_SECTION", []string{"unused", "earliest", "latest", "service", "pickup", "delivery"}},
	{"NODE_SECTION", []string{"delivery", "pickup", "earliest", "latest", "service"}},
}

func (r *vrplibReader) readNodes() error {
	for _, table := range nodeTables {
		s, columns := r.sections[table.name], table.columns
		if s == nil {
			continue
		}
		if r.solid && s.name == "NODE_COORD_SECTION" {
			columns = []string{"x", "y", "z"}
		}
		lineOf, err := s.indexed(r.nodes, columns, func(line, node int, values []float64) error {
			return fillNode(&r.inst.Nodes[node], line, columns, values)
		})
		if err != nil {
			return err
		}
		for _, column := range columns {
			if other := r.source[column]; other != nil && other.name != "DISPLAY_DATA_SECTION" {
				return errorAt(s.line, "%s and %s both give the column %q", s.name, other.name, column)
			}
			r.source[column], r.lineOf[column] = s, lineOf
		}
	}
	return nil
}

// fillNode stores a row's values under the names of their columns.
func fillNode(node *vrp.Node, line int, columns []string, values []float64) error {
	for i, column := range columns {
		value := values[i]
		located := len(column) == 1
		switch {
		case value < 0 && column == "unused":
			return unsupported(line, "a negative demand", pairedShipments)
		case value < 0 && !located, math.IsInf(value, 0) && column != "latest":
			return errorAt(line, "%s is %g", column, value)
		}
		switch column {
		case "x":
			node.X = value
		case "y":
			node.Y = value
		case "z":
			node.Z = value
		case "delivery":
			node.Delivery = value
		case "pickup":
			node.Pickup = value
		case "service":
			node.Service = value
		case "prize":
			node.Prize = value
		case "latest": // always follows "earliest"
			node.Window = &vrp.Window{Earliest: values[i-1], Latest: value}
			if value < values[i-1] {
				return errorAt(line, "the window closes at %g, before it opens at %g", value, values[i-1])
			}
		}
	}
	return nil
}

func (r *vrplibReader) readDepots() error {
	s := r.sections["DEPOT_SECTION"]
	if s == nil {
		r.depots = []int{0}
		return nil
	}
	err := s.each(func(line int, row []float64) error {
		for _, value := range row {
			if value == -1 {
				continue
			}
			node, err := r.nodes.index(line, value)
			if err != nil {
				return err
			}
			r.depots = append(r.depots, node)
		}
		return nil
	})
	if err == nil && len(r.depots) == 0 {
		return errorAt(s.line, "DEPOT_SECTION names no depot")
	}
	slices.Sort(r.depots)
	if r.depots = slices.Compact(r.depots); len(r.depots) > 1 {
		r.inst.Depots = len(r.depots)
	}
	return err
}

func (r *vrplibReader) readServiceTime() error {
	service, _, err := r.number("SERVICE_TIME")
	if err != nil || service == 0 {
		return err
	}
	if s := r.source["service"]; s != nil {
		r.file.note("SERVICE_TIME is not used, because %s gives each node's", s.name)
		return nil
	}
	for i := range r.inst.Nodes {
		r.inst.Nodes[i].Service = service
	}
	for _, depot := range r.depots {
		r.inst.Nodes[depot].Service = 0
	}
	return nil
}

// checkComplete notices a file that was cut off between two sections.
func (r *vrplibReader) checkComplete() error {
	var missing string
	switch {
	case r.problem.pickups && r.source["pickup"] == nil:
		missing = "PICKUP_AND_DELIVERY_SECTION"
	case !r.problem.tour && r.source["delivery"] == nil:
		missing = "DEMAND_SECTION"
	case r.problem.windows && r.source["latest"] == nil:
		missing = "TIME_WINDOW_SECTION"
	case r.problem.prizes && r.source["prize"] == nil:
		missing = "PRIZE_SECTION"
	case r.problem.pins && r.sections[allowedSection] == nil:
		missing = allowedSection
	default:
		return nil
	}
	return errorAt(r.keys["TYPE"].line, "this problem needs a %s, and there is none", missing)
}

// chooseRounding settles what EUC_2D means, which each family of benchmarks
// decides for itself.
func (r *vrplibReader) chooseRounding() {
	if scale, ok := r.keys["SCALE"]; ok && scale.value != "1" && r.inst.Rounding != vrp.Exact {
		r.file.note("SCALE %s is not applied: distances are rounded in the file's own units", quote(scale.value))
	}
	if r.inst.Metric != vrp.Euclidean || r.inst.Rounding != vrp.Nearest {
		return
	}
	switch {
	case len(r.depots) > 1, r.sections[allowedSection] != nil:
		r.inst.Rounding, r.file.costUnit = vrp.Round3, 1000
	case r.file.vehicles != nil:
		r.inst.Rounding = vrp.Exact
	default:
		r.inst.Rounding = usualRounding(r.source["pickup"] != nil, r.source["latest"] != nil)
	}
	if r.inst.Rounding == vrp.Trunc1 && r.source["prize"] != nil {
		r.file.costUnit = 10
	}
}

// noteRequired tells of customers without a prize among those with one. PyVRP,
// whose section this is, must serve them.
func (r *vrplibReader) noteRequired() {
	required := 0
	for _, node := range r.inst.Nodes[len(r.depots):] {
		if node.Required() {
			required++
		}
	}
	if required > 0 && r.source["prize"] != nil {
		r.file.note("a prize of 0 in PRIZE_SECTION means that the customer must be served, which holds for %d of them", required)
	}
}

// usualRounding is the convention for one depot and one type of vehicle.
func usualRounding(pickups, windows bool) vrp.Rounding {
	switch {
	case pickups:
		return vrp.Exact
	case windows:
		return vrp.Trunc1
	}
	return vrp.Nearest
}

func (r *vrplibReader) moveDepotsFirst() {
	inst, order := r.inst, depotsFirst(r.nodes.size, r.depots)
	r.file.lineOf = func(node int) int { return r.faultyLine(node, order) }
	if slices.IsSorted(order) {
		return
	}
	for i := range inst.Nodes {
		inst.Nodes[i].ID = strconv.Itoa(i + r.nodes.first)
	}
	inst.Nodes = permuted(inst.Nodes, order)
	for _, matrix := range [][][]float64{inst.Distances, inst.Durations} {
		if matrix != nil {
			copy(matrix, permuted(matrix, order))
			for _, row := range matrix {
				copy(row, permuted(row, order))
			}
		}
	}
	r.file.note("the depot is not the first node: .sol files number the customers from %d in the file's order, skipping depots",
		len(r.depots))
}

// faultyLine picks, among a node's rows, the one that validation objects to.
func (r *vrplibReader) faultyLine(node int, order []int) int {
	if node >= len(order) {
		return 0
	}
	var capacity float64
	if node >= len(r.depots) {
		for _, v := range r.inst.Fleet {
			capacity = max(capacity, v.Capacity)
		}
	}
	columns := []string{"latest", "x", "delivery"}
	if n := r.inst.Nodes[node]; max(n.Delivery, n.Pickup) > capacity {
		columns = []string{"delivery"}
	} else if node < len(r.depots) && n.Prize > 0 {
		columns = []string{"prize"}
	} else if n.Needs != nil && n.Needs.Skills != nil {
		return r.sections[allowedSection].line
	}
	for _, column := range columns {
		if lineOf := r.lineOf[column]; lineOf != nil {
			return lineOf[order[node]]
		}
	}
	return 0
}
