package vrpfile

import (
	"bufio"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

var (
	routeLine = regexp.MustCompile(`(?i)^route\s*#?\s*(\d*)\s*(?:\(\s*type\s+(\d+)\s*\))?\s*:`)
	costLine  = regexp.MustCompile(`(?i)^cost\b\s*[:=]?\s*(.*)`)
)

// parseSol reads routes and a cost. Solvers add lines of their own, such as the
// time taken, and those are skipped.
func (f *File) parseSol(text string) (Plan, error) {
	var plan Plan
	var found bool
	routes := newRouteList(f.Instance)
	for number, line := range lines(plainSpaces(text), 1) {
		if match := routeLine.FindStringSubmatch(line); match != nil {
			route, err := f.parseRoute(number, match, line[len(match[0]):], routes.seen+1)
			if err == nil {
				err = routes.add(number, route)
			}
			if err != nil {
				return Plan{}, err
			}
			found = true
		} else if match := costLine.FindStringSubmatch(line); match != nil {
			var ok bool
			if plan.Cost, ok = parseNumber(match[1]); !ok {
				return Plan{}, errorAt(number, "the cost %s is not a number", quote(match[1]))
			}
			found = true
		} else if err := strayLine(number, line, found); err != nil {
			return Plan{}, err
		}
	}
	if !found {
		return Plan{}, errorAt(0, `there is no line like "Route #1: 4 2 7"; a solution is read from .sol text or from JSON`)
	}
	plan.Solution = routes.solution
	f.convertCost(&plan)
	return plan, nil
}

// strayLine refuses a line that is neither route nor cost, if skipping it would
// lose a route or hide that the file is of another kind.
func strayLine(number int, line string, begun bool) error {
	switch key, _ := splitKey(line); {
	case strings.HasSuffix(key, "_SECTION"), key == "DIMENSION", isTableHeading(line):
		return errorAt(number, "this is an instance, where a solution is expected")
	case strings.HasPrefix(line, strings.Join(scheduleColumns[:2], ",")):
		return errorAt(number, "a CSV schedule cannot be read back: write the solution as .sol or JSON")
	case begun && startsWithNumber(line), strings.HasPrefix(key, "ROUTE") && key != "ROUTES":
		return errorAt(number, `%s is not of the form "Route #1: 4 2 7"`, quote(line))
	}
	return nil
}

func (f *File) parseRoute(line int, match []string, visits string, position int) (vrp.Route, error) {
	var route vrp.Route
	row, err := appendNumbers(nil, line, visits)
	if err != nil {
		return route, err
	}
	last := len(f.Instance.Nodes) - 1
	for _, value := range row {
		node, ok := wholeIn(value, 0, last)
		if !ok {
			return route, errorAt(line, "%w: there is no customer %g; they are %d to %d",
				vrp.ErrInvalidSolution, value, f.Instance.FirstCustomer(), last)
		}
		route.Visits = append(route.Visits, node)
	}
	// Atoi saturates, and what is out of range is refused below.
	if match[1] != "" {
		position, _ = strconv.Atoi(match[1])
	}
	if match[2] != "" {
		route.Type, _ = strconv.Atoi(match[2])
	} else {
		route.Type = f.typeOfVehicle(position)
	}
	if len(row) > 0 && (route.Type < 0 || route.Type >= len(f.Instance.Fleet)) {
		return route, errorAt(line, "%w: the fleet has no vehicle for %s", vrp.ErrInvalidSolution, quote(match[0]))
	}
	return route, nil
}

// convertCost brings a cost that was published in tenths or thousandths to the
// instance's units. Our own files state it in those already.
func (f *File) convertCost(plan *Plan) {
	if f.costUnit == 0 {
		return
	}
	if report, err := vrp.Check(f.Instance, plan.Solution); err == nil && plan.Cost > report.Cost*math.Sqrt(f.costUnit) {
		plan.Cost /= f.costUnit
	}
}

// listedVehicles returns the file's own list, unless the fleet has changed since.
func (f *File) listedVehicles() []int {
	counts := make([]int, len(f.Instance.Fleet))
	for _, index := range f.vehicles {
		if index >= len(counts) {
			return nil
		}
		counts[index]++
	}
	if !slices.EqualFunc(counts, f.Instance.Fleet, func(n int, v vrp.VehicleType) bool { return n == v.Count }) {
		return nil
	}
	return f.vehicles
}

// typeOfVehicle returns the type of vehicle k, counted from one, or -1.
func (f *File) typeOfVehicle(k int) int {
	switch {
	case len(f.Instance.Fleet) == 1:
		return 0
	case k < 1:
		return -1
	case k <= len(f.vehicles):
		return f.vehicles[k-1]
	}
	for index, v := range f.Instance.Fleet {
		if k <= v.Count || v.Count == 0 {
			return index
		}
		k -= v.Count
	}
	return -1
}

// byVehicle deals the routes to the fleet's vehicles in order, leaving gaps for
// those that stay at home. It fails if the vehicles cannot be numbered, or are too few.
func (f *File) byVehicle(routes []vrp.Route) ([]vrp.Route, bool) {
	waiting := make([][]vrp.Route, len(f.Instance.Fleet))
	for _, route := range routes {
		waiting[route.Type] = append(waiting[route.Type], route)
	}
	total := 0
	for index, v := range f.Instance.Fleet {
		if v.Count == 0 || v.Count > MaxVehicles-total || len(waiting[index]) > v.Count {
			return nil, false
		}
		total += v.Count
	}
	var dealt []vrp.Route
	for left := len(routes); left > 0; {
		index := f.typeOfVehicle(len(dealt) + 1)
		route := vrp.Route{Type: index}
		if len(waiting[index]) > 0 {
			route, waiting[index] = waiting[index][0], waiting[index][1:]
			left--
		}
		dealt = append(dealt, route)
	}
	return dealt, true
}

func usedRoutes(sol vrp.Solution) []vrp.Route {
	return slices.DeleteFunc(slices.Clone(sol.Routes), func(r vrp.Route) bool { return len(r.Visits) == 0 })
}

func (f *File) writeSol(w *bufio.Writer, sol vrp.Solution, report vrp.Report) {
	routes := usedRoutes(sol)
	var typed bool
	if len(f.Instance.Fleet) > 1 {
		if dealt, ok := f.byVehicle(routes); ok {
			routes = dealt
		} else {
			typed = true
		}
	}
	var line []byte
	for i, route := range routes {
		if line = fmt.Appendf(line[:0], "Route #%d", i+1); typed {
			line = fmt.Appendf(line, " (type %d)", route.Type)
		}
		line = append(line, ':')
		for _, node := range route.Visits {
			line = strconv.AppendInt(append(line, ' '), int64(node), 10)
		}
		_, _ = w.Write(append(line, '\n')) // Flush reports the error
	}
	for _, left := range report.Unserved {
		if f.Instance.AllowUnserved || !f.Instance.Nodes[left.Node].Required() {
			_, _ = fmt.Fprintf(w, "# unserved %d: %s\n", left.Node, left.Reason)
		}
	}
	_, _ = w.WriteString("Cost " + formatNumber(tidy(report.Cost)) + "\n")
}
