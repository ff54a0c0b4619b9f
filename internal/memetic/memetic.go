// Package memetic is the memetic algorithm of Lei, Hao and Wu, built on the
// public API of package tga.
package memetic

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Config sets up a search.
type Config struct {
	Seed uint64
	// Threads is the number of workers.
	Threads int
	// Population is the paper's μ. Zero picks one.
	Population int
	// Stagnation ends the search after so many generations with no new best. Zero means never.
	Stagnation int
	// Generations and Time are the caller's budget, zero where there is none. They
	// only size the search: Caller.Spent ends it.
	Generations int
	Time        time.Duration
}

// Caller is what a search needs of whoever runs it. It is called on the goroutine of Run.
type Caller interface {
	// Spent returns the share of the budget that is spent. The search ends at one.
	Spent() float64
	// CountGeneration is called after each generation.
	CountGeneration()
	// Offer hands over a solution that may be the best so far. Neither side may change it.
	Offer(vrp.Solution) error
}

// memetic is the state of the paper's Algorithm 1.
type memetic struct {
	ev         *tga.Evaluator
	inst       *vrp.Instance
	caller     Caller
	rng        *rand.Rand
	fleet      []int // vehicles by type
	population population
	crossover  arix
	best       grade
	// weights are the adaptive penalties, which carry over from child to child.
	natural, weights weights
}

// Run evolves a population from start until the budget is spent or ctx ends,
// which is no error, and reports whether stagnation ended it first. The
// evaluator must have its default penalties; Run changes them and its solution.
func Run(
	ctx context.Context, ev *tga.Evaluator, inst *vrp.Instance, start vrp.Solution, config Config, caller Caller,
) (stagnant bool, err error) {
	first := ev.Penalties()
	natural := weights{first.Overload, first.Lateness, first.Overtime, first.Overrun}.times(1.0 / steep)
	m := memetic{
		ev: ev, inst: inst, caller: caller, rng: newRand(config.Seed), crossover: newARIX(), natural: natural, weights: natural,
		population: population{size: cmp.Or(config.Population, populationSize(inst))}, best: grade{unlimited, unlimited},
	}
	for _, v := range inst.Fleet {
		m.fleet = append(m.fleet, cmp.Or(v.Count, inst.Customers()))
	}
	err = m.populate(ctx, start)
	for idle := 0; err == nil && ctx.Err() == nil && caller.Spent() < 1; idle++ {
		if config.Stagnation > 0 && idle >= config.Stagnation {
			return true, nil
		}
		before := m.best
		if err = m.generation(ctx); err == nil {
			caller.CountGeneration()
		}
		if m.best.beats(before) {
			idle = -1
		}
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return false, nil
	}
	return false, err
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed^0x9e3779b97f4a7c15)) }

// populationSize follows the paper: 40 where capacity is the only limit, and 10 with time windows.
func populationSize(inst *vrp.Instance) int {
	if slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.Window != nil }) || inst.Customers() > 2000 {
		return 10
	}
	return 40
}

// populate improves start, and other solutions made by randomised cheapest insertion.
func (m *memetic) populate(ctx context.Context, start vrp.Solution) error {
	d, err := m.ev.NewDraft(ctx)
	if err != nil {
		return err
	}
	d.Seed(m.rng.Uint64())
	for range m.population.size {
		if err := m.ev.Load(start); err != nil {
			return err
		}
		member, err := m.feasibleInfeasibleSearch(ctx)
		if err != nil {
			return err
		}
		m.population.add(member, len(m.inst.Nodes))
		// One customer placed at random keeps Construct from using savings, which have no randomness.
		if err := errors.Join(d.Load(vrp.Solution{}), d.SetPenalties(feasibleOnly)); err != nil {
			return err
		}
		if _, err := d.Insert(m.inst.FirstCustomer() + m.rng.IntN(m.inst.Customers())); err != nil {
			return err
		}
		d.Construct(ctx)
		if err := d.SetPenalties(m.natural.times(steep).penalties()); err != nil {
			return err
		}
		d.Construct(ctx)
		start = d.Solution()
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
	best := m.current()
	failure := m.wander(ctx, func() { best = m.current() })
	if best.beats(m.best) {
		m.best = best.grade
		failure = cmp.Or(m.caller.Offer(vrp.Solution{Routes: best.routes}), failure)
	}
	return best, failure
}

func (m *memetic) current() plan {
	status := m.ev.Status()
	return plan{grade{m.natural.price(status.Excess), status.Cost}, m.ev.Solution().Routes}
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
