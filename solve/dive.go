package solve

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// How a dive anneals. Temperatures are in typical legs, and fall by diveCooling.
const (
	diveEffort                         = 80 // iterations for each customer, in each round
	diveTemperature, polishTemperature = 0.6, 0.15
	diveCooling                        = 4
)

// recombine dives into parts of the best plan until the budget is spent.
// Short routes are like puzzle pieces: annealing comes across most of the good
// ones, but seldom all at once, and a linear program sees which belong together.
func (s *search) recombine(ctx context.Context, w weights, keepRoutes bool) error {
	prices := make([]float64, len(s.inst.Nodes))
	for !s.spent(ctx) {
		parts := s.split(s.best.routes, s.diveParts())
		dives := make([]dive, len(parts)*max(s.threads/len(parts), 1))
		for i := range dives {
			dives[i] = dive{
				search: s, part: parts[i%len(parts)], weights: w, keepRoutes: keepRoutes, rng: newRand(s.rng.Uint64()),
				allowance: s.stint(1<<30, i, len(dives)), found: pool{known: s.pool},
				relaxation: relaxation{prices: slices.Clone(prices)},
			}
		}
		if err := s.inParallel(len(dives), func(d *tga.Draft, i int) error { return dives[i].run(ctx, d) }); err != nil {
			return err
		}
		bests := make([]plan, len(parts))
		for i := range dives {
			v := &dives[i]
			if best := &bests[i%len(parts)]; i < len(parts) || v.best.beats(best.grade) {
				*best = v.best
			}
			for _, route := range v.part.Routes {
				for _, customer := range route.Visits {
					prices[customer] = v.rootPrices[customer]
				}
			}
			s.iterations += v.made
			s.pool.absorb(&v.found)
		}
		var whole plan
		for _, best := range bests {
			whole.add(best)
		}
		s.offer(whole)
		s.report()
	}
	return nil
}

// worthRecombining reports whether routes are short enough for a pool to hold
// most good ones, and the effort, in iterations for each customer, enough for a dive.
func (s *search) worthRecombining(p plan, effort float64) bool {
	const leastEffort, mostCustomers = 1000, 5000
	return s.hasShortRoutes(p) && effort >= leastEffort && s.customers <= mostCustomers && len(p.routes) > 3
}

func (s *search) hasShortRoutes(p plan) bool {
	const meanStops = 14
	return s.customers <= meanStops*len(p.routes)
}

func (s *search) diveParts() int {
	const fewestCustomers = 300
	parts := max(s.customers/fewestCustomers, 1)
	if parts > s.threads {
		parts -= parts % s.threads
	}
	return min(parts, len(s.best.routes))
}

// dive rebuilds a part. It fixes the few routes that the relaxation is surest
// of, anneals the rest to find routes that suit them, and repeats.
type dive struct {
	search *search
	relaxation
	part       tga.Part
	weights    weights
	keepRoutes bool
	rng        *rand.Rand

	allowance, made int // iterations
	rootPrices      []float64
	found           pool
	best            plan
}

func (v *dive) run(ctx context.Context, d *tga.Draft) error {
	s := v.search
	over := func() bool { return s.late(ctx) }
	if err := d.LoadPart(v.part); err != nil {
		return err
	}
	v.best = s.planOf(d)
	v.start()
	var fixed plan
	spare := vehiclesOf(v.part)
	passes := 8
	const fewest = 15
	// The first round runs even on a small part, so that every dive spends iterations.
	for first := true; (first || len(v.customers) > fewest) && v.made < v.allowance && !over(); first, passes = false, 2 {
		rounded := v.round(passes, v.best.cost-fixed.cost, spare, over)
		if first {
			v.rootPrices = slices.Clone(v.prices)
		}
		sure := min(max(len(rounded)/4, 2), max(len(rounded)-1, 0))
		if sure == 0 && !first {
			break
		}
		rest := v.fix(rounded, sure, &fixed, spare)
		whole, err := v.anneal(ctx, d, rest, diveTemperature)
		if err != nil {
			return err
		}
		if whole.add(fixed); whole.beats(v.best.grade) {
			v.best = whole
		}
	}
	// The fixed routes may yet gain from a trade with the others.
	spare = vehiclesOf(v.part)
	for _, route := range v.best.routes {
		spare[route.Type]--
	}
	polished, err := v.anneal(ctx, d, tga.Part{Routes: v.best.routes, Spare: spare}, polishTemperature)
	if err == nil && polished.beats(v.best.grade) {
		v.best = polished
	}
	return err
}

