package vrpfile

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/vrp"
)

var totalLabel = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum):?$`)

// stopTable is an order list, from a CSV file or a sheet, while it is read.
type stopTable struct {
	listHeader
	rows     []tableRow
	format   Format
	opts     Options
	notes    []string
	inferred []int // columns whose role comes from their words

	marks    decimalMarks
	clocked  bool      // windows are clock times
	calendar *calendar // nil unless windows have dates
	timeUnit time.Duration
	located  bool // every place has coordinates
}

// orderList is what a [File] keeps of an order list until its fleet and its matrices are known.
type orderList struct {
	stops []listedStop // by node
	loads []listedLoad
}

// listedStop is what a row says beyond its node.
type listedStop struct {
	name string
	pins []string
}

func newStopTable(format Format, delimiter rune, opts Options) *stopTable {
	return &stopTable{format: format, opts: opts, marks: decimalMarks{delimiter: delimiter}}
}

func (t *stopTable) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

// add takes the header, and then each row.
func (t *stopTable) add(row tableRow) (err error) {
	if t.at != nil && t.format == XLSX { // people jot things down beside a table
		row.cells = row.cells[:min(len(row.cells), len(t.cells))]
	}
	switch filled := row.trim(); {
	case t.at == nil:
		t.listHeader, err = parseListHeader(row, t.opts.List.Columns)
	case filled == 0, filled == 1 && row.cells[0][0] == '#', slices.Equal(row.cells, t.cells):
	case filled > len(t.cells):
		err = errorAt(row.line, "this row has %d cells, but the header has %d; a cell that contains %q needs quotation marks",
			filled, len(t.cells), t.marks.delimiter)
	case len(t.rows)+len(t.opts.List.Depots) >= MaxNodes:
		err = tooManyNodes(row.line)
	default:
		t.rows = append(t.rows, row)
	}
	return err
}

// read makes an instance of the rows.
func (t *stopTable) read() (*File, error) {
	if len(t.rows) == 0 {
		return nil, errorAt(t.line, "no stops follow the header")
	}
	if last := t.rows[len(t.rows)-1]; slices.ContainsFunc(last.cells, totalLabel.MatchString) {
		return nil, errorAt(last.line, "the last row looks like a total: remove it, or move it up if it is a stop")
	}
	t.splitPositions()
	if err := t.infer(); err != nil {
		return nil, err
	}
	if err := t.check(t.opts.hasMatrix()); err != nil {
		return nil, err
	}
	t.surveyNumbers()
	if err := t.surveyTimes(); err != nil {
		return nil, err
	}
	depots, err := t.findDepots()
	if err != nil {
		return nil, err
	}
	t.located = t.locatesAll(depots)
	return t.build(depots)
}

func (t *stopTable) build(depots listDepots) (*File, error) {
	added := len(depots.added)
	size := added + len(t.rows)
	nodes, stops, lineOf := make([]vrp.Node, size), make([]listedStop, size), make([]int, size)
	for i, row := range t.rows {
		var err error
		if nodes[added+i], err = t.node(row); err != nil {
			return nil, err
		}
		stops[added+i] = listedStop{t.cell(row, columnName), splitNames(t.cell(row, columnPins))}
		lineOf[added+i] = row.line
	}
	for i, depot := range depots.added {
		nodes[i] = t.depotNode(depot, nodes[added:])
	}
	loads, err := t.readLoads(nodes[added:], depots)
	if err != nil {
		return nil, err
	}
	t.explain(nodes[added:])

	order := depotsFirst(size, depots.positions())
	inst := &vrp.Instance{Nodes: permuted(nodes, order), Fleet: atEachDepot(vrp.VehicleType{Capacity: math.Inf(1)}, depots.count())}
	if depots.count() > 1 {
		inst.Depots = depots.count()
	}
	if t.located && t.onGlobe() {
		inst.Metric = vrp.GreatCircle
	}
	for _, load := range loads {
		inst.LoadNames = append(inst.LoadNames, load.name)
	}
	f := &File{
		Instance: inst, Format: t.format, TimeUnit: t.timeUnit, Notes: t.notes,
		positions: order, numbered: t.idsInferred(), lineOf: lookUp(permuted(lineOf, order)), list: &orderList{permuted(stops, order), loads},
	}
	if t.calendar != nil {
		f.Origin, f.dateLayout = t.calendar.origin, t.calendar.layout
	}
	return f, nil
}

// explain notes what may be a slip.
func (t *stopTable) explain(nodes []vrp.Node) {
	t.explainInferred()
	width := 0
	for at := range maps.Values(t.at) {
		width = max(width, at+1)
	}
	if short := slices.IndexFunc(t.rows, func(row tableRow) bool { return len(row.cells) < width }); short >= 0 && t.format == CSV {
		t.note("line %d has fewer cells than the header; those that a row lacks count as empty", t.rows[short].line)
	}
	if lost := slices.IndexFunc(nodes, func(n vrp.Node) bool { return n.X == 0 && n.Y == 0 }); lost >= 0 && t.located && t.onGlobe() {
		t.note("line %d is at latitude 0 and longitude 0, where geocoders put an address that they cannot find", t.rows[lost].line)
	}
}

// cell returns "" for a column that the table or the row lacks.
func (t *stopTable) cell(row tableRow, c column) string {
	if at, ok := t.at[role{column: c}]; ok {
		return row.cell(at)
	}
	return ""
}

// surveyNumbers finds how the table writes fractions.
func (t *stopTable) surveyNumbers() {
	for r, at := range t.at {
		if c := r.column; c.locates() || c == columnDelivery || c == columnPickup || c == columnService || c == columnPrize {
			for _, row := range t.rows {
				if amount, _ := cutUnit(row.cell(at)); r.load == "" || looksNumeric(amount) {
					t.marks.observe(amount, c == columnLat || c == columnLon)
				}
			}
		}
	}
}

// node reads all of a row but its loads.
func (t *stopTable) node(row tableRow) (node vrp.Node, err error) {
	node.ID = cmp.Or(t.cell(row, columnID), t.cell(row, columnName))
	if t.located {
		if node.X, node.Y, err = t.position(row); err != nil {
			return node, err
		}
	}
	if node.Prize, err = t.number(row, columnPrize, t.cell(row, columnPrize)); err != nil {
		return node, err
	}
	if cell := t.cell(row, columnPriority); cell != "" {
		value, err := t.number(row, columnPriority, cell)
		var whole bool
		if node.Priority, whole = wholeIn(value, 0, 100); err != nil || !whole {
			return node, errorAt(row.line, "priority %s is not a whole number from 0 to 100, where the highest is served first", quote(cell))
		}
	}
	if skills := splitNames(t.cell(row, columnSkills)); len(skills) > 0 {
		node.Needs = &vrp.Needs{Skills: skills}
	}
	if node.Service, err = t.time(row, columnService, t.cell(row, columnService)); err != nil {
		return node, err
	}
	node.Window, err = t.window(row)
	return node, err
}

func (t *stopTable) number(row tableRow, c column, cell string) (float64, error) {
	if cell == "" {
		if c.locates() {
			return 0, errorAt(row.line, "%s is empty", c)
		}
		return 0, nil
	}
	value, err := t.marks.parse(plainSpaces(cell), c == columnLat || c == columnLon)
	if err != nil {
		return 0, errorAt(row.line, "%s %s %w", c, quote(cell), err)
	}
	return value, nil
}

// splitNames reads a cell that lists skills or vehicle types.
func splitNames(cell string) (names []string) {
	if cell == "-" {
		return nil
	}
	for name := range strings.FieldsFuncSeq(strings.Trim(cell, "[]"), func(r rune) bool { return strings.ContainsRune(",;|+\n", r) }) {
		if name = strings.Trim(strings.TrimSpace(name), `"'`); name != "" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// settleList finishes an order list once its fleet is known.
