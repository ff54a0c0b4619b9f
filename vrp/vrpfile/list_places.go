package vrpfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// listDepots are the depots of an order list.
type listDepots struct {
	added   []Depot // they count as standing before the first row
	rows    []int
	assumed bool // nothing marks one, so it is the first row
}

func (d listDepots) count() int { return len(d.added) + len(d.rows) }

func (d listDepots) positions() (positions []int) {
	for i := range d.added {
		positions = append(positions, i)
	}
	for _, row := range d.rows {
		positions = append(positions, len(d.added)+row)
	}
	return positions
}

const depotRemedy = "if it is an order, give the depot with --depot"

func (t *stopTable) findDepots() (depots listDepots, err error) {
	marked, err := t.markedDepots()
	if err != nil {
		return depots, err
	}
	depots.rows = marked
	for _, depot := range t.opts.List.Depots {
		row := t.rowNamed(depot.ID)
		switch {
		case row >= 0 && depot.At == nil && slices.Contains(depots.rows, row):
		case marked != nil:
			return depots, errorAt(t.rows[marked[0]].line, "this row is a depot, and --depot gives another: remove one")
		case row >= 0 && depot.At != nil:
			return depots, errorAt(t.rows[row].line, "this row is named %s, as the new place in --depot is", quote(depot.ID))
		case row >= 0:
			depots.rows = append(depots.rows, row)
		case depot.At == nil && !t.opts.hasMatrix():
			return depots, fmt.Errorf("--depot: no row is named %s; give a row's id or name, or the depot's %s", quote(depot.ID), t.axes())
		default:
			if depot.ID == "" && len(depots.added) > 0 {
				depot.ID = "depot" + strconv.Itoa(len(depots.added)+1)
			}
			depot.ID = cmp.Or(depot.ID, "depot")
			depots.added = append(depots.added, depot)
		}
	}
	if depots.count() == 0 {
		depots.rows, depots.assumed = []int{0}, true
		t.note("no row is marked as a depot, so the first row, in line %d, is taken for it; %s %s", t.rows[0].line, depotRemedy, t.axes())
	}
	return depots, nil
}

// axes spells what --depot takes for this list.
func (t *stopTable) axes() string {
	switch {
	case t.onGlobe():
		return "LAT,LON"
	case t.onPlane():
		return "X,Y"
	}
	return "LABEL"
}

func (t *stopTable) isNamed(row tableRow, name string) bool {
	return name != "" && (strings.EqualFold(t.cell(row, columnID), name) || strings.EqualFold(t.cell(row, columnName), name))
}

func (t *stopTable) rowNamed(name string) int {
	if row := slices.IndexFunc(t.rows, func(row tableRow) bool { return name != "" && t.cell(row, columnID) == name }); row >= 0 {
		return row
	}
	return slices.IndexFunc(t.rows, func(row tableRow) bool { return t.isNamed(row, name) })
}

// markedDepots returns the rows that are marked as depots, or else those that are called "depot".
func (t *stopTable) markedDepots() ([]int, error) {
	var marked, named []int
	for i, row := range t.rows {
		depot, err := t.isDepot(row)
		if err != nil {
			return nil, err
		}
		if depot {
			marked = append(marked, i)
		} else if t.isNamed(row, "depot") {
			named = append(named, i)
		}
	}
	if marked != nil {
		return marked, nil
	}
	return named, nil
}

func (t *stopTable) isDepot(row tableRow) (bool, error) {
	cell := t.cell(row, columnKind)
	switch kind, _ := plainHeading(cell); {
	case kind == "depot":
		return true, nil
	case refusedHeadings[kind] == backhauls:
		return false, unsupported(row.line, "the type "+quote(cell), backhauls)
	case columnByHeading[kind] == columnPickup && !t.collects(row):
		return false, errorAt(row.line, "the type is %s, but the amount to collect must be in a column named pickup", quote(cell))
	}
	switch mark := t.cell(row, columnIsDepot); strings.ToLower(mark) {
	case "1", "yes", "y", "true", "x", "depot":
		return true, nil
	case "", "0", "no", "n", "false":
		return false, nil
	default:
		return false, errorAt(row.line, "depot %s is neither yes nor no; to tie a customer to a depot, list its vehicles in a column vehicle_types", quote(mark))
	}
}

