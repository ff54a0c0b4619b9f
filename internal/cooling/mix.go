package cooling

import (
	"cmp"
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// A proposal moves a few customers, and for a few the smallest vehicle is always
// cheapest. The step here chooses types for many customers at once.

// remix dissolves neighbouring routes, gives their customers to another type, and
// keeps what gains. It ends when a share of the budget is spent, or gains have ceased.
func (r *run) remix(ctx context.Context, p search.Plan, until float64) search.Plan {
	const patiencePerRoute = 3
	fleet := r.Fleet()
	for failures := 0; failures < patiencePerRoute*len(p.Routes)+len(fleet) && !r.Reached(ctx, until); failures++ {
		kind := r.Rand.IntN(len(fleet))
		dissolved, kept := r.dissolve(p, kind)
		spare := kept.Spare(fleet)
		if len(dissolved.Routes) == 0 || spare[kind] == 0 {
			continue
		}
		if part := r.rebuild(ctx, dissolved, kind, spare); part.Beats(dissolved.Grade) {
			kept.Add(part)
			p, failures = kept, 0
			r.Offer(p)
			r.Report()
		}
	}
	return p
}

// dissolve picks routes around a random one, until their load would fill from one to a few vehicles of a type.
func (r *run) dissolve(p search.Plan, kind int) (dissolved, kept search.Plan) {
	const mostCustomers, mostVehicles = 300, 3
	if len(p.Routes) == 0 {
		return dissolved, p
	}
	visits := p.Routes[r.Rand.IntN(len(p.Routes))].Visits
	centre := visits[r.Rand.IntN(len(visits))]
	routes := slices.Clone(p.Routes)
	slices.SortStableFunc(routes, func(a, b search.Route) int {
		return cmp.Compare(r.Remoteness(centre, a.Visits), r.Remoteness(centre, b.Visits))
	})
	room, most := float64(r.Vehicles[kind].Capacity)*float64(1+r.Rand.IntN(mostVehicles)), 2+r.Rand.IntN(mostCustomers)
	var taken, left []search.Route
	for _, route := range routes {
		load := float64(r.Route(&r.Vehicles[route.Type], route.Visits).Load.Peak)
		if len(taken) > 0 && load > room {
			most = 0
		}
		if most <= 0 || r.Vehicles[route.Type].Started != nil {
			left = append(left, route)
			continue
		}
		taken, room, most = append(taken, route), room-load, most-len(route.Visits)
	}
	dissolved = r.Grade(taken, nil)
	kept = search.Plan{Grade: search.Grade{Penalty: p.Penalty - dissolved.Penalty, Loss: p.Loss, Cost: p.Cost - dissolved.Cost}, Routes: left, Unserved: p.Unserved}
	return dissolved, kept
}

// rebuild serves the customers of some routes with one type as far as it goes, and then anneals them briefly with all.
func (r *run) rebuild(ctx context.Context, old search.Plan, kind int, spare []int) search.Plan {
	const fillEffort, annealEffort, temperature = 3, 12, 0.3
	var plan search.Plan
	for _, route := range old.Routes {
		plan.Unserved = append(plan.Unserved, route.Visits...)
	}
	only := make([]int, len(spare))
	only[kind] = spare[kind]
	for i, fleet := range [...][]int{only, spare} {
		result := r.Engine.Worker(0).Run(anneal.Job{
			Part: search.Part{Plan: plan, Spare: plan.Spare(fleet)}, Seed: r.Rand.Uint64(), Hard: r.Steep,
			Iterations: r.Allow([...]int{fillEffort, annealEffort}[i] * plan.Size()), Hot: int64(temperature * r.leg),
		}, func() bool { return r.Late(ctx) })
		plan, r.Iterations = result.Best, r.Iterations+result.Iterations
	}
	return plan
}
