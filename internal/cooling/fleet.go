package cooling

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/search"
)

// settleFleet returns the plan that cooling starts from, and the vehicles that it may use.
func (r *run) settleFleet(ctx context.Context, p search.Plan) (_ search.Plan, fleet []int, err error) {
	// The shares of the budget after which the fleet is left as it is.
	const mixed, fitted, mostlyFitted, shrunk = 0.1, 0.7, 0.1, 0.4
	fleet = r.Fleet()
	if len(fleet) > 1 {
		p = r.remix(ctx, p, mixed)
	}
	if r.Instance.AllowUnserved {
		p, err = r.fit(ctx, p, fleet, mostlyFitted)
	} else if p, err = r.fit(ctx, p, fleet, fitted); p.Loss > 0 {
		return r.Complete, fleet, err
	}
	if err != nil || p.Loss > 0 {
		return p, fleet, err
	}
	if !r.vehiclesDominate(p) {
		// A trip may be as dear as a vehicle, so try briefly all the same.
		smaller, err := r.shrink(ctx, p, r.Ahead(0.01))
		return bestOf(p, r.descend(ctx, smaller)), fleet, err
	}
	if p, err = r.shrink(ctx, p, shrunk); len(fleet) == 1 && !r.Optional {
		// A vehicle that heat brings back would be hard to save again.
		fleet[0] = max(len(p.Routes), len(r.Best.Routes))
	}
	return p, fleet, err
}

// vehiclesDominate reports whether the vehicles of a plan cost more than all else.
func (r *run) vehiclesDominate(p search.Plan) bool {
	var fixed int64
	for _, route := range p.Routes {
		fixed += r.Vehicles[route.Type].Fixed
	}
	return fixed > p.Cost/2
}

// shrink takes away one route after another from a plan that fits. Annealing
// alone seldom does: nothing is gained until a route's last customer has gone.
func (r *run) shrink(ctx context.Context, p search.Plan, until float64) (search.Plan, error) {
	for len(p.Routes) > 1 && !r.Reached(ctx, until) {
		shortest := -1
		for i, route := range p.Routes {
			if r.Vehicles[route.Type].Started == nil && (shortest < 0 || len(route.Visits) < len(p.Routes[shortest].Visits)) {
				shortest = i
			}
		}
		if shortest < 0 {
			break
		}
		rest := r.Grade(slices.Delete(slices.Clone(p.Routes), shortest, shortest+1), slices.Concat(p.Unserved, p.Routes[shortest].Visits))
		fleet := rest.Vehicles(make([]int, len(r.Vehicles)))
		if rest.Loss == 0 || !r.mayCarryAll(fleet) {
			break
		}
		smaller, err := r.fit(ctx, rest, fleet, until)
		if err != nil || !r.fits(smaller) {
			return p, err
		}
		p = smaller
	}
	return p, nil
}

// mayCarryAll reports whether a fleet holds all required deliveries and pickups, of every load.
func (r *run) mayCarryAll(fleet []int) bool {
	inst := r.Instance
	for load := range inst.Loads() {
		var capacity, deliveries, pickups float64
		for kind, count := range fleet {
			if count > 0 {
				capacity += float64(float64(count) * inst.Fleet[kind].CapacityFor(load))
			}
		}
		for i := range inst.Nodes {
			if delivery, pickup := inst.Nodes[i].Load(load); inst.Nodes[i].Required() {
				deliveries, pickups = deliveries+delivery, pickups+pickup
			}
		}
		if max(deliveries, pickups) > capacity*(1+1e-12) {
			return false
		}
	}
	return true
}
