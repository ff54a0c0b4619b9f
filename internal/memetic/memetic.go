// Package memetic is the memetic algorithm of Lei, Hao and Wu, built on the
// public API of package tga.
//
// A generation is a batch of children. Each inherits routes from several
// parents (arix.go), is repaired (repair.go), and is improved by feasible and
// infeasible search (search.go). It then competes with its dominant parent
// (population.go). A child differs from that parent in one region of a few
// routes (region.go), so its cost does not grow with the instance.
package memetic

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
)

// Config holds what the algorithm needs beyond its budget.
type Config struct {
	// Population is the paper's μ. Zero picks one that suits the budget.
	Population int
	// Stagnation ends the search after so many generations with no new best. Zero means never.
	Stagnation int
}

// memetic is the state of the paper's Algorithm 1.
type memetic struct {
	*search.State
	Config
	// near lists the nearest customers of each.
	near [][]int32
	// leg is the cost of a typical leg, which sets the scale of temperatures.
	leg float64

	population population
	// parents picks how many parents a child has, and repairs how it is repaired.
	parents, repairs bandit
	penalties        penalties

	batch *tga.Batch
	// children has an entry for each member of the batch.
	children []child
	breeders []*breeder // one for each worker
	bred     int        // children so far
}

// Result says how a search ended.
type Result struct {
	Stagnant bool
	// Backend is where children were improved.
	Backend tga.Backend
}

// Run evolves a population from the best plan of s, counting generations as its
// iterations, until the budget is spent or ctx ends, which is no error.
func Run(ctx context.Context, s *search.State, ev *tga.Evaluator, config Config) (Result, error) {
	m := memetic{State: s, Config: config}
	defer func() { _ = m.batch.Close() }() // the routes are safe whatever becomes of the device
	err := m.open(ctx, ev)
	if err == nil {
		err = m.populate(ctx)
	}
	var res Result
	if err == nil {
		res.Stagnant, err = m.evolve(ctx)
	}
	if res.Backend = ev.Backend(); m.batch != nil {
		res.Backend = m.batch.Backend()
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil
	}
	return res, err
}

func (m *memetic) open(ctx context.Context, ev *tga.Evaluator) (err error) {
	const neighbors = 20
	if m.near, err = m.Nearest(ctx, neighbors, m.Threads); err != nil {
		return err
	}
	draft, err := ev.NewDraft(ctx)
	if err != nil {
		return err
	}
	m.population.size = cmp.Or(m.Population, m.populationSize())
	m.children = make([]child, m.batchSize())
	for i := range m.children {
		m.children[i].rng = search.NewRand(m.Rand.Uint64())
	}
	for range min(m.Threads, len(m.children)) {
		m.breeders = append(m.breeders, newBreeder(m, draft.Fork()))
	}
	m.parents, m.repairs, m.penalties = newBandit(mostParents), newBandit(m.repairCount()), newPenalties(m.Grader)
	m.batch, err = ev.NewBatch(len(m.children))
	return err
}

// batchSize gives every thread a few children, as far as memory allows.
func (m *memetic) batchSize() int {
	const least, perThread, mostNodes = 8, 4, 1 << 21
	return max(min(max(least, perThread*m.Threads, m.Population), mostNodes/int(m.Nodes)), 1)
}

// expectedChildren is how many the budget allows, by a guess if it is one of time.
func (m *memetic) expectedChildren() float64 {
	const perThreadSecond, stagnations = 1000, 20
	switch {
	case m.Limit > 0:
		return float64(m.Limit) * float64(m.batchSize())
	case !m.Deadline.IsZero():
		return m.Deadline.Sub(m.Began).Seconds() * perThreadSecond * float64(m.Threads)
	}
	return stagnations * float64(m.Stagnation) * float64(m.batchSize())
}

// populationSize gives each member enough children to come close to its best.
func (m *memetic) populationSize() int {
	const most = 40
	return int(min(max(math.Sqrt(2*m.expectedChildren()/float64(m.Customers())), 1), most))
}

// progress is the share of the budget that is spent.
func (m *memetic) progress() float64 {
	if m.Limit == 0 && m.Deadline.IsZero() {
		return min(float64(m.Iterations*len(m.children))/m.expectedChildren(), 1)
	}
	return m.Done()
}

func (m *memetic) evolve(ctx context.Context) (stagnant bool, err error) {
	for idle := 0; !m.Reached(ctx, 1); idle++ {
		if m.Stagnation > 0 && idle >= m.Stagnation {
			return true, nil
		}
		before := m.Best.Grade
		if err := m.generation(ctx); err != nil {
			return false, err
		}
		if m.Iterations++; m.Best.Beats(before) {
			idle = -1
		}
		m.Report()
	}
	return false, nil
}

// generation fills the batch with children, improves them all at once, and lets them compete with their parents.
func (m *memetic) generation(ctx context.Context) error {
	// Temperatures are in typical legs. The last of the budget goes to the best member alone.
	const hot, cold, shrunk = 0.15, 0.01, 0.8
	progress := m.progress()
	m.population.shrink(progress / shrunk)
	temperature := m.leg * search.Between(hot, cold, progress)
	for i := range m.children {
		if c := &m.children[i]; c.retries == 0 {
			m.choose(c, temperature)
		}
	}
	err := m.forEachChild(func(b *breeder, i int) error {
		c, ev := &m.children[i], m.batch.Member(i)
		if c.retries > 0 {
			return ev.SetPenalties(m.penalties.raised(c.retries))
		}
		return b.breed(ctx, c, ev)
	})
	if err != nil {
		return err
	}
	if _, err = m.batch.Descend(ctx, m.descent()); err != nil {
		return err
	}
	search.InParallel(len(m.breeders), len(m.children), func(worker, i int) {
		m.breeders[worker].grade(&m.children[i], m.batch.Member(i).Solution())
	})
	for i := range m.children {
		m.conclude(&m.children[i])
	}
	return nil
}

func (m *memetic) forEachChild(work func(b *breeder, child int) error) error {
	errs := make([]error, len(m.children))
	search.InParallel(len(m.breeders), len(m.children), func(worker, i int) {
		errs[i] = work(m.breeders[worker], i)
	})
	return cmp.Or(errs...)
}

// child is a new plan for a region of its dominant parent.
type child struct {
	rng *rand.Rand
	// parents has the dominant one first.
	parents []*member
	repair  repair
	// threshold is how much dearer than its region the child may be, and still replace it.
	threshold int64

	// region is the part of the dominant parent that plan would replace.
	region, plan search.Plan
	excess       exact.Excess // of plan
	tabu         []int        // in its member of the batch
	// retries counts the descents after which it was still infeasible.
	retries int
}

// choose draws a child's parents, its repair and its threshold. Members take turns to be dominant.
func (m *memetic) choose(c *child, temperature float64) {
	members := m.population.members
	dominant := m.bred % len(members)
	m.bred++
	c.parents = append(c.parents[:0], members[dominant])
	count := m.parents.pull(min(len(members), mostParents))
	for _, other := range m.Rand.Perm(len(members) - 1)[:count] {
		c.parents = append(c.parents, members[(dominant+1+other)%len(members)])
	}
	c.repair = repair(m.repairs.pull(m.repairCount()))
	c.threshold = int64(-temperature * search.Log(1-m.Rand.Float64()))
}
