package cooling

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/recombine"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// chain is one course of annealing.
type chain struct {
	// plan is where it stands, and best the best plan of its last epoch.
	plan, best search.Plan
	// width is the number of lanes in its rounds.
	width int
	// surcharges are its absence counters, once it has left a required customer out.
	surcharges []int64
	// overload holds by node the logarithm of what overload costs there, once capacity is soft.
	overload []float64
}

// chains are courses that run side by side.
type chains struct {
	members []chain
	// mostParts says into how many parts a plan may be cut.
	mostParts func(search.Plan) int
}

// best returns the best plan of the last epoch.
func (c *chains) best() search.Plan {
	best := c.members[0].best
	for i := range c.members {
		best = bestOf(best, c.members[i].best)
	}
	return best
}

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
	// scatter lets a ruin take strings from anywhere.
	scatter bool
}

// newChains returns as many chains as it takes to keep every thread busy.
func (r *run) newChains(p search.Plan, mostParts func(search.Plan) int) *chains {
	return &chains{slices.Repeat([]chain{{plan: p, best: p, width: firstWidth}}, max(r.Threads/mostParts(p), 1)), mostParts}
}

// fill adds chains while a device has room for more jobs. Only the clock may steer that.
func (r *run) fill(c *chains) {
	each := max(min(r.Threads, c.mostParts(c.members[0].plan)), r.partsToCache())
	for r.Limit == 0 && r.Engine.Capacity() > r.Threads && (len(c.members)+1)*each <= r.Engine.Capacity() {
		twin := c.members[r.Rand.IntN(len(c.members))]
		twin.surcharges, twin.overload = slices.Clone(twin.surcharges), slices.Clone(twin.overload)
		c.members = append(c.members, twin)
	}
}

// partsToCache returns how many parts it takes for each to stay in a core's cache.
func (r *run) partsToCache() int { return r.Customers() / int(search.Tune("cached", 600)) }

// wholePlans is mostParts for fitting a fleet, where room anywhere may be needed.
func wholePlans(p search.Plan) int {
	const mostCustomers = 1200
	return min(1+p.Size()/mostCustomers, mostParts(p))
}

// mostParts returns into how many parts a plan can be cut before they get too small to improve.
func mostParts(p search.Plan) int {
	const fewestRoutes = 4
	fewestCustomers := int(search.Tune("fewest", 125))
	return max(min(p.Size()/fewestCustomers, len(p.Routes)/fewestRoutes), 1)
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
		wanted := threads * max(r.partsToCache()/threads, 1)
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
	iterations = r.Allow(min(iterations, max(r.Expected()/fewestEpochs, fewestIterations*len(jobs))))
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
	temperature := int64(min(rules.temperature*r.leg, 1<<48))
	job := anneal.Job{
		Part: part, Seed: r.Rand.Uint64(), Width: c.width, Hot: temperature, Cold: temperature, Hard: r.Steep,
		Collect: r.pool != nil, Scatter: rules.scatter,
	}
	if job.Soft = r.Weights(rules.soft); rules.overloaded > 0 {
		r.softenCapacity(c, &job)
	}
	for rule, weight := range job.Soft.Of {
		if weight > 0 {
			job.Hard.Of[rule] = 0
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
	if r.Optional {
		c.plan = r.dropUnprofitable(c.plan)
	}
	r.Offer(c.best)
	if rules.overloaded > 0 {
		r.adaptWeights(c, rules.overloaded, rules.weightStep)
	}
	if search.Tune("log", 0) > 1 {
		println(int(100*r.Done()), int(100*rules.temperature), int(100*rules.overloaded), c.plan.Cost, c.plan.Penalty > 0, c.best.Penalty > 0, r.Best.Cost, len(c.plan.Routes))
	}
}

const firstWidth = 16

// nextWidth makes rounds as wide as they can be while few of their lanes conflict:
// narrow when it is hot or routes are few, and wide when it is cold.
func nextWidth(width, made, lanes int) int {
	if float64(made) < search.Tune("useful", 0.8)*float64(lanes) {
		return max(width*3/4, firstWidth/2)
	}
	return min(width*4/3, anneal.MostLanes)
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
