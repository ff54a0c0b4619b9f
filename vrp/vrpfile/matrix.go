package vrpfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Matrix is a file of road distances or travel times, for [Options]: CSV or a
// workbook's first sheet, with or without labels, or the JSON of OSRM's table
// service. Its entries are checked when it is matched to the stops.
type Matrix struct {
	// Unit is m, km or mi for distances, and s, min or h for durations; or [NoUnit].
	// It may be empty if the file states it, as OSRM's does, or a table in its corner
	// cell; or if the numbers meet no times that have a unit.
	Unit string

	file  string
	table *matrixTable
	json  *osrmTable
}

// NoUnit is the Unit of a [Matrix] whose numbers are to be used as they stand.
const NoUnit = "none"

// LoadMatrix reads the matrix in the named file, as [ReadMatrix] does.
func LoadMatrix(path string) (*Matrix, error) {
	m, err := load(path, ReadMatrix)
	if err == nil {
		m.file = path
	}
	return m, err
}

// ReadMatrix reads a matrix, whose format shows in its content. The error is a [*ParseError].
func ReadMatrix(r io.Reader) (*Matrix, error) {
	m, err := readMatrix(r)
	if err != nil {
		return nil, inFile("", err)
	}
	return m, nil
}

func readMatrix(r io.Reader) (*Matrix, error) {
	data, err := unpack(r, MaxBytes)
	if err != nil {
		return nil, err
	}
	m := &Matrix{}
	if isZip(data) {
		m.table, err = readMatrixSheet(data)
		return m, err
	}
	text, _, err := decodeText(data)
	switch {
	case err != nil:
	case isJSON(text):
		m.json, err = parseOSRM(text)
	default:
		m.table, err = readMatrixCSV(text)
	}
	return m, err
}

// measure is what a matrix holds.
type measure struct {
	name  string             // "distance" or "duration"
	units map[string]float64 // in metres or seconds
	usual string
}

var (
	distanceMeasure = measure{"distance", map[string]float64{
		"m": 1, "metres": 1, "meters": 1, "metre": 1, "meter": 1,
		"km": 1000, "kilometres": 1000, "kilometers": 1000, "mi": 1609.344, "mile": 1609.344, "miles": 1609.344,
	}, "m, km or mi"}
	durationMeasure = measure{"duration", map[string]float64{
		"s": 1, "sec": 1, "secs": 1, "seconds": 1, "min": 60, "mins": 60, "minutes": 60, "h": 3600, "hr": 3600, "hrs": 3600, "hours": 3600,
	}, "s, min or h"}
)

// statedUnit matches the end of "km", "Roads (km)", "distance_km" and "Times in minutes", but not of "at 40 km/h".
var statedUnit = regexp.MustCompile(`(?:^|[(\[_]|\b(?:in|dist|distances?|durations?|times?),? )\s*([a-z]+)\s*[)\]]?$`)

// unitIn returns the unit that a title or a corner cell states, or "".
func (what measure) unitIn(cell string) string {
	if match := statedUnit.FindStringSubmatch(folded(cell)); match != nil && what.units[match[1]] != 0 {
		return match[1]
	}
	return ""
}

// legs is a matrix in the order of the nodes.
type legs struct {
	entries [][]float64
	unit    string
}

// fit returns the entries in the order of f's nodes, and the name of their unit, or "" if none is stated.
func (m *Matrix) fit(f *File, what measure) (legs, error) {
	var fitted legs
	var err error
	switch {
	case m.json != nil:
		fitted, err = m.json.fit(f, what)
	case m.table != nil:
		fitted, err = m.table.fit(f, what)
	default:
		err = errors.New("the matrix is empty: it must come from ReadMatrix or LoadMatrix")
	}
	switch given := strings.ToLower(m.Unit); {
	case err != nil, given == "":
	case given != NoUnit && what.units[given] == 0:
		err = fmt.Errorf("%s is no unit of %s: give %s, or %s", quote(m.Unit), what.name, what.usual, NoUnit)
	case given != NoUnit && fitted.unit != "" && what.units[fitted.unit] != what.units[given]:
		err = fmt.Errorf("the file's %[1]ss are in %[2]s, but --%[1]s-unit says %[3]s", what.name, fitted.unit, given)
	default:
		fitted.unit = given
	}
	if err != nil {
		return fitted, m.fault(what, err)
	}
	return fitted, nil
}

func (m *Matrix) fault(what measure, err error) error {
	return inFile(cmp.Or(m.file, "the "+what.name+" matrix"), err)
}

func (m *Matrix) askForUnit(what measure) error {
	return m.fault(what, fmt.Errorf("the unit of the %[1]ss is not stated: give --%[1]s-unit %[2]s, or %[3]s to use the numbers as they stand",
		what.name, what.usual, NoUnit))
}

