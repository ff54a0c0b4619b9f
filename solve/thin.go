package solve

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// feasiblePart returns what breaks no limit of some routes, with all other
// customers unserved. Routes beyond the fleet are dissolved.
func (s *search) feasiblePart(ctx context.Context, routes []vrp.Route) (tga.Part, error) {
	part := tga.Part{Spare: slices.Clone(s.fleet)}
	for _, route := range routes {
		if part.Spare[route.Type] == 0 {
			continue
		}
		route, err := s.thinOut(ctx, route)
		if err != nil {
			return part, err
		}
		if len(route.Visits) > 0 {
			part.Spare[route.Type]--
			part.Routes = append(part.Routes, route)
		}
	}
	var err error
	part.Unserved, err = vrp.Solution{Routes: part.Routes}.Unserved(s.inst)
	return part, err
}

// thinOut drops customers from a route until it is feasible: the one who helps
// most, or a tenth from the end where trying each would take too long.
func (s *search) thinOut(ctx context.Context, route vrp.Route) (vrp.Route, error) {
	const mostTried = 100
	d := s.drafts[0]
	for {
		if err := d.LoadPart(tga.Part{Routes: []vrp.Route{route}}); err != nil || d.Feasible() {
			return route, err
		}
		if len(route.Visits) > mostTried || s.late(ctx) {
			route.Visits = route.Visits[:len(route.Visits)*9/10]
			continue
		}
		worst, least := 0, unlimited
		for i, customer := range route.Visits {
			if err := d.Remove(customer); err != nil {
				return route, err
			}
			if violation := s.natural.price(d.Excess()); violation < least {
				worst, least = i, violation
			}
			d.Rollback()
		}
		route.Visits = slices.Delete(slices.Clone(route.Visits), worst, worst+1)
	}
}