func (t *stopTable) collects(row tableRow) bool {
	for r, at := range t.at {
		if r.column == columnPickup && strings.Trim(row.cell(at), "0.,") != "" {
			return true
		}
	}
	return false
}

func (t *stopTable) positionColumns() (x, y column) {
	if t.onGlobe() {
		return columnLon, columnLat
	}
	return columnX, columnY
}

func (t *stopTable) position(row tableRow) (x, y float64, err error) {
	across, up := t.positionColumns()
	if x, err = t.number(row, across, t.cell(row, across)); err == nil {
		y, err = t.number(row, up, t.cell(row, up))
	}
	return x, y, err
}

// locatesAll reports whether to use the coordinates. Beside a matrix some may be missing, and then none is used.
func (t *stopTable) locatesAll(depots listDepots) bool {
	if !t.opts.hasMatrix() || !t.onGlobe() && !t.onPlane() {
		return !t.opts.hasMatrix()
	}
	const consequence = "so none are used, and no map can be drawn"
	x, y := t.positionColumns()
	if at := slices.IndexFunc(t.rows, func(row tableRow) bool { return t.cell(row, x) == "" || t.cell(row, y) == "" }); at >= 0 {
		t.note("line %d has no coordinates, %s", t.rows[at].line, consequence)
		return false
	}
	if at := slices.IndexFunc(depots.added, func(d Depot) bool { return d.At == nil }); at >= 0 {
		t.note("the depot has no coordinates, %s; give them with --depot %s=%s", consequence, depots.added[at].ID, t.axes())
		return false
	}
	return true
}

func (t *stopTable) depotNode(depot Depot, stops []vrp.Node) vrp.Node {
	node := vrp.Node{ID: depot.ID}
	if !t.located {
		return node
	}
	if node.X, node.Y = depot.At[0], depot.At[1]; !t.onGlobe() {
		return node
	}
	node.X, node.Y = node.Y, node.X
	given, swapped := nearestKilometres(node.X, node.Y, stops), nearestKilometres(node.Y, node.X, stops)
	if swapped < given/10 && given > 100 {
		t.note("the depot is %.0f km from the nearest stop, and would be %.0f km with its numbers swapped: --depot takes the latitude first", given, swapped)
	}
	return node
}

func kilometresBetween(a, b vrp.Node) float64 {
	return (&vrp.Instance{Metric: vrp.GreatCircle, Nodes: []vrp.Node{a, b}}).Distance(0, 1)
}

func nearestKilometres(longitude, latitude float64, places []vrp.Node) float64 {
	nearest := math.Inf(1)
	for _, place := range places {
		nearest = min(nearest, kilometresBetween(vrp.Node{X: longitude, Y: latitude}, place))
	}
	return nearest
}

// splitPositions turns a column such as "lat,lon", whose heading gives the order, into two.
func (t *stopTable) splitPositions() {
	at := slices.IndexFunc(t.cells, func(heading string) bool { return readWords(heading).holdsPosition() })
	if at < 0 || t.settled[at] || t.onGlobe() || t.onPlane() {
		return
	}
	first, second := columnLat, columnLon
	if words := readWords(t.cells[at]); words[:slices.IndexFunc(words, func(w string) bool { return latitudeWords[w] })].any(longitudeWords) {
		first, second = second, first
	}
	extra := len(t.cells)
	t.place(role{column: first}, at, 0)
	t.place(role{column: second}, extra, 0)
	for i, row := range t.rows {
		cells := make([]string, extra+1)
		copy(cells, row.cells[:min(len(row.cells), extra)])
		for _, mark := range []string{";", ", ", ",", " "} {
			if one, other, found := strings.Cut(strings.Trim(cells[at], "()[]"), mark); found {
				cells[at], cells[extra] = strings.TrimSpace(one), strings.TrimSpace(other)
				break
			}
		}
		t.rows[i].cells = cells
	}
}

var errLoadedDepot = errors.New("a depot cannot have a delivery or a pickup")

// loadedDepot explains a load in a depot's row.
func (t *stopTable) loadedDepot(row tableRow, depots listDepots) error {
	if depots.assumed {
		return errorAt(row.line, "%w: no row is marked as a depot, so the first row was taken for it, but %w; %s %s",
			vrp.ErrInvalidInstance, errLoadedDepot, depotRemedy, t.axes())
	}
	return errorAt(row.line, "%w: %w", vrp.ErrInvalidInstance, errLoadedDepot)
}
