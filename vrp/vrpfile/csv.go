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

	"github.com/tensorvrp/tensorvrp/internal/clock"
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

// windowCells returns the two ends of a row's window, however the table holds them.
func (t *stopTable) windowCells(row stopRow) (earliest, latest string, ok bool) {
	if whole := t.cell(row, columnWindow); whole != "" {
		return clock.CutRange(whole)
	}
	return t.cell(row, columnEarliest), t.cell(row, columnLatest), true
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

// checkWindowUnit refuses plain windows that would be taken for minutes, but
// look like hours (8-12) or like clock times without a colon (0900).
func (t *stopTable) checkWindowUnit() error {
	if t.timeUnit == 0 || t.clocked || t.units[columnEarliest]+t.units[columnLatest]+t.units[columnWindow] != 0 {
		return nil
	}
	var largest float64
	var line int
	for _, row := range t.rows {
		earliest, latest, _ := t.windowCells(row)
		for _, cell := range []string{earliest, latest} {
			if militaryTime.MatchString(cell) {
				return errorAt(row.line, "the time %s needs a colon, like 08:30", quote(cell))
			}
			if value, err := t.marks.parse(plainSpaces(cell), false); err == nil && value > largest {
				largest, line = value, row.line
			}
		}
	}
	if largest > 0 && largest <= 24 {
		return errorAt(line, "no window goes past %g: write times like 08:30, or add (h) or (min) to the heading", largest)
	}
	return nil
}

var militaryTime = regexp.MustCompile(`^0[1-9][0-5]\d$`)

func isClock(cell string) bool {
	if !strings.ContainsAny(cell, ":mM") {
		return false
	}
	_, ok := clock.Parse(plainSpaces(cell))
	return ok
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

func (t *stopTable) time(row stopRow, c column, cell string) (float64, error) {
	if isClock(cell) {
		since, _ := clock.Parse(plainSpaces(cell))
		return clock.In(since, t.timeUnit), nil
	}
	value, err := t.number(row, c, cell)
	if errors.Is(err, errNotNumber) {
		return 0, errorAt(row.line, "%s %s is neither a number nor a time like 08:30", c, quote(cell))
	}
	if t.clocked && c != columnService && value != 0 {
		return 0, errorAt(row.line, "%s %s is a plain number among clock times: write it like 08:30", c, quote(cell))
	}
	if unit := cmp.Or(t.units[c], t.units[columnWindow]); unit != 0 && (c != columnService || t.units[c] != 0) {
		value = value * unit.Seconds() / t.timeUnit.Seconds()
	}
	return value, err
}

func (t *stopTable) window(row stopRow) (*vrp.Window, error) {
	earliest, latest, ok := t.windowCells(row)
	if !ok {
		return nil, errorAt(row.line, "window %s is not a range like 08:00-12:00", quote(t.cell(row, columnWindow)))
	}
	if earliest == "" && latest == "" {
		return nil, nil
	}
	if isClock(earliest) && !strings.ContainsAny(earliest, "mM") && strings.ContainsAny(latest, "pP") {
		return nil, errorAt(row.line, "the window ends at %s, so its start %s needs AM or PM too", quote(latest), quote(earliest))
	}
	w := &vrp.Window{Latest: math.Inf(1)}
	var err error
	if w.Earliest, err = t.time(row, columnEarliest, earliest); err == nil && latest != "" {
		w.Latest, err = t.time(row, columnLatest, latest)
	}
	return w, err
}

func (t *stopTable) isDepot(row stopRow) (bool, error) {
	switch kind := strings.ToLower(t.cell(row, columnKind)); {
	case kind == "depot":
		return true, nil
	case refusedHeadings[kind] == backhauls:
		return false, unsupported(row.line, "the type "+quote(kind), backhauls)
	case kind == "pickup" && strings.Trim(t.cell(row, columnPickup), "0.,") == "":
		return false, errorAt(row.line, "the type is pickup, but the amount to collect must be in a column named pickup")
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
