package tensor

import (
	"cmp"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// history lets a cache outlast a change of weights.
//
// A move scores its change in cost, plus the price of the excess that it makes, less the price of
// the excess that was there. Routes whose own excess has a new price count as changed. On all
// others, no move scores less than it did at lower prices. So a task's result stands if it was found
// at prices no higher than today's, unless its best move makes an excess whose price has changed.
//
// Below the prices at which it was evaluated, nothing is known of a task: a move that was
// passed over for its penalty may save any distance.
type history struct {
	// weights are those of the last step.
	weights exact.Weights
	prices  prices
	// evaluatedAt holds the prices at which each route last had all its tasks evaluated.
	evaluatedAt []prices
	// reweighed says that the prices have changed since the cache was filled. From then on, redone
	// lists in order the tasks that have been evaluated without their routes, at prices that may be higher.
	reweighed bool
	redone    []task
	// falls counts the steps in a row at which a price has fallen.
	falls int
}

// prices are weights as they act on scores: zero for a rule that cannot be broken, and the most for one that may not.
type prices [exact.Rules]int64

func pricesOf(p *exact.Problem, weights exact.Weights) (of prices) {
	for rule := range exact.Rules {
		switch {
		case !p.Binds(rule):
		case weights.Strict:
			of[rule] = math.MaxInt64
		default:
			of[rule] = weights.Of[rule]
		}
	}
	return of
}

// agreeOn reports whether each rule that an excess breaks has the same price in both.
func (p *prices) agreeOn(excess exact.Excess, other *prices) bool {
	for rule := range p {
		if excess[rule] != 0 && p[rule] != other[rule] {
			return false
		}
	}
	return true
}

func (p *prices) anyBelow(other *prices) bool {
	for rule := range p {
		if p[rule] < other[rule] {
			return true
		}
	}
	return false
}

// task names a row by its cut and, twice, its route; or a pair of routes, the lower first.
type task struct {
	owner  int32
	routes [2]int32
}

// starOwner is the owner of a pair's SWAP* moves, as NoOwner is of its others.
const starOwner = NoOwner - 1

func (t task) compare(other task) int {
	return cmp.Or(cmp.Compare(t.owner, other.owner), slices.Compare(t.routes[:], other.routes[:]))
}

func (e *entry) task(s *State) task {
	if e.Owner != NoOwner {
		route := s.CutOf[e.Owner].Route
		return task{e.Owner, [2]int32{route, route}}
	}
	t := task{NoOwner, [2]int32{min(e.routes[0], e.routes[1]), max(e.routes[0], e.routes[1])}}
	if op, _, _ := e.Key.Unpack(); op == SwapStarOperator {
		t.owner = starOwner
	}
	return t
}

func (t task) addTo(job *Job) {
	switch t.owner {
	case NoOwner:
		job.Pairs = append(job.Pairs, t.routes)
	case starOwner:
		job.Stars = append(job.Stars, t.routes, [2]int32{t.routes[1], t.routes[0]})
	default:
		job.Rows.Add(t.owner)
	}
}

// reweigh takes in the state's weights, and returns the prices before. Routes that were evaluated at higher ones count as changed.
func (c *cache) reweigh(s *State) (before prices) {
	before = c.prices
	if c.weights != s.Weights {
		c.weights, c.prices = s.Weights, pricesOf(s.Problem, s.Weights)
	}
	if c.falls++; !c.prices.anyBelow(&before) {
		c.falls = 0
	}
	for r := 0; c.filled && c.falls > 0 && r < len(c.evaluatedAt); r++ {
		if c.prices.anyBelow(&c.evaluatedAt[r]) {
			c.changed.Add(int32(r))
		}
	}
	return before
}

// sinking reports that prices keep falling, so that whatever is cached now is likely to be lost at the next step.
func (h *history) sinking() bool { return h.falls > 4 }

// dropRepriced queues the tasks on unchanged routes whose results may not stand at the new prices, and removes their entries.
func (c *cache) dropRepriced(job *Job, before *prices) {
	s := job.State
	var doubtful []task
	if c.prices.anyBelow(before) {
		doubtful = slices.Clone(c.redone)
	}
	for i := range c.entries {
		if e := &c.entries[i]; !c.prices.agreeOn(s.excessAfter(e.Key), before) {
			doubtful = append(doubtful, e.task(s))
		}
	}
	doubtful = sortedTasks(doubtful)
	c.entries = slices.DeleteFunc(c.entries, func(e entry) bool {
		_, found := slices.BinarySearchFunc(doubtful, e.task(s), task.compare)
		return found
	})
	for _, t := range doubtful {
		t.addTo(job)
	}
	c.redone = sortedTasks(append(c.redone, doubtful...))
}

func sortedTasks(tasks []task) []task {
	slices.SortFunc(tasks, task.compare)
	return slices.Compact(tasks)
}

// excessAfter returns the excess of the routes that a move would make.
func (s *State) excessAfter(key Key) (sum exact.Excess) {
	edits, count := s.Edits(key)
	for _, edit := range edits[:count] {
		_, excess := s.Problem.Judge(s.Routes[edit.Route].Type, edit.Visits)
		sum = sum.Plus(excess)
	}
	return sum
}

func (c *cache) noteRedone(t task) {
	if at, found := slices.BinarySearchFunc(c.redone, t, task.compare); !found && !c.changed.Has(t.routes[0]) {
		c.redone = slices.Insert(c.redone, at, t)
	}
}

// noteEvaluated records the prices for the changed ones among so many routes.
func (c *cache) noteEvaluated(routes int) {
	c.evaluatedAt = slices.Grow(c.evaluatedAt, max(routes-len(c.evaluatedAt), 0))[:routes]
	for _, r := range c.changed.Members {
		c.evaluatedAt[r] = c.prices
	}
}
