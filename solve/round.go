package solve

import (
	"context"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/tga"
)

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
