package vrpfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/clock"
)

// matrixTable is a matrix as CSV or a sheet holds it. Whether its first row and
// column are labels may show only beside the stops, since labels may be numbers.
type matrixTable struct {
	rows   []matrixRow
	titles []string // what stands above it
	marks  decimalMarks
}

// matrixRow keeps its cells joined, which takes a third of the memory.
type matrixRow struct {
	line, width int // width counts up to the last filled cell
	joined      string
}

const cellJoint = "\x00"

func (r matrixRow) cells() []string { return strings.Split(r.joined, cellJoint) }

func (r matrixRow) cell(at int) string {
	return tableRow{cells: strings.SplitN(r.joined, cellJoint, at+2)}.cell(at)
}

func (m *matrixTable) add(row tableRow) error {
	filled := row.trim()
	switch {
	case filled == 0, filled == 1 && row.cells[0][0] == '#':
	case filled == 1 && len(m.rows) == 0 && !looksNumeric(row.cells[0]):
		m.titles = append(m.titles, row.cells[0])
	default:
		for _, cell := range row.cells[1:filled] {
			if len(m.rows) > 0 {
				m.marks.observe(cell, false)
			}
		}
		m.rows = append(m.rows, matrixRow{row.line, filled, strings.Join(row.cells[:filled], cellJoint)})
	}
	return nil
}

func readMatrixCSV(text string) (*matrixTable, error) {
	text = plainSpaces(text)
	m := &matrixTable{marks: decimalMarks{delimiter: matrixDelimiter(text)}}
	if m.marks.delimiter != ' ' {
		return m, eachCSVRow(text, 1, m.marks.delimiter, m.add)
	}
	for number, line := range lines(text, 1) {
		_ = m.add(tableRow{number, strings.Fields(line)}) // it has no error to give
	}
	return m, nil
}

// matrixDelimiter looks at the last row, which is no title. A comma comes last, since it may be a decimal mark.
func matrixDelimiter(text string) rune {
	var last string
	for _, line := range lines(text, 1) {
		last = line
	}
	best, most := ' ', 1
	for _, delimiter := range "\t;|," {
		cells, _ := newCSVReader(last, delimiter).Read()
		if len(cells) > most && (most == 1 || delimiter != ',' || most == 2 && len(cells) > 3) {
			best, most = delimiter, len(cells)
		}
	}
	return best
}

// margins says whether the first row and the first column hold labels.
type margins struct{ top, left int } // each 0 or 1

// entryWords are what a cell may hold in place of a number, and whether each means that there is no road.
var entryWords = map[string]bool{"": false, "-": false, "null": true, "inf": true, "infinity": true, "∞": true}

func mostlyText(cells []string) bool {
	texts := 0
	for _, cell := range cells {
		_, number := parseNumber(cell)
		if _, word := entryWords[strings.ToLower(cell)]; !word && !number && !looksNumeric(cell) && !isClock(cell) {
			texts++
		}
	}
	return 2*texts > len(cells)
}

// findMargins decides which edges of a table of the given width are labels.
func (m *matrixTable) findMargins(top, left []string, width int, places placeNames) margins {
	height, size := len(m.rows), len(places.ids)
	names := func(labels []string) bool { return places.match(labels).complete() || isCount(labels) }
	topText, leftText := mostlyText(top[min(1, len(top)-1):]), height > 1 && mostlyText(left[1:])
	switch {
	case height == size && width == size && !topText && !leftText && m.rows[min(1, height-1)].cell(1) == top[0]:
		return margins{}
	case topText && leftText:
		return margins{1, 1}
	case height == width+1 && (topText || names(top)):
		return margins{1, 0}
	case width == height+1 && (leftText || names(left)):
		return margins{0, 1}
	case topText || leftText:
		return margins{1, 1}
	case height < 2, height == size && width == size && (looksNumeric(top[0]) || !sameItems(top[1:], left[1:]) && places.match(top[1:]).found() == 0):
		return margins{}
	case !looksNumeric(top[0]) && top[0] != m.rows[1].cell(1), height > size && names(left[1:]) && (names(top) || names(top[1:])):
		return margins{1, 1}
	}
	return margins{}
}

