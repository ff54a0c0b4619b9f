package vrpfile

import (
	"strconv"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// skipping adds the keys that report on a solution and are worked out afresh.
func (s *jsonScanner) skipping(keys members, derived ...string) members {
	for _, key := range derived {
		keys[key] = s.skip
	}
	return keys
}

type jsonSolutionReader struct {
	*jsonScanner
	routes       *routeList
	nodes, types map[string]int
	gone         *outdated // nil if what the instance lacks is an error
}

func (f *File) parseJSONSolution(text string, gone *outdated) (Plan, error) {
	var plan Plan
	var found bool
	r := jsonSolutionReader{
		routes: newRouteList(f.Instance), nodes: indexOf(nodeLabels(f.Instance)), types: indexOf(typeLabels(f.Instance)), gone: gone,
	}
	for node := range f.Instance.Nodes {
		if _, taken := r.nodes[strconv.Itoa(node)]; f.numbered && !taken {
			r.nodes[strconv.Itoa(node)] = node
		}
	}
	err := scanJSON(text, "a solution", func(s *jsonScanner) members {
		r.jsonScanner = s
		return s.skipping(members{
			"cost": s.number(&plan.Cost),
			"routes": func() error {
				found = true
				return s.list("routes", r.route)
			},
		}, "instance", "feasible", "distance", "vehicles", "unserved", "violations")
	})
	if err == nil && !found {
		err = errorAt(0, "a solution needs the key routes")
	}
	plan.Solution = r.routes.solution
	return plan, err
}

func (r *jsonSolutionReader) route() error {
	var route vrp.Route
	var kind string
	line := r.line()
	stop := func() error {
		node, err := r.stop()
		// A vehicle may have changed its depot since.
		if r.gone == nil || node >= r.routes.inst.FirstCustomer() {
			route.Visits = append(route.Visits, node)
		}
		return err
	}
	err := r.object("a route", r.skipping(members{
		"vehicle_type": r.id(&kind),
		"stops":        func() error { return r.list("stops", stop) },
	}, "route", "cost", "distance", "duration"))
	if err != nil {
		return err
	}
	var known bool
	switch route.Type, known = r.types[kind]; {
	case kind == "" && len(r.types) > 1:
		return errorAt(line, "the fleet has %d types, so each route needs a vehicle_type", len(r.types))
	case kind != "" && !known && r.gone != nil:
		r.gone.vehicles = append(r.gone.vehicles, kind)
		return nil
	case kind != "" && !known:
		return errorAt(line, "%w: there is no vehicle type %s", vrp.ErrInvalidSolution, quote(kind))
	}
	return r.routes.add(line, route)
}

// stop reads a bare id, or a line of a schedule.
func (r *jsonSolutionReader) stop() (int, error) {
	var id string
	var err error
	line := r.line()
	if r.peek() == '{' {
		err = r.object("a stop", r.skipping(members{"id": r.id(&id)}, "arrival", "wait", "lateness", "departure", "load", "loads", "arrival_clock", "departure_clock"))
	} else {
		err = r.id(&id)()
	}
	node, known := r.nodes[id]
	switch {
	case err != nil, known:
	case r.gone != nil:
		r.gone.stops = append(r.gone.stops, id)
	default:
		err = errorAt(line, "%w: there is no stop %s", vrp.ErrInvalidSolution, quote(id))
	}
	return node, err
}