// convert takes entries from one unit to another.
func convert(entries [][]float64, from, to float64) {
	if from == 0 || from == to {
		return
	}
	for _, row := range entries {
		for i, value := range row {
			if value < vrp.NoRoad {
				row[i] = value * from / to
			}
		}
	}
}

// applyDistances replaces the file's distances, and returns the unit that they were in.
func (f *File) applyDistances(opts Options) (unit string, err error) {
	if opts.Distances == nil {
		return "", nil
	}
	fitted, err := opts.Distances.fit(f, distanceMeasure)
	if err != nil {
		return "", err
	}
	const kilometre = 1000
	metres := distanceMeasure.units[fitted.unit]
	convert(fitted.entries, metres, kilometre)
	if f.Instance.Distances = fitted.entries; metres != 0 && metres != kilometre {
		f.note("distances are converted from %s to km", fitted.unit)
	}
	if json := opts.Distances.json; json != nil && !json.bare && json.durations != nil && opts.Durations == nil && f.Instance.Durations == nil {
		f.note("the distances come with travel times, which are not used: give the same file to --durations")
	}
	return fitted.unit, nil
}

// acceptUnitless lets distances go without a unit, unless a speed would make times of them that matter.
func (f *File) acceptUnitless(distances *Matrix) error {
	if f.TimeUnit != 0 && f.Instance.Durations == nil && hasTimes(f.Instance) {
		return distances.askForUnit(distanceMeasure)
	}
	f.note("the distances have no unit, and are used as they stand; --distance-unit states one")
	return nil
}

// applyDurations replaces the file's travel times.
func (f *File) applyDurations(durations *Matrix) error {
	if durations == nil {
		return nil
	}
	fitted, err := durations.fit(f, durationMeasure)
	inst, entries, seconds := f.Instance, fitted.entries, durationMeasure.units[fitted.unit]
	switch {
	case err != nil:
		return err
	case fitted.unit == "" && f.TimeUnit != 0:
		return durations.askForUnit(durationMeasure)
	case fitted.unit == "":
		f.note("neither the durations nor the stops' times have a unit, so all are used as they stand; --duration-unit and --time-unit state theirs")
	case seconds != 0 && f.TimeUnit == 0 && hasTimes(inst):
		return f.unitlessTimes()
	case seconds != 0 && f.TimeUnit == 0:
		f.TimeUnit = time.Minute
	}
	convert(entries, seconds, f.TimeUnit.Seconds())
	inst.Durations, inst.Speed = entries, 0
	switch {
	case inst.Distances != nil:
	case slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.X != 0 || n.Y != 0 }):
		f.note("there are durations but no distances, so distances and costs come from the coordinates; " +
			"give --distances too, or --distance-cost 0 --travel-cost 1 to minimise driving time")
	default:
		inst.Distances = entries
		f.note("there are no distances, so durations stand for them")
	}
	return nil
}

func hasTimes(inst *vrp.Instance) bool {
	return slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.Service != 0 || n.Window != nil }) ||
		slices.ContainsFunc(inst.Fleet, func(v vrp.VehicleType) bool {
			return v.Shift != nil || v.MaxDuration+v.MaxWork+v.DurationCost+v.TravelCost != 0
		})
}

func (f *File) unitlessTimes() error {
	remedy := "give --duration-unit none if they are in the same"
	switch {
	case f.list != nil:
		remedy = "give it with --time-unit s, min or h, or " + remedy
	case f.Format == JSON:
		remedy = "state it as time_unit, or " + remedy
	}
	return fmt.Errorf("the durations have a unit, but the times in this file have none: %s", remedy)
}

// listPositions returns each node's place in a matrix without labels.
func (f *File) listPositions() []int {
	if len(f.positions) == len(f.Instance.Nodes) {
		return f.positions
	}
	return depotsFirst(len(f.Instance.Nodes), nil)
}

// wrongSize says that a matrix without labels does not have a row and a column for each place.
func (f *File) wrongSize(rows, columns int) error {
	size, hint := len(f.Instance.Nodes), ""
	switch {
	case rows != columns || f.list == nil:
	case rows == size+1:
		hint = "; if its first row is a depot that the list lacks, add that with --depot"
	case rows == size-1:
		hint = "; a depot from --depot needs the first row and column"
	}
	return fmt.Errorf("the matrix has %d rows and %d columns, but there are %d places, depots included%s", rows, columns, size, hint)
}

// arrange returns a square matrix with the given rows and columns, and zeros on its diagonal.
func arrange(rows, columns []int, entry func(row, column int) (float64, error)) ([][]float64, error) {
	size := len(rows)
	entries, flat := make([][]float64, size), make([]float64, size*size)
	for from, row := range rows {
		entries[from] = flat[from*size : (from+1)*size : (from+1)*size]
		for to, column := range columns {
			var err error
			if from == to {
				continue
			}
			if entries[from][to], err = entry(row, column); err != nil {
				return nil, err
			}
		}
	}
	return entries, nil
}
