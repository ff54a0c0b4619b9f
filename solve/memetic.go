package solve

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// memetic is the state of the paper's Algorithm 1.
type memetic struct {
	*search
	population population
	crossover  arix
	// weights are the adaptive penalties, which carry over from child to child.
	weights weights
}

// evolve runs the memetic algorithm, from the best plan and as many more as the population needs.
func (s *search) evolve(ctx context.Context) error {
	m := memetic{search: s, population: population{size: s.populationSize()}, crossover: newARIX(), weights: s.natural}
	if err := m.populate(ctx); err != nil {
		return unlessEnded(ctx, err)
	}
	for idle := 0; !s.spent(ctx); idle++ {
		if s.stagnant = s.opts.Stagnation > 0 && idle >= s.opts.Stagnation; s.stagnant {
			break
		}
		before := s.best.grade
		if err := m.generation(ctx); err != nil {
			return unlessEnded(ctx, err)
		}
		s.iterations++
		if s.best.beats(before) {
			idle = -1
		}
		s.report()
	}
	return nil
}

// populationSize follows the paper: 40 where capacity is the only limit, and 10 with time windows.
func (s *search) populationSize() int {
	size := 40
	if slices.ContainsFunc(s.inst.Nodes, func(n vrp.Node) bool { return n.Window != nil }) || s.customers > 2000 {
		size = 10
	}
	return cmp.Or(s.opts.Population, size)
}

// populate improves the best plan, and others made by randomised cheapest insertion.
func (m *memetic) populate(ctx context.Context) error {
	start, d := m.best, m.drafts[0]
	for range m.population.size {
		if err := m.ev.Load(start.solution()); err != nil {
			return err
		}
		member, err := m.feasibleInfeasibleSearch(ctx)
		if err != nil {
			return err
		}
		m.population.add(member, len(m.inst.Nodes))
		m.report()
		// One customer placed at random keeps Construct from using savings, which have no randomness.
		if err := errors.Join(d.Load(vrp.Solution{}), d.SetPenalties(feasibleOnly)); err != nil {
			return err
		}
		if _, err := d.Insert(m.inst.FirstCustomer() + m.rng.IntN(m.customers)); err != nil {
			return err
		}
		d.Construct(ctx)
		if start, err = m.complete(ctx, d.Part()); err != nil {
			return err
		}
	}
	return nil
}

func (m *memetic) generation(ctx context.Context) error {
	parents, rule := m.crossover.choose(m.rng, m.population.members)
	routes := m.crossover.inherit(parents, m.fleet, len(m.inst.Nodes))
	if err := m.repair(ctx, routes, rule); err != nil {
		return err
	}
	child, err := m.feasibleInfeasibleSearch(ctx)
	if err != nil {
		return err
	}
	m.crossover.learn(m.rng, parents[0].plan, child)
	m.population.add(child, len(m.inst.Nodes))
	return nil
}

// feasibleInfeasibleSearch is the paper's Algorithm 2, on the evaluator's
// solution. It offers and returns the best plan that it has seen.
func (m *memetic) feasibleInfeasibleSearch(ctx context.Context) (plan, error) {
	best := m.ev.Solution()
	failure := m.wander(ctx, func() { best = m.ev.Solution() })
	p, err := m.offerSolution(best)
	if err != nil {
		return p, err
	}
	return p, failure
}

// wander applies the best move of each operator in random order, adapting the
// penalties after each, and calls improved at every new best.
func (m *memetic) wander(ctx context.Context, improved func()) error {
	const patience = 500
	operators := m.ev.Standard().Members()
	status := m.ev.Status()
	best := grade{m.natural.price(status.Excess), status.Cost}
	for idle, moved := 0, true; moved; {
		moved = false
		m.rng.Shuffle(len(operators), func(i, j int) { operators[i], operators[j] = operators[j], operators[i] })
		for _, operator := range operators {
			if idle++; idle > patience || ctx.Err() != nil {
				return ctx.Err()
			}
			applied, err := m.step(operator)
			if err != nil {
				return err
			}
			if applied {
				moved, status = true, m.ev.Status()
			}
			if now := (grade{m.natural.price(status.Excess), status.Cost}); now.beats(best) {
				best, idle = now, 0
				improved()
			}
			m.adaptWeights(status)
		}
	}
	return nil
}

func (m *memetic) step(operator tga.Operator) (applied bool, err error) {
	if err := m.ev.SetPenalties(m.weights.penalties()); err != nil {
		return false, err
	}
	move, err := m.ev.Best(operator)
	if err != nil || !move.Improves() {
		return false, err
	}
	return true, m.ev.Apply(move)
}

// adaptWeights halves a weight while its limit holds and doubles it while it
// does not, within the paper's range, taken relative to the natural penalties.
func (m *memetic) adaptWeights(status tga.Status) {
	const least, most = 0.1, 10_000
	for kind, amount := range amounts(status.Excess) {
		factor := 0.5
		if amount > 0 {
			factor = 2
		}
		m.weights[kind] = min(max(m.weights[kind]*factor, least*m.natural[kind]), most*m.natural[kind])
	}
}
