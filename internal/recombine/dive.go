package recombine

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// How a dive anneals. Temperatures are in typical legs, and fall by diveCooling.
const (
	diveEffort                         = 80 // iterations for each customer, at each depth
	diveTemperature, polishTemperature = 0.5, 0.12
	diveCooling                        = 4.0
)

// dive rebuilds a part. It fixes the few routes that the relaxation is surest
// of, anneals the rest to find routes that suit them, and repeats.
type dive struct {
	relaxation
	grader *search.Grader
	leg    float64
	part   search.Part
	rng    *rand.Rand
	over   func() bool

	allowance, made int // iterations
	rootPrices      []float64
	known, found    *Pool
	best            search.Plan
}

func (d *dive) run(worker *anneal.Worker) {
	d.best = d.grader.Grade(d.part.Routes, nil)
	d.start()
	fleet := d.part.Vehicles(d.part.Spare)
	var fixed search.Plan
	passes := 8
	const fewest = 15
	// The first depth runs even on a small part, so that every dive spends iterations.
	for first := true; (first || len(d.customers) > fewest) && d.made < d.allowance && !d.over(); first, passes = false, 2 {
		rounded := d.round(passes, float64(d.best.Cost-fixed.Cost), fixed.Spare(fleet))
		if first {
			d.rootPrices = slices.Clone(d.prices)
		}
		sure := min(max(len(rounded)/4, 2), max(len(rounded)-1, 0))
		if sure == 0 && !first {
			break
		}
		fixed.Add(d.grader.Grade(rounded[:sure], nil))
		rest := search.Part{Plan: d.leave(rounded, sure)}
		rest.Spare = rest.Plan.Spare(fixed.Spare(fleet))
		whole := d.anneal(worker, rest, diveTemperature)
		if whole.Add(fixed); whole.Beats(d.best.Grade) {
			d.best = whole
		}
	}
	// The fixed routes may yet gain from a trade with the others.
	d.best = d.anneal(worker, search.Part{Plan: d.best, Spare: d.best.Spare(fleet)}, polishTemperature)
}

// start sets up the relaxation with the pool's routes that lie within the part.
func (d *dive) start() {
	outside := slices.Repeat([]bool{true}, len(d.prices))
	for _, route := range d.part.Routes {
		for _, customer := range route.Visits {
			d.customers, outside[customer] = append(d.customers, customer), false
		}
	}
	for _, c := range d.known.columns {
		if !touches(c.Visits, outside) {
			d.columns = append(d.columns, c)
		}
	}
	if d.prices[d.customers[0]] == 0 {
		d.guessPrices()
	}
	d.rootPrices = d.prices
}

// round solves the relaxation, and returns its most chosen routes that share no customer, the surest first.
func (d *dive) round(passes int, scale float64, spare []int) (rounded []search.Route) {
	const least, noise = 0.05, 0.3
	core, chosen := d.solve(passes, scale, d.over)
	var order []int
	for j := range chosen {
		if chosen[j] > least {
			chosen[j] *= 1 + float64(noise*d.rng.Float64())
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(chosen[b], chosen[a]) })
	taken := make([]bool, len(d.prices))
	for _, j := range order {
		if c := core[j]; spare[c.Type] > 0 && !touches(c.Visits, taken) {
			rounded = append(rounded, c.Route)
			spare[c.Type]--
			mark(taken, c.Route)
		}
	}
	return rounded
}

// leave takes the first so many routes out of the relaxation, and returns the others with whoever is in none.
func (d *dive) leave(rounded []search.Route, count int) search.Plan {
	taken := make([]bool, len(d.prices))
	mark(taken, rounded[:count]...)
	d.drop(taken)
	mark(taken, rounded[count:]...)
	unserved := slices.DeleteFunc(slices.Clone(d.customers), func(customer int32) bool { return taken[customer] })
	return search.Plan{Routes: rounded[count:], Unserved: unserved}
}

// anneal cools a part quickly from a temperature in legs, and adds the routes that it meets.
func (d *dive) anneal(worker *anneal.Worker, part search.Part, hot float64) search.Plan {
	result := worker.Run(anneal.Job{
		Part: part, Seed: d.rng.Uint64(), Iterations: min(diveEffort*part.Size(), d.allowance-d.made),
		Hot: int64(hot * d.leg), Cold: int64(hot * d.leg / diveCooling), Hard: d.grader.Steep, Collect: true,
	}, d.over)
	d.made += result.Iterations
	known := len(d.found.columns)
	d.found.Collect(d.grader, result.Met)
	d.columns = append(d.columns, d.found.columns[known:]...)
	return result.Best
}

func touches(customers []int32, set []bool) bool {
	return slices.ContainsFunc(customers, func(customer int32) bool { return set[customer] })
}

func mark(set []bool, routes ...search.Route) {
	for _, route := range routes {
		for _, customer := range route.Visits {
			set[customer] = true
		}
	}
}
