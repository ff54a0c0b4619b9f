package vrpfile

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/tensorvrp/tensorvrp/internal/atomicfile"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Plan is a solution as a file gives it.
type Plan struct {
	// Solution has the file's routes in their places, so that the checker numbers
	// them as the file does, and some may be empty. It repeats no customer, but may
	// leave some out.
	Solution vrp.Solution
	// Cost is what the file claims, in the instance's units, or zero if it does not say.
	Cost float64
}

// LoadSolution reads the solution in the named file, as [File.ReadSolution] does.
func (f *File) LoadSolution(path string) (Plan, error) { return load(path, f.ReadSolution) }

// ReadSolution reads a solution of f.Instance in [Sol], [JSON] or [VROOM], told apart by
// content. The error is a [*ParseError].
func (f *File) ReadSolution(r io.Reader) (Plan, error) {
	plan, err := f.readSolution(r, nil)
	if err != nil {
		return Plan{}, inFile("", err)
	}
	return plan, nil
}

// readSolution refuses what the instance lacks, unless it can list that in gone.
func (f *File) readSolution(r io.Reader, gone *outdated) (Plan, error) {
	if err := f.Instance.Validate(); err != nil {
		return Plan{}, err
	}
	text, err := decode(r, MaxBytes)
	if err != nil {
		return Plan{}, err
	}
	if f.vroom != nil && isVROOMAnswer(text) {
		return f.parseVROOMAnswer(text, gone)
	}
	if isJSON(text) {
		return f.parseJSONSolution(text, gone)
	}
	if gone != nil {
		return f.current().parseOutdatedSol(text, gone)
	}
	return f.current().parseSol(text)
}

// current returns f without a list of vehicles that no longer fits its fleet.
func (f *File) current() *File {
	current := *f
	current.vehicles = f.listedVehicles()
	return &current
}

// WriteSolution checks sol against f.Instance and writes it, feasible or not,
// as [Sol], [JSON], [CSV], [XLSX], [Text], [GeoJSON] or, for a VROOM request, [VROOM].
// Empty routes are left out.
func (f *File) WriteSolution(w io.Writer, sol vrp.Solution, format Format) error {
	report, err := vrp.Check(f.Instance, sol)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	switch format {
	case Sol:
		f.current().writeSol(out, sol, report)
	case JSON:
		err = writeJSON(out, f.schedule(sol, report))
	case CSV:
		err = f.writeCSV(out, f.schedule(sol, report))
	case XLSX:
		err = f.writeWorkbook(out, f.schedule(sol, report))
	case Text:
		err = f.writeText(out, f.schedule(sol, report))
	case GeoJSON:
		err = f.writeGeoJSON(out, f.schedule(sol, report))
	case VROOM:
		err = f.writeVROOM(out, sol, report)
	default:
		err = fmt.Errorf("writing a solution as %q is %w", format, ErrUnsupported)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

// SaveSolution is [File.WriteSolution] to the named file, which is replaced
// atomically: after a failure it is as it was.
func (f *File) SaveSolution(path string, sol vrp.Solution, format Format) error {
	return atomicfile.Write(path, func(w io.Writer) error { return f.WriteSolution(w, sol, format) })
}

// tidy removes the noise of adding decimal fractions in binary, so that a sum
// of tenths prints as 42444.8. Any other value keeps every digit.
func tidy(value float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'f', 4, 64), 64)
	if math.Abs(short-value) <= min(1e-13*math.Abs(value)+1e-13, 1e-7) {
		return short
	}
	return value
}

// routeList gathers routes from a file, and knows the line at fault.
type routeList struct {
	inst     *vrp.Instance
	solution vrp.Solution
	seen     int   // routes, empty ones included
	servedIn []int // line, by node
}

func newRouteList(inst *vrp.Instance) *routeList {
	return &routeList{inst: inst, servedIn: make([]int, len(inst.Nodes))}
}

// add takes a route, which may name its own depots at its ends.
func (l *routeList) add(line int, route vrp.Route) error {
	l.seen++
	if len(route.Visits) == 0 {
		return nil
	}
	v, visits := l.inst.Fleet[route.Type], route.Visits
	if last := len(visits) - 1; visits[0] == v.Depot && v.Open {
		visits = visits[1:]
	} else if visits[0] == v.Depot && visits[last] == v.End() && last > 0 {
		visits = visits[1:last]
	}
	for _, node := range visits {
		name := strconv.Itoa(node)
		if id := l.inst.Nodes[node].ID; id != "" {
			name += " (" + quote(id) + ")"
		}
		if node < l.inst.FirstCustomer() {
			return errorAt(line, "%w: node %s is a depot, which this route cannot visit there", vrp.ErrInvalidSolution, name)
		}
		if l.servedIn[node] != 0 {
			return errorAt(line, "%w: customer %s is visited twice, first in line %d", vrp.ErrInvalidSolution, name, l.servedIn[node])
		}
		l.servedIn[node] = line
	}
	if route.Visits = visits; len(visits) > 0 {
		idle := make([]vrp.Route, l.seen-1-len(l.solution.Routes))
		l.solution.Routes = append(append(l.solution.Routes, idle...), route)
	}
	return nil
}