func (f *File) settleList() error {
	inst, types := f.Instance, indexOf(typeLabels(f.Instance))
	for node, stop := range f.list.stops[:min(len(f.list.stops), len(inst.Nodes))] {
		for _, pin := range stop.pins {
			index, known := types[pin]
			if !known {
				return errorAt(f.lineOf(node), "there is no vehicle type %s: the fleet has %s; give each type its id with --fleet id=NAME",
					quote(pin), quoteSome(typeLabels(inst)))
			}
			needs := needsOf(&inst.Nodes[node])
			needs.VehicleTypes = append(needs.VehicleTypes, index)
		}
	}
	windowed := slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.Window != nil && n.Window.Earliest > 0 })
	timeless := func(v vrp.VehicleType) bool { return v.Shift == nil && v.MaxDuration+v.DurationCost == 0 }
	if f.lineOf(0) == 0 && f.TimeUnit != 0 && windowed && slices.ContainsFunc(inst.Fleet, timeless) {
		f.note("the depot has no hours, so vehicles leave at midnight and wait; --shift 08:00-17:00 gives them some")
	}
	return f.fitLoads()
}

// needsOf returns a node's Needs, which it adds if there are none.
func needsOf(node *vrp.Node) *vrp.Needs {
	if node.Needs == nil {
		node.Needs = &vrp.Needs{}
	}
	return node.Needs
}