// start sets up the relaxation with the pool's routes that lie within the part.
func (v *dive) start() {
	outside := slices.Repeat([]bool{true}, len(v.prices))
	for _, route := range v.part.Routes {
		for _, customer := range route.Visits {
			v.customers, outside[customer] = append(v.customers, customer), false
		}
	}
	for _, c := range v.search.pool.columns {
		if !touches(c.Visits, outside) {
			v.columns = append(v.columns, c)
		}
	}
	if v.prices[v.customers[0]] == 0 {
		v.guessPrices()
	}
	v.rootPrices = v.prices
}

// round solves the relaxation, and returns its most chosen routes that share no customer, the surest first.
func (v *dive) round(passes int, scale float64, spare []int, over func() bool) []column {
	const least, noise = 0.05, 0.3
	core, chosen := v.solve(passes, scale, over)
	var order []int
	for j := range chosen {
		if chosen[j] > least {
			chosen[j] *= 1 + float64(noise*v.rng.Float64())
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(chosen[b], chosen[a]) })
	var rounded []column
	taken, spare := make([]bool, len(v.prices)), slices.Clone(spare)
	for _, j := range order {
		if c := core[j]; spare[c.Type] > 0 && !touches(c.Visits, taken) {
			rounded = append(rounded, c)
			spare[c.Type]--
			mark(taken, c.Visits)
		}
	}
	return rounded
}

// fix moves the first so many routes out of the problem, and returns what is left as a part.
func (v *dive) fix(rounded []column, count int, fixed *plan, spare []int) tga.Part {
	taken := make([]bool, len(v.prices))
	for _, c := range rounded[:count] {
		fixed.add(plan{grade{cost: c.cost}, []vrp.Route{c.Route}})
		spare[c.Type]--
		mark(taken, c.Visits)
	}
	v.drop(taken)
	rest := tga.Part{Spare: slices.Clone(spare)}
	for _, c := range rounded[count:] {
		rest.Routes = append(rest.Routes, c.Route)
		rest.Spare[c.Type]--
		mark(taken, c.Visits)
	}
	rest.Unserved = slices.DeleteFunc(slices.Clone(v.customers), func(customer int) bool { return taken[customer] })
	return rest
}

// anneal completes a part, cools it quickly from a temperature in legs, and adds the routes that it meets.
func (v *dive) anneal(ctx context.Context, d *tga.Draft, part tga.Part, hot float64) (plan, error) {
	s := v.search
	d.Seed(v.rng.Uint64())
	if err := s.serveAll(ctx, d, part); err != nil {
		return plan{}, err
	}
	t := task{
		part: d.Part(), weights: v.weights, seed: v.rng.Uint64(), found: &v.found,
		climate: climate{temperature: hot, cooling: diveCooling, keepRoutes: v.keepRoutes},
	}
	for _, route := range t.part.Routes {
		t.iterations += diveEffort * len(route.Visits)
	}
	t.iterations = min(t.iterations, v.allowance-v.made)
	known := len(v.found.columns)
	err := s.annealPart(d, &t, func() bool { return s.late(ctx) })
	v.made += t.iterations
	v.columns = append(v.columns, v.found.columns[known:]...)
	return t.best, err
}

func touches(customers []int, set []bool) bool {
	return slices.ContainsFunc(customers, func(customer int) bool { return set[customer] })
}

func mark(set []bool, customers []int) {
	for _, customer := range customers {
		set[customer] = true
	}
}

func vehiclesOf(part tga.Part) []int {
	fleet := slices.Clone(part.Spare)
	for _, route := range part.Routes {
		fleet[route.Type]++
	}
	return fleet
}
