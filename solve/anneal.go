package solve

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/tga"
)

// chain is one course of annealing.
type chain struct {
	plan
	weights weights
	// best is the best plan of its last round.
	best plan
	// lost counts the rounds since it was last feasible.
	lost int
}

// anneal improves a plan until the budget is spent.
func (s *search) anneal(ctx context.Context, start plan) error {
	effort := float64(s.expectedIterations()) * (1 - s.done()) / float64(s.customers)
	if s.worthRecombining(start, effort) {
		s.pool = &pool{}
	}
	keepRoutes := start.feasible() && s.vehiclesDominate(start)
	if keepRoutes && len(s.fleet) == 1 {
		// A vehicle that heat brings back would be hard to save again.
		s.fleet = []int{max(len(start.routes), len(s.best.routes))}
	}
	chains := slices.Repeat([]chain{{plan: start, weights: s.natural.times(steep)}}, s.fewestChains(start))
	// Temperatures are in typical legs. Long routes need more heat to change
	// their course, and a brief search cannot rebuild what much heat would melt.
	length := float64(s.customers) / float64(len(start.routes))
	rules := climate{temperature: min(max(effort/60, 0.1), 3*math.Sqrt(max(length/16, 1))), effort: 20, keepRoutes: keepRoutes}
	return s.course(ctx, chains, rules)
}

// course cools the chains and descends. It then recombines routes if there is a pool, or else anneals in the cold.
func (s *search) course(ctx context.Context, chains []chain, rules climate) error {
	cold, share := 0.05, 0.97
	if s.pool != nil {
		// With windows, savings leave short routes that the first stretch may join into long ones.
		const handover = 0.12
		warm := between(rules.temperature, handover, 0.1)
		if err := s.cool(ctx, chains, rules, warm, s.ahead(0.05)); err != nil {
			return err
		}
		if rules.temperature = warm; s.hasShortRoutes(chains[0].plan) {
			cold, share = handover, 0.47
		} else {
			s.pool = nil
		}
	}
	if err := s.cool(ctx, chains, rules, cold, s.ahead(share)); err != nil {
		return err
	}
	polished, err := s.descend(ctx, s.best)
	if err != nil {
		return err
	}
	if s.pool != nil && polished.feasible() {
		return s.recombine(ctx, chains[0].weights, rules.keepRoutes)
	}
	rules.temperature = cold / 2
	return s.cool(ctx, slices.Repeat([]chain{{plan: polished, weights: chains[0].weights}}, len(chains)), rules, cold/10, 1)
}

// cool takes chains from the temperature of the rules down to cold, until the given share of the budget is spent.
func (s *search) cool(ctx context.Context, chains []chain, rules climate, cold, until float64) error {
	hot, from := rules.temperature, s.done()
	for now := from; now < until && !s.spent(ctx); now = s.done() {
		rules.temperature = between(hot, cold, (now-from)/(until-from))
		if err := s.round(ctx, chains, rules); err != nil {
			return err
		}
		for i := range chains {
			s.rescue(&chains[i])
		}
		if err := s.quench(ctx, chains); err != nil {
			return err
		}
		s.report()
	}
	return nil
}

// fewestChains returns how many chains it takes to keep every worker busy.
func (s *search) fewestChains(p plan) int { return max(s.threads/s.mostParts(p), 1) }

// mostParts returns into how many parts a plan can be cut before they get too small to improve.
func (s *search) mostParts(p plan) int {
	const fewestCustomers, fewestRoutes = 125, 4
	return max(min(s.customers/fewestCustomers, len(p.routes)/fewestRoutes), 1)
}

// round anneals every chain for a while at one temperature. It cuts each into
// parts with no route in common, which workers improve side by side, so that
// their work adds up.
func (s *search) round(ctx context.Context, chains []chain, climate climate) error {
	const cachedCustomers = 1000 // a larger part outgrows the cache
	var tasks []task
	workers := max(s.threads/len(chains), 1)
	counts := make([]int, len(chains))
	for i, c := range chains {
		counts[i] = min(workers*max(s.customers/(workers*cachedCustomers), 1), s.mostParts(c.plan))
		for _, part := range s.split(c.routes, counts[i]) {
			tasks = append(tasks, task{part: part, weights: c.weights, climate: climate, seed: s.rng.Uint64()})
		}
	}
	iterations := min(climate.effort*max(s.customers, 200)*len(chains), max(s.expectedIterations()/100, period*len(tasks)))
	// When only the clock steers, nobody waits for the slowest.
	var finished atomic.Bool
	hurry := s.limit == 0 && len(tasks) <= s.threads
	err := s.inParallel(len(tasks), func(d *tga.Draft, i int) error {
		defer finished.Store(hurry)
		if s.pool != nil {
			tasks[i].found = &pool{known: s.pool}
		}
		tasks[i].iterations = s.stint(iterations, i, len(tasks))
		return s.annealPart(d, &tasks[i], func() bool { return finished.Load() || s.late(ctx) })
	})
	if err != nil {
		return err
	}
	for i, count := range counts {
		s.gather(&chains[i], tasks[:count])
		tasks = tasks[count:]
	}
	return nil
}

// gather puts a chain together from its parts.
func (s *search) gather(c *chain, tasks []task) {
	var last, best plan
	var logs weights
	for i := range tasks {
		t := &tasks[i]
		last.add(t.last)
		best.add(t.best)
		s.iterations += t.iterations
		if s.pool != nil {
			s.pool.absorb(t.found)
		}
		for kind, weight := range t.weights {
			logs[kind] += float64(log(weight) / float64(len(tasks)))
		}
	}
	for kind := range logs {
		c.weights[kind] = exp(logs[kind])
	}
	s.offer(best)
	c.plan, c.best = last, best
}

// rescue restarts a chain from the best plan if it has long been infeasible:
// with a tight fleet it may never find its way back.
func (s *search) rescue(c *chain) {
	const patience = 20
	if c.lost++; c.best.feasible() || !s.best.feasible() {
		c.lost = 0
	}
	if c.lost > patience {
		c.plan, c.lost = s.best, 0
	}
}
