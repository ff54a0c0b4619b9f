package vrpfile

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/vrp"
)

var totalLabel = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum):?$`)

// stopTable is a CSV file of stops.
type stopTable struct {
	csvHeader
	rows     []stopRow
	marks    decimalMarks
	clocked  bool // windows are clock times
	timeUnit time.Duration
}

type stopRow struct {
	line  int
	cells []string
}

func parseCSV(text string, headerLine int, delimiter rune) (*File, error) {
	t, err := readStopTable(fromLine(text, headerLine), headerLine, delimiter)
	if err != nil {
		return nil, err
	}
	if last := t.rows[len(t.rows)-1]; slices.ContainsFunc(last.cells, totalLabel.MatchString) {
		return nil, errorAt(last.line, "the last row looks like a total: remove it, or move it up if it is a stop")
	}
	t.survey()
	if err := t.checkWindowUnit(); err != nil {
		return nil, err
	}
	inst := &vrp.Instance{Nodes: make([]vrp.Node, len(t.rows))}
	f := &File{Instance: inst, Format: CSV, TimeUnit: t.timeUnit}
	if t.onGlobe() {
		inst.Metric = vrp.GreatCircle
	}
	lineOf := make([]int, len(t.rows))
	var depots []int
	for i, row := range t.rows {
		if inst.Nodes[i], err = t.node(row); err != nil {
			return nil, err
		}
		depot, err := t.isDepot(row)
		if err != nil {
			return nil, err
		}
		if lineOf[i] = row.line; depot {
			depots = append(depots, i)
		}
	}
	if depots == nil {
		depots = t.namedDepots()
	}
	if depots == nil {
		depots = []int{0}
		f.note("no row is marked as a depot, so the first one, in line %d, is taken for it", lineOf[0])
	}
	t.explain(f)
	if len(depots) > 1 {
		inst.Depots = len(depots)
	}
	order := depotsFirst(len(t.rows), depots)
	inst.Nodes, f.lineOf = permuted(inst.Nodes, order), lookUp(permuted(lineOf, order))
	inst.Fleet = atEachDepot(vrp.VehicleType{Capacity: math.Inf(1)}, len(depots))
	return f, nil
}

// explain notes what may be a slip.
func (t *stopTable) explain(f *File) {
	if len(t.unused) > 0 {
		f.note("columns that are not used: %s", strings.Join(t.unused, ", "))
	}
	width := 1 + slices.Max(slices.Collect(maps.Values(t.at)))
	if short := slices.IndexFunc(t.rows, func(row stopRow) bool { return len(row.cells) < width }); short >= 0 {
		f.note("line %d has fewer cells than the header; those that a row lacks count as empty", t.rows[short].line)
	}
	if lost := slices.IndexFunc(f.Instance.Nodes, func(n vrp.Node) bool { return n.X == 0 && n.Y == 0 }); lost >= 0 && t.onGlobe() {
		f.note("line %d is at latitude 0 and longitude 0, where geocoders put an address that they cannot find", t.rows[lost].line)
	}
}

func readStopTable(text string, headerLine int, delimiter rune) (*stopTable, error) {
	t, r := &stopTable{marks: decimalMarks{delimiter: delimiter}}, newCSVReader(text, delimiter)
	for {
		start := r.InputOffset()
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, errorAt(headerLine+strings.Count(text[:start], "\n"), "%w", err)
		}
		line, _ := r.FieldPos(0)
		line += headerLine - 1
		// A quote inside a cell is forgiven, but one left open swallows later rows.
		if raw := strings.Trim(text[start:r.InputOffset()], "\n"); strings.Contains(raw, "\n") {
			strict := newCSVReader(raw, delimiter)
			strict.LazyQuotes = false
			if _, err := strict.Read(); err != nil {
				return nil, errorAt(line, "a quotation mark is not closed")
			}
		}
		if err := t.add(stopRow{line, cells}); err != nil {
			return nil, err
		}
	}
	if len(t.rows) == 0 {
		return nil, errorAt(headerLine, "no stops follow the header")
	}
	return t, nil
}

func (t *stopTable) add(row stopRow) (err error) {
	filled := 0
	for i, cell := range row.cells {
		if row.cells[i] = strings.TrimSpace(cell); row.cells[i] != "" {
			filled = i + 1
		}
	}
	switch {
	case t.at == nil:
		t.csvHeader, err = parseCSVHeader(row.line, row.cells)
	case filled == 0, filled == 1 && row.cells[0][0] == '#', slices.Equal(row.cells, t.cells):
	case filled > len(t.cells):
		err = errorAt(row.line, "this row has %d cells, but the header has %d; a cell that contains %q needs quotation marks",
			filled, len(t.cells), t.marks.delimiter)
	case len(t.rows) == MaxNodes:
		err = tooManyNodes(row.line)
	default:
		t.rows = append(t.rows, row)
	}
	return err
}

func (t *stopTable) onGlobe() bool { return t.has(columnLat) && t.has(columnLon) }

// cell returns "" for a column that the table or the row lacks.
func (t *stopTable) cell(row stopRow, c column) string {
	if at, ok := t.at[c]; ok && at < len(row.cells) {
		return row.cells[at]
	}
	return ""
}

// survey finds how the table writes numbers and times.
func (t *stopTable) survey() {
	timed := t.onGlobe()
	for _, c := range []column{columnEarliest, columnLatest, columnWindow, columnService} {
		timed = timed || t.units[c] != 0
	}
	for _, row := range t.rows {
		for _, c := range []column{columnLat, columnLon, columnX, columnY, columnDelivery, columnPickup, columnService} {
			t.marks.observe(t.cell(row, c), c == columnLat || c == columnLon)
		}
		earliest, latest, _ := t.windowCells(row)
		t.clocked = t.clocked || isClock(earliest) || isClock(latest)
		timed = timed || t.clocked || isClock(t.cell(row, columnService))
	}
	if timed {
		t.timeUnit = time.Minute
	}
}

func (t *stopTable) node(row stopRow) (vrp.Node, error) {
	node := vrp.Node{ID: cmp.Or(t.cell(row, columnID), t.cell(row, columnName))}
	x, y := columnX, columnY
	if t.onGlobe() {
		x, y = columnLon, columnLat
	}
	for _, field := range []struct {
		column column
		value  *float64
	}{{x, &node.X}, {y, &node.Y}, {columnDelivery, &node.Delivery}, {columnPickup, &node.Pickup}} {
		var err error
		if *field.value, err = t.number(row, field.column, t.cell(row, field.column)); err != nil {
			return node, err
		}
	}
	var err error
	if node.Service, err = t.time(row, columnService, t.cell(row, columnService)); err != nil {
		return node, err
	}
	node.Window, err = t.window(row)
	return node, err
}

func (t *stopTable) number(row stopRow, c column, cell string) (float64, error) {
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

func (t *stopTable) isDepot(row stopRow) (bool, error) {
	cell := t.cell(row, columnKind)
	switch kind, _ := plainHeading(cell); {
	case kind == "depot":
		return true, nil
	case refusedHeadings[kind] == backhauls:
		return false, unsupported(row.line, "the type "+quote(cell), backhauls)
	case columnByHeading[kind] == columnPickup && strings.Trim(t.cell(row, columnPickup), "0.,") == "":
		return false, errorAt(row.line, "the type is %s, but the amount to collect must be in a column named pickup", quote(cell))
	}
	switch mark := t.cell(row, columnIsDepot); strings.ToLower(mark) {
	case "1", "yes", "y", "true", "x", "depot":
		return true, nil
	case "", "0", "no", "n", "false":
		return false, nil
	default:
		return false, errorAt(row.line, "depot %s is neither yes nor no; tying customers to depots is %w", quote(mark), ErrUnsupported)
	}
}

// namedDepots returns the rows that are called "depot".
func (t *stopTable) namedDepots() (depots []int) {
	for i, row := range t.rows {
		if strings.EqualFold(t.cell(row, columnID), "depot") || strings.EqualFold(t.cell(row, columnName), "depot") {
			depots = append(depots, i)
		}
	}
	return depots
}
