package search

import (
	"math/rand/v2"
	"sync"
	"sync/atomic"
)

// State is what one run of a solver has and has found. It belongs to one goroutine.
type State struct {
	*Grader
	Budget
	Threads int
	Rand    *rand.Rand
	// Report tells the caller how the search is going. It is cheap to call often.
	Report func()

	// Best is the best plan so far, and Complete the best that serves every required customer.
	Best, Complete       Plan
	hasBest, hasComplete bool
}

// NewRand returns the generator of a seed.
func NewRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed^0x9e3779b97f4a7c15)) }

// Offer keeps a plan of all customers if it is the best so far.
func (s *State) Offer(p Plan) {
	if !s.hasBest || p.Beats(s.Best.Grade) {
		s.Best, s.hasBest = p, true
	}
	if p.Loss == 0 && (!s.hasComplete || p.Beats(s.Complete.Grade)) {
		s.Complete, s.hasComplete = p, true
	}
}

// Answer returns the plan to give the caller: one that serves everyone, even if
// that breaks limits, unless the instance allows otherwise.
func (s *State) Answer() Plan {
	if s.Instance.AllowUnserved || !s.hasComplete {
		return s.Best
	}
	return s.Complete
}

// Expected returns the iteration limit, or a guess at what the time allows.
func (s *State) Expected() int {
	const perSecond = 300e3
	if s.Limit > 0 {
		return s.Limit
	}
	return int(min(s.Deadline.Sub(s.Began).Seconds()*perSecond*float64(s.Threads), 1e9))
}

// InParallel runs tasks on up to so many workers. Which worker takes which must not matter.
func InParallel(workers, tasks int, run func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			run(worker, task)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, tasks); worker++ {
		others.Add(1)
		go func() {
			defer others.Done()
			work(worker)
		}()
	}
	work(0)
	others.Wait()
}
