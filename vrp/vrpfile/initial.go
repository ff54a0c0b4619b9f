package vrpfile

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// LoadInitial reads the solution in the named file, as [File.ReadInitial] does.
func (f *File) LoadInitial(path string) (vrp.Solution, []string, error) {
	var notes []string
	sol, err := load(path, func(r io.Reader) (sol vrp.Solution, err error) {
		sol, notes, err = f.ReadInitial(r)
		return sol, err
	})
	return sol, notes, err
}

// ReadInitial reads a solution to start a search from, which may have been made
// for an earlier state of the instance. Unlike [File.ReadSolution], it drops stops
// and vehicles that have gone, and says so in the notes. Each started route is
// made to begin as it must. The error is a [*ParseError].
func (f *File) ReadInitial(r io.Reader) (sol vrp.Solution, notes []string, err error) {
	var gone outdated
	plan, err := f.readSolution(r, &gone)
	if err == nil && len(gone.stops) > 0 && len(plan.Solution.Routes) == 0 && len(gone.vehicles) == 0 {
		err = fmt.Errorf("%w: none of its stops is in the instance; it has %s", vrp.ErrInvalidSolution, quoteSome(gone.stops))
	}
	if err != nil {
		return sol, nil, inFile("", err)
	}
	if len(gone.vehicles) > 0 {
		notes = append(notes, "the initial solution uses vehicles that the fleet no longer has, so their stops are planned afresh: "+quoteSome(gone.vehicles))
	}
	if len(gone.stops) > 0 {
		notes = append(notes, "the initial solution has stops that the instance no longer has, which are dropped: "+quoteSome(gone.stops))
	}
	return withStartedRoutes(f.Instance, plan.Solution), notes, nil
}

// outdated lists what a solution names and its instance lacks.
type outdated struct{ stops, vehicles []string }

// parseOutdatedSol is parseSol without the routes that have no vehicle.
func (f *File) parseOutdatedSol(text string, gone *outdated) (Plan, error) {
	rows, position := strings.Split(plainSpaces(text), "\n"), 0
	for i, row := range rows {
		row = strings.TrimSpace(row)
		match := routeLine.FindStringSubmatch(row)
		if match == nil {
			continue
		}
		position++
		route, err := f.parseRoute(i+1, match, row[len(match[0]):], position)
		switch {
		case !errors.Is(err, vrp.ErrInvalidSolution):
		case route.Type < 0 || route.Type >= len(f.Instance.Fleet):
			gone.vehicles, rows[i] = append(gone.vehicles, strings.TrimSuffix(match[0], ":")), "Route #"+strconv.Itoa(position)+":"
		default:
			return Plan{}, errorAt(i+1, "%w; a JSON solution names its stops, and so outlasts changes to the list", errors.Unwrap(err))
		}
	}
	return f.parseSol(strings.Join(rows, "\n"))
}

// withStartedRoutes moves the customers of each started route to its front.
func withStartedRoutes(inst *vrp.Instance, sol vrp.Solution) vrp.Solution {
	started := map[int]bool{}
	for _, v := range inst.Fleet {
		for _, node := range v.StartedVisits() {
			started[node] = true
		}
	}
	for i, route := range sol.Routes {
		sol.Routes[i].Visits = slices.DeleteFunc(route.Visits, func(node int) bool { return started[node] })
	}
	for index, v := range inst.Fleet {
		if len(v.StartedVisits()) == 0 {
			continue
		}
		at := slices.IndexFunc(sol.Routes, func(r vrp.Route) bool { return r.Type == index && len(r.Visits) > 0 })
		if at < 0 {
			at, sol.Routes = len(sol.Routes), append(sol.Routes, vrp.Route{Type: index})
		}
		sol.Routes[at].Visits = slices.Concat(v.StartedVisits(), sol.Routes[at].Visits)
	}
	return sol
}
