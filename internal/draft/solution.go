package draft

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Load replaces the draft by the given routes and unserved customers, with so
// many vehicles of each type, which must suffice. It commits and keeps them.
// The time taken depends on their number, not on the size of the problem.
func (d *Draft) Load(routes []vrp.Route, unserved []int, vehicles []int) {
	for _, customer := range d.members {
		d.stops[customer] = stop{site: customer, in: unrouted, out: unrouted}
	}
	d.routes, d.vacancy, d.lingering = d.routes[:1], 1, 0
	stops := d.start(1)
	d.stops = d.stops[:stops]
	d.clocks, d.peaks, d.spans = truncate(d.clocks, stops), truncate(d.peaks, stops), truncate(d.spans, stops)
	d.Totals, d.members, d.unserved, d.oldRoutes = Totals{}, d.members[:0], d.unserved[:0], d.oldRoutes[:0]
	d.kept.routes, d.kept.stale = d.kept.routes[:0], d.kept.stale[:0]
	copy(d.spare, vehicles)
	for _, r := range routes {
		first := len(d.members)
		for _, customer := range r.Visits {
			d.members = append(d.members, int32(customer))
		}
		if len(r.Visits) > 0 {
			d.rewrite(d.vacantRoute(), int32(r.Type), d.members[first:])
			d.oldStops = d.oldStops[:0]
		}
	}
	for _, customer := range unserved {
		d.members, d.unserved = append(d.members, int32(customer)), append(d.unserved, int32(customer))
	}
	d.Keep()
}

func truncate[T clock | peak | span](list []T, length int32) []T {
	return list[:min(len(list), int(length))]
}

// Solution returns the routes as they stand.
func (d *Draft) Solution() vrp.Solution {
	routes := make([]vrp.Route, 0, d.Routes)
	for r := range d.routes {
		d.scratch[0] = d.routeVisits(d.scratch[0][:0], int32(r))
		routes = appendRoute(routes, d.routes[r].kind, d.scratch[0])
	}
	return vrp.Solution{Routes: routes}
}

func appendRoute(routes []vrp.Route, kind int32, visits []int32) []vrp.Route {
	if len(visits) == 0 {
		return routes
	}
	r := vrp.Route{Type: int(kind), Visits: make([]int, len(visits))}
	for i, customer := range visits {
		r.Visits[i] = int(customer)
	}
	return append(routes, r)
}

// keepsake is a copy of the routes that is brought up to date one route at a time.
type keepsake struct {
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
		kept.kind, kept.visits = d.routes[r].kind, d.routeVisits(kept.visits[:0], r)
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
		index := d.oldRoutes[i].index
		if r := &d.routes[index]; r.size > 0 && r.excess == (exact.Excess{}) {
			d.lent = d.lent[:0]
			for at := d.stops[d.start(index)].next; at < d.p.Nodes; at = d.stops[at].next {
				d.lent = append(d.lent, int(at))
			}
			visit(vrp.Route{Type: int(r.kind), Visits: d.lent}, r.cost)
		}
	}
}