func sameItems(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// isCount reports whether labels count from 0 or from 1, as those of a table with none of its own do.
func isCount(labels []string) bool {
	for i, label := range labels {
		if label != strconv.Itoa(i) && labels[0] == "0" || label != strconv.Itoa(i+1) && labels[0] != "0" {
			return false
		}
	}
	return len(labels) > 1
}

func (m *matrixTable) fit(f *File, what measure) (legs, error) {
	if len(m.rows) == 0 {
		return legs{}, errors.New("there is no matrix here: it needs a row of numbers for each place")
	}
	top, left, width := m.rows[0].cells(), make([]string, len(m.rows)), m.usualWidth()
	for i, row := range m.rows {
		left[i] = row.cell(0)
	}
	if len(m.rows) > width+1 && width <= 6 && readWords(top[0]).any(elsewhereWords) && mostlyText(top) {
		return legs{}, errorAt(m.rows[0].line, "this table has one leg on each row, but a matrix has a row and a column for each place: pivot it")
	}
	places := f.placeNames()
	edge := m.findMargins(top, left, width, places)
	var stated string
	for _, title := range m.titles {
		stated = cmp.Or(what.unitIn(title), stated)
	}
	var rowLabels, columnLabels []string
	if edge.left == 1 {
		rowLabels = left[edge.top:]
	}
	if columnLabels = top; edge.top == 0 {
		columnLabels = nil
	} else if edge.left == 1 && (len(top) >= width || !slices.Contains(rowLabels, top[0])) { // some programs write no corner
		columnLabels, stated = top[1:], cmp.Or(what.unitIn(top[0]), stated)
	}
	if edge == (margins{}) && len(top) > 3 && places.match(top[1:]).found() == len(top)-1 {
		f.note("the matrix is read as one without labels, though its first row looks like ids; if it has labels, a stop is missing")
	}
	body := m.rows[edge.top:]
	if edge.top == 1 {
		width = edge.left + len(columnLabels)
	}
	for i, row := range body {
		// The last entry may be on the diagonal, and so may be empty.
		if row.width > width || row.width < width-1 {
			where := "the others have"
			if edge.top == 1 {
				where = fmt.Sprintf("the labels in line %d are for", m.rows[0].line)
			}
			return legs{}, errorAt(row.line, "row %d has %d entries, but %s %d columns", i+1, row.width-edge.left, where, width-edge.left)
		}
	}
	rows, columns, err := places.locate(f, rowLabels, columnLabels, len(body), width-edge.left)
	if err != nil {
		return legs{}, err
	}
	// Stops may share labels, so a small file could ask for any amount of memory.
	if size := int64(len(rows)); len(rows) > len(body) && 8*size*size > MaxBytes {
		return legs{}, fmt.Errorf("a matrix for %d places is %w", size, ErrTooLarge)
	}
	reader := entryReader{marks: m.marks, body: body, left: edge.left, rowLabels: rowLabels, columnLabels: columnLabels, at: -1, what: what}
	entries, err := arrange(rows, columns, reader.entry)
	if reader.clocks {
		stated = "s"
	}
	return legs{entries, stated}, err
}

// usualWidth is that of most rows, so that the odd one out is the one at fault.
func (m *matrixTable) usualWidth() (width int) {
	rows := map[int]int{}
	for _, row := range m.rows {
		rows[row.width]++
		if rows[row.width] > rows[width] || rows[row.width] == rows[width] && row.width > width {
			width = row.width
		}
	}
	return width
}

// entryReader reads the cells of a table's body.
type entryReader struct {
	marks                   decimalMarks
	what                    measure
	body                    []matrixRow
	left                    int
	rowLabels, columnLabels []string

	at              int // the row whose cells these are
	cells           tableRow
	clocks, numbers bool // which have been seen
}

func (r *entryReader) entry(row, column int) (float64, error) {
	if row != r.at {
		r.at, r.cells = row, tableRow{r.body[row].line, r.body[row].cells()}
	}
	cell := r.cells.cell(r.left + column)
	value, err := r.parse(cell)
	// Two stops at one address share a label, and the diagonal may be empty.
	if err == nil || r.rowLabels != nil && r.columnLabels != nil && r.rowLabels[row] == r.columnLabels[column] {
		return value, nil
	}
	name := func(at int, labels []string) string {
		if labels == nil {
			return strconv.Itoa(at + 1)
		}
		return fmt.Sprintf("%d (%s)", at+1, quote(labels[at]))
	}
	return 0, errorAt(r.cells.line, "row %s, column %s: %s %w", name(row, r.rowLabels), name(column, r.columnLabels), quote(cell), err)
}

func (r *entryReader) parse(cell string) (float64, error) {
	value, err := r.marks.parse(cell, false)
	switch {
	case err == nil && value < 0:
		return 0, errors.New("is negative; write inf for no road")
	case err == nil:
		r.numbers = r.numbers || value != 0 && !math.IsInf(value, 1)
	case entryWords[strings.ToLower(cell)]:
		return math.Inf(1), nil
	case r.what.name == durationMeasure.name && isClock(cell):
		if strings.Count(cell, ":") != 2 {
			return 0, errors.New("could be hours and minutes, or minutes and seconds: write a number, or a time like 0:05:30")
		}
		since, _ := clock.Parse(cell)
		value, r.clocks = since.Seconds(), true
	case errors.Is(err, errNotNumber):
		return 0, fmt.Errorf("%w; write inf for no road", err)
	default:
		return 0, err
	}
	if r.clocks && r.numbers {
		return 0, errors.New("makes a mix of plain numbers and times like 0:05:30")
	}
	return value, nil
}
