package cooling

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/recombine"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// regime holds the rules of an epoch.
type regime struct {
	fleet []int
	// temperature is in typical legs, and effort in iterations for each customer.
	temperature float64
	effort      int
	// soft prices the rules that a proposal may break.
	soft exact.Penalties
	// overloaded, if not zero, makes capacity soft, at weights that keep about this share of routes overloaded.
	overloaded float64
	// weightStep is by how much the logarithm of such a weight rises in an epoch.
	weightStep float64
	// fitting raises the prices of absence, and ends a whole plan's work once it is feasible.
	fitting bool
	// growth is what a price of absence rises by in an iteration, in typical legs.
	growth float64
	// premium is the share by which prizes are raised.
	premium float64
	// scatter lets a ruin take strings from anywhere.
	scatter bool
}

// epoch anneals every chain for a while at one temperature. It cuts each into
// parts with no route in common, so that the work of threads adds up.
func (r *run) epoch(ctx context.Context, chains *chains, rules regime) error {
	const fewestCustomers, fewestEpochs, fewestIterations = 200, 100, 64
	r.fill(chains)
	var jobs []anneal.Job
	threads, counts := max(r.Threads/len(chains.members), 1), make([]int, len(chains.members))
	for i := range chains.members {
		c := &chains.members[i]
		wanted := threads * max(partsToCache(c.plan)/threads, 1)
		if r.Engine.Capacity() > r.Threads && r.Limit == 0 {
			wanted = max(wanted, r.Threads)
		}
		parts := r.Split(c.plan, rules.fleet, min(wanted, chains.mostParts(c.plan)))
		for _, part := range parts {
			job := r.jobFor(c, part, rules)
			job.UntilFeasible = rules.fitting && len(parts) == 1
			jobs = append(jobs, job)
		}
		counts[i] = len(parts)
	}
	iterations := rules.effort * max(r.Customers(), fewestCustomers) * len(chains.members)
	epochs := fewestEpochs
	if !r.Distance.Tabulated() {
		epochs /= 2 // each computes its legs anew
	}
	iterations = r.Allow(min(iterations, max(r.Expected()/epochs, fewestIterations*len(jobs))))
	for i := range jobs {
		jobs[i].Iterations = (iterations + i) / len(jobs)
	}
	results, err := r.Engine.Run(ctx, &r.Budget, jobs)
	if err != nil {
		return err
	}
	r.collect(results)
	for i, count := range counts {
		r.gather(&chains.members[i], results[:count], rules)
		results = results[count:]
	}
	r.Report()
	return nil
}

func (r *run) jobFor(c *chain, part search.Part, rules regime) anneal.Job {
	const warmestToCollect = 1
	temperature := int64(min(rules.temperature*r.leg, 1<<48))
	job := anneal.Job{
		Part: part, Seed: r.Rand.Uint64(), Width: c.width, Hot: temperature, Cold: temperature, Hard: r.Steep,
		Collect: r.pool != nil && rules.temperature < warmestToCollect, Scatter: rules.scatter,
	}
	if job.Soft = r.Weights(rules.soft); rules.overloaded > 0 {
		r.softenCapacity(c, &job)
	}
	for rule, weight := range job.Soft.Of {
		if weight > 0 {
			job.Hard.Of[rule] = 0
		}
	}
	if rules.premium > 0 {
		job.Surcharges = make([]int64, r.Nodes)
		for customer, prize := range r.Prizes {
			job.Surcharges[customer] = int64(rules.premium * float64(prize))
		}
	}
	if job.KeepServed = rules.soft != (exact.Penalties{}); rules.fitting && !job.KeepServed {
		if c.surcharges == nil {
			c.surcharges = make([]int64, r.Nodes)
		}
		job.Surcharges, job.Growth = c.surcharges, max(int64(r.leg*rules.growth), 1)
	}
	return job
}

// collect puts the routes that an epoch has met into the pool.
func (r *run) collect(results []anneal.Result) {
	if r.pool == nil {
		return
	}
	branches := make([]*recombine.Pool, len(results))
	search.InParallel(r.Threads, len(results), func(_, i int) {
		branches[i] = r.pool.Branch()
		branches[i].Collect(r.Grader, results[i].Met)
	})
	for _, branch := range branches {
		r.pool.Absorb(branch)
	}
}

// gather puts a chain together from its parts.
func (r *run) gather(c *chain, results []anneal.Result, rules regime) {
	c.plan, c.best = search.Plan{}, search.Plan{}
	made, lanes := 0, 0
	for _, result := range results {
		c.plan.Add(result.Last)
		c.best.Add(result.Best)
		made, lanes = made+result.Iterations, lanes+result.Lanes
	}
	r.Iterations += made
	c.width = nextWidth(c.width, made, lanes)
	if r.Optional && rules.premium == 0 {
		c.plan = r.dropUnprofitable(c.plan)
	}
	r.Offer(c.best)
	if rules.overloaded > 0 {
		r.adaptWeights(c, rules.overloaded, rules.weightStep)
	}
}

// dropUnprofitable dissolves the routes that cost more than all their prizes. They may be too long for a ruin.
func (r *run) dropUnprofitable(p search.Plan) search.Plan {
	var kept []search.Route
	for _, route := range p.Routes {
		if without := r.Grade(nil, route.Visits); r.Vehicles[route.Type].Started == nil && without.Loss == 0 &&
			without.Cost < r.Grade([]search.Route{route}, nil).Cost {
			p.Unserved = append(p.Unserved, route.Visits...)
		} else {
			kept = append(kept, route)
		}
	}
	return r.Grade(kept, p.Unserved)
}
