package solve

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/internal/knob"
	"github.com/tensorvrp/tensorvrp/tga"
)

var (
	kT0, kT1                    = knob.F("T0", 2), knob.F("T1", 0.05)
	kPart, kMinPart, kMinRoutes = int(knob.F("PART", 1000)), int(knob.F("MINPART", 70)), int(knob.F("MINROUTES", 4))
	kRound                      = int(knob.F("ROUND", 20))
	kChains, kCull              = int(knob.F("CHAINS", 1)), knob.F("CULL", 0.7)
	kDebug                      = knob.F("DEBUG", 0) > 0
	kDescents                   = knob.F("DESC", 0)
)

// chain is one course of annealing.
type chain struct {
	plan
	weights weights
	// best is the best plan of its last round.
	best plan
	// score is a moving average of its penalised cost.
	score float64
	// lost counts the rounds since it was last feasible.
	lost int
}

// anneal cools chains from a start until the budget is spent. In each round it
// cuts every chain into parts with no route in common, which workers improve
// side by side, so that their work adds up.
func (s *search) anneal(ctx context.Context, start plan) error {
	hot, cold := kT0*s.leg, kT1*s.leg
	fewest := s.fewestChains(start)
	keepRoutes := s.vehiclesDominate(start) && len(s.fleet) == 1 && start.feasible() && knob.F("KEEP", 1) > 0
	if keepRoutes {
		s.fleet = []int{len(start.routes)}
	}
	most := max(fewest, kChains)
	chains := slices.Repeat([]chain{{plan: start, weights: s.natural.times(firstWeight), score: start.cost}}, most)
	from := s.done()
	shown, descents := 0.0, 1.0
	for !s.spent(ctx) {
		share := (s.done() - from) / (1 - from)
		if err := s.round(ctx, chains, climate{temperature: between(hot, cold, share), effort: kRound, keepRoutes: keepRoutes}); err != nil {
			return err
		}
		for i := range chains {
			s.review(&chains[i])
		}
		if kDebug && share >= shown {
			shown += 0.1
			fmt.Fprintf(os.Stderr, "%.2f T %.3f cost %.1f viol %.1f routes %d best %.1f w %.3g %.3g leg %.2f\n", share, between(hot, cold, share)/s.leg, chains[0].cost, chains[0].violation, len(chains[0].routes), s.best.cost, chains[0].weights[0]/s.natural[0], chains[0].weights[1]/s.natural[1], s.leg)
		}
		if share*kDescents >= descents {
			descents++
			p, err := s.descend(ctx, chains[0].plan)
			if err != nil {
				return err
			}
			chains[0].plan = p
		}
		const firstCull = 0.25
		if keep := max(int(between(float64(most)+0.99, 1.99, min(max(share-firstCull, 0)/(kCull-firstCull), 1))), fewest); keep < len(chains) {
			slices.SortStableFunc(chains, func(a, b chain) int { return cmp.Compare(a.score, b.score) })
			chains = chains[:keep]
		}
		s.report()
	}
	return nil
}

// fewestChains returns how many chains it takes to keep every worker busy.
func (s *search) fewestChains(p plan) int { return max(s.threads/s.mostParts(p), 1) }

// mostParts returns into how many parts a plan can be cut before they get too small to improve.
func (s *search) mostParts(p plan) int {
	return max(min(s.customers/kMinPart, len(p.routes)/kMinRoutes), 1)
}

// round anneals every chain for a while at one temperature.
func (s *search) round(ctx context.Context, chains []chain, climate climate) error {
	var tasks []task
	counts := make([]int, len(chains))
	for i, c := range chains {
		workers := s.threads / gcd(s.threads, len(chains))
		counts[i] = min(workers*max(s.customers/(workers*kPart), 1), s.mostParts(c.plan))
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

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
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

// review updates what is known of a chain after a round.
func (s *search) review(c *chain) {
	if c.lost++; c.best.feasible() || !s.best.feasible() {
		c.lost = 0
	}
	if c.best.feasible() {
		c.score += float64((c.best.cost - c.score) / 4)
	}
	// With a tight fleet, a chain may never find its way back.
	const patience = 20
	if c.lost > patience {
		c.plan, c.lost = s.best, 0
	}
}
