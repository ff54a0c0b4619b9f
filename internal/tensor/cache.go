package tensor

import "slices"

// cache keeps the best move of each task from one step to the next, so that
// only what touches a changed route is evaluated again.
//
// It keeps the moves that score floor or less. Keeping the best of every task,
// however poor, would leave a back end no bound to prune with. When the cache
// runs dry, one full evaluation fills it again to a higher floor.
type cache struct {
	operators Operators
	// filled says that no move at or below floor is better than every entry,
	// except moves on changed routes.
	filled  bool
	floor   int64
	entries []entry
	changed Set // routes
	// last is the best score of the last step with these operators.
	last    int64
	hasLast bool

	history
}

type entry struct {
	Found
	routes [2]int32
}

func (c *cache) forget() {
	c.filled, c.hasLast = false, false
	c.empty()
	c.changed.Clear()
}

func (c *cache) empty() { c.entries, c.redone, c.reweighed = c.entries[:0], c.redone[:0], false }

// nextFloor takes in the losses up to twice the last, or the gains down to an
// eighth of the last or of the floor that has run dry.
func (s *State) nextFloor(limit int64) int64 {
	c := &s.cache
	switch {
	case !c.hasLast || c.sinking():
		return NoFloor
	case c.last >= 0:
		return min(2*min(c.last, AnyScore/2), limit)
	}
	const share = 8
	floor := c.last / share
	if c.filled && c.floor < 0 {
		floor = max(floor, c.floor/share)
	}
	// Bounds gain little from so shallow a floor, and it would cost another refill.
	if -floor < s.meanLegCost()/share {
		floor = Improving
	}
	return min(floor, limit)
}

func (s *State) meanLegCost() int64 {
	var cost, legs int64
	for r := range s.Routes {
		if route := &s.Routes[r]; len(route.Visits) > 0 {
			cost += route.Cost - s.Vehicle(int32(r)).Fixed
			legs += int64(len(route.Cuts))
		}
	}
	return cost / max(legs, 1)
}

// dropChanged removes the entries on changed routes. A row that loses its entry
// may have other moves left, so it is queued.
func (c *cache) dropChanged(job *Job) {
	stale := func(routes [2]int32) bool { return c.changed.Has(routes[0]) || c.changed.Has(routes[1]) }
	c.redone = slices.DeleteFunc(c.redone, func(t task) bool { return stale(t.routes) })
	c.entries = slices.DeleteFunc(c.entries, func(e entry) bool {
		if !stale(e.routes) {
			return false
		}
		if e.Owner != NoOwner && job.State.CutOf[e.Owner] != nil {
			if job.Rows.Add(e.Owner); c.reweighed {
				c.noteRedone(e.task(job.State))
			}
		}
		return true
	})
}

// absorb takes in what a job found, and returns the best move known. That is not sure
// to be the best within the limit if the job, being only for changes, has left the cache dry.
func (c *cache) absorb(job *Job, limit int64) (best Candidate, sure bool) {
	cuts := job.State.CutOf
	best = None
	for _, found := range job.Found {
		if found.Score <= job.Floor {
			_, from, to := found.Key.Unpack()
			c.entries = append(c.entries, entry{found, [2]int32{cuts[from].Route, cuts[to].Route}})
		} else if found.Beats(best) {
			best = found.Candidate
		}
	}
	for i := range c.entries {
		if c.entries[i].Beats(best) {
			best = c.entries[i].Candidate
		}
	}
	c.filled, c.floor = job.Floor != NoFloor, job.Floor
	if !c.filled && limit < 0 && best.Score > limit {
		c.filled, c.floor = true, limit // a local optimum has no gains to keep
	}
	if sure = !job.Incoming || best.Score <= job.Floor || job.Floor >= limit; sure {
		c.last, c.hasLast = best.Score, best != None
	}
	c.noteEvaluated(len(job.State.Routes))
	c.changed.Clear()
	return best, sure
}
