package draft

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Load replaces the draft by the given routes and unserved customers, with so
// many vehicles of each type, which must suffice. It commits and keeps them.
// The time taken depends on their number, not on the size of the problem.
//
// The routes must be true to the started ones. A started route whose customers
// are among the unserved is opened with them.
func (d *Draft) Load(routes []vrp.Route, unserved []int, vehicles []int) {
	for _, customer := range d.members {
		d.stops[customer].route = none
	}
	d.Totals, d.vacancy = Totals{}, 0
	d.routes, d.members, d.unserved, d.oldRoutes = d.routes[:0], d.members[:0], d.unserved[:0], d.oldRoutes[:0]
	d.kept.routes, d.kept.stale = d.kept.routes[:0], d.kept.stale[:0]
	copy(d.spare, vehicles)
	for _, r := range routes {
		first := len(d.members)
		for _, customer := range r.Visits {
			d.members = append(d.members, int32(customer))
		}
		if len(r.Visits) > 0 {
			d.rewrite(d.vacantRoute(), int32(r.Type), d.members[first:])
		}
	}
	for _, customer := range unserved {
		d.members, d.unserved = append(d.members, int32(customer)), append(d.unserved, int32(customer))
	}
	for _, customer := range d.members {
		d.Cost += d.p.Prizes[customer]
	}
	if d.p.Started {
		d.openStarted()
	}
	d.Keep()
}

func (d *Draft) openStarted() {
	for kind := range d.p.Vehicles {
		if started := d.p.Vehicles[kind].Started; len(started) > 0 {
			if slices.Contains(d.unserved, started[0]) {
				d.rewrite(d.vacantRoute(), int32(kind), started)
			}
			d.spare[kind] = 0
		}
	}
	d.unserved = slices.DeleteFunc(d.unserved, d.Routed)
}

// Solution returns the routes as they stand.
func (d *Draft) Solution() vrp.Solution {
	routes := make([]vrp.Route, 0, d.Routes)
	for r := range d.routes {
		routes = appendRoute(routes, d.routes[r].kind, d.routes[r].visits)
	}
	return vrp.Solution{Routes: routes}
}

func appendRoute(routes []vrp.Route, kind int32, visits []int32) []vrp.Route {
	if len(visits) == 0 {
		return routes
	}
	return append(routes, vrp.Route{Type: int(kind), Visits: appendNumbers(make([]int, 0, len(visits)), visits)})
}

func appendNumbers(list []int, customers []int32) []int {
	for _, customer := range customers {
		list = append(list, int(customer))
	}
	return list
}

// snapshot is a copy of the routes that is brought up to date one route at a time.
type snapshot struct {
	routes []keptRoute
	stale  []int32
}

type keptRoute struct {
	kind   int32
	visits []int32
}

// Keep commits, and remembers the routes for Kept.
func (d *Draft) Keep() {
	d.Commit()
	for len(d.kept.routes) < len(d.routes) {
		d.kept.routes = append(d.kept.routes, keptRoute{})
	}
	for _, r := range d.kept.stale {
		kept := &d.kept.routes[r]
		kept.kind, kept.visits = d.routes[r].kind, append(kept.visits[:0], d.routes[r].visits...)
		d.routes[r].stale = false
	}
	d.kept.stale = d.kept.stale[:0]
}

// Kept returns the routes as they were at the last Keep.
func (d *Draft) Kept() vrp.Solution {
	routes := make([]vrp.Route, 0, len(d.kept.routes))
	for _, kept := range d.kept.routes {
		routes = appendRoute(routes, kept.kind, kept.visits)
	}
	return vrp.Solution{Routes: routes}
}

// Edited calls visit with each feasible route that has been edited since the
// last commit, and its cost. The visits are overwritten after the call.
func (d *Draft) Edited(visit func(route vrp.Route, cost int64)) {
	for i := 0; i < len(d.oldRoutes); i++ { //nolint:intrange // visit may commit
		if r := &d.routes[d.oldRoutes[i].index]; len(r.visits) > 0 && r.excess == (exact.Excess{}) {
			d.lent = appendNumbers(d.lent[:0], r.visits)
			visit(vrp.Route{Type: int(r.kind), Visits: d.lent}, r.cost)
		}
	}
}
