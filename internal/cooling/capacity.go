package cooling

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// Full routes can trade few customers, so a warm search lets them be overloaded at
// a price. What room is worth differs from place to place, most of all with the
// distance from the depot. So each customer has a weight, which rises while its route
// is overloaded and falls while it is not, and a route pays the mean of its customers'.

// fewOverloaded is a share of overloaded routes at which weights next to never fall.
const fewOverloaded = 1e-3

// capacityMayBeSoft reports whether the filters price overload exactly, and the
// instance is small enough for the many epochs that weights need to settle.
func (r *run) capacityMayBeSoft() bool {
	const mostCustomers = 2000
	return !r.Pickups && r.ExtraLoads == 0 && !r.MaxStops && r.unavoidable == 0 && r.Customers() <= mostCustomers
}

// softenCapacity gives a job the weights of its routes.
func (r *run) softenCapacity(c *chain, job *anneal.Job) {
	if c.overload == nil {
		c.overload = r.firstWeights(c.plan)
	}
	for _, route := range job.Routes {
		// Below what its capacity costs, a neighbour's whole load would be cheaper as overload.
		cost, _ := r.Judge(route.Type, route.Visits)
		weight := float64(cost)/float64(r.Vehicles[route.Type].Capacity+1) + search.Exp(meanOver(c.overload, route.Visits))
		job.OverloadWeights = append(job.OverloadWeights, int64(min(weight, float64(r.Steep.Of[exact.Overload]))))
	}
	job.OverloadWeights = append(job.OverloadWeights, r.Steep.Of[exact.Overload])
	job.Soft.Of[exact.Overload] = slices.Min(job.OverloadWeights)
}

// firstWeights price a load at a few times its share of the cost of routes.
func (r *run) firstWeights(p search.Plan) []float64 {
	load := 1.0
	for customer := r.First; customer < r.Nodes; customer++ {
		load += float64(r.Visits[customer].Load.In)
	}
	weight := min(3*float64(max(p.Cost, 1))/load, float64(r.Steep.Of[exact.Overload]))
	return slices.Repeat([]float64{search.Log(weight)}, int(r.Nodes))
}

// adaptWeights moves the weights so that a share of the routes tends to be overloaded.
func (r *run) adaptWeights(c *chain, share, step float64) {
	most := search.Log(float64(r.Steep.Of[exact.Overload]))
	for _, route := range c.plan.Routes {
		room := r.Vehicles[route.Type].Capacity
		for _, customer := range route.Visits {
			room -= r.Visits[customer].Load.In
		}
		change := float64(-step * share)
		if room < 0 {
			change += step
		}
		// Customers that share a route come to share its weight, so none is left with an old one.
		mean := meanOver(c.overload, route.Visits)
		for _, customer := range route.Visits {
			c.overload[customer] = min(max((c.overload[customer]+mean)/2+change, 0), most)
		}
	}
}

func meanOver(values []float64, visits []int32) (mean float64) {
	for _, customer := range visits {
		mean += values[customer]
	}
	return mean / float64(len(visits))
}

// harden raises the weights quickly, at the last temperature, until no route is overloaded.
func (r *run) harden(ctx context.Context, chains *chains, rules regime) error {
	const mostEpochs = 12
	rules.overloaded, rules.weightStep, rules.effort = fewOverloaded, 1, max(rules.effort/8, 1)
	for i, until := 0, r.Ahead(0.4); i < mostEpochs && chains.best().Penalty > 0 && !r.Reached(ctx, until); i++ {
		if err := r.epoch(ctx, chains, rules); err != nil {
			return err
		}
	}
	r.quench(ctx, chains.best(), rules)
	return nil
}

// quench descends from a chain's plan, and offers the result. An overload that moves cannot lift is repaired.
func (r *run) quench(ctx context.Context, p search.Plan, rules regime) search.Plan {
	if p = r.descend(ctx, p); rules.overloaded > 0 && p.Penalty > 0 {
		return r.descend(ctx, r.Builder.Repair(ctx, p, rules.fleet))
	}
	return p
}
