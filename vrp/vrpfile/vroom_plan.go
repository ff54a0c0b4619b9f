package vrpfile

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// isVROOMAnswer tells VROOM's answer from our JSON solution.
func isVROOMAnswer(text string) bool {
	return slices.ContainsFunc(topKeys(text), func(key string) bool { return key == "code" || key == "summary" || key == "unassigned" })
}

// vroomPlanReader reads the routes of an answer. All else in it is worked out afresh.
type vroomPlanReader struct {
	*jsonScanner
	routes      *routeList
	jobs, types map[string]int // by the ids of jobs and of vehicles
	gone        *outdated      // nil if what the request lacks is an error
}

func (f *File) parseVROOMAnswer(text string, gone *outdated) (Plan, error) {
	w, err := f.vroomWriter()
	if err != nil {
		return Plan{}, err
	}
	s, err := newJSONScanner(text)
	if err != nil {
		return Plan{}, err
	}
	r := vroomPlanReader{s, newRouteList(f.Instance), indexOf(nodeLabels(f.Instance)), map[string]int{}, gone}
	for index, alike := range w.byType {
		for _, v := range alike {
			r.types[v.id] = index
		}
	}
	found := false
	err = s.someKeys("an answer", members{"routes": func() error {
		found = true
		return s.list("routes", r.route)
	}})
	if err == nil && !found {
		err = errorAt(0, "this answer has no routes")
	}
	return Plan{Solution: r.routes.solution}, err
}

func (r vroomPlanReader) route() error {
	var route vrp.Route
	var vehicle string
	line := r.line()
	err := r.someKeys("a route", members{
		"vehicle": r.id(&vehicle),
		"steps":   func() error { return r.list("steps", func() error { return r.step(&route) }) },
	})
	if err != nil {
		return err
	}
	var idle bool
	if route.Type, idle = r.types[vehicle]; !idle && r.gone != nil {
		r.gone.vehicles = append(r.gone.vehicles, vehicle)
		return nil
	} else if !idle {
		return errorAt(line, "%w: vehicle %s is not in the request, may serve no job, or has a route already", vrp.ErrInvalidSolution, quote(vehicle))
	}
	delete(r.types, vehicle)
	return r.routes.add(line, route)
}

func (r vroomPlanReader) step(route *vrp.Route) error {
	var kind, id string
	line := r.line()
	if err := r.someKeys("a step", members{"type": r.id(&kind), "id": r.id(&id), "job": r.id(&id)}); err != nil || kind == "start" || kind == "end" {
		return err
	}
	node, known := r.jobs[id]
	if kind == "job" && !known && r.gone != nil {
		r.gone.stops = append(r.gone.stops, id)
		return nil
	} else if kind != "job" || !known {
		return errorAt(line, "%w: the request has no task of type %s with the id %s", vrp.ErrInvalidSolution, quote(kind), quote(id))
	}
	route.Visits = append(route.Visits, node)
	return nil
}
