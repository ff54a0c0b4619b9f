package descent

import (
	"context"
	"slices"
)

// recentRounds reaches back to when a descent by best moves last priced a kind of move.
const recentRounds = kinds

func (p *plan) beginRound() {
	p.markChanged()
	p.round++
	p.recent = p.recent[:0]
	for r := 0; p.edges == nil && r < len(p.routes); r++ {
		if p.routes[r].changed >= p.round-recentRounds {
			p.recent = append(p.recent, int32(r))
		}
	}
}

func (p *plan) wakeAll() {
	p.awake.clear()
	for r := range p.routes {
		for _, id := range p.routes[r].cuts {
			p.awake.add(id)
		}
	}
}

// takeTasks lists a round's rows or, for SWAP*, its routes. Only rows whose turn it is not stay awake.
func (p *plan) takeTasks(tasks []int32, s *schedule, round int32) []int32 {
	if s.scope == awakeRows {
		return p.awake.take(tasks, s.turns, round)
	}
	p.awake.clear()
	if s.scope == starRows {
		for r := range int32(len(p.routes)) {
			tasks = append(tasks, r)
		}
		return tasks
	}
	since := p.swept
	if p.swept = p.round; p.wakeStale(since) {
		return p.awake.take(tasks, 1, 0)
	}
	// Rows of one route read the same legs, but on a large problem it is the order of memory that counts.
	const cachedCuts = 4096
	for r := range p.routes {
		tasks = append(tasks, p.routes[r].cuts...)
	}
	if len(tasks) > cachedCuts {
		slices.Sort(tasks)
	}
	return tasks
}

// wakeStale wakes every row that has a cell with a route that has changed since the last round over all
// rows, unless there are too many. The others have no new move, so the last rounds of a large descent are short.
func (p *plan) wakeStale(since int32) bool {
	stale := 0
	for r := range p.routes {
		stale += len(p.routes[r].cuts) * oneIf(p.routes[r].changed >= since)
	}
	if p.edges == nil || stale > p.served/fewStale || p.spared >= since {
		return false
	}
	for r := range p.routes {
		for i := 0; p.routes[r].changed >= since && i < len(p.routes[r].cuts); i++ {
			id := p.routes[r].cuts[i]
			if p.awake.add(id); i == 0 {
				continue
			}
			for _, u := range p.edges.OutOf.Of(id) {
				if c := &p.cuts[u]; c.route != none {
					p.awake.add(p.routes[c.route].cuts[c.index-1])
				}
			}
		}
	}
	return true
}

// price returns the best improving move of each row in the scope that has one.
func (p *plan) price(ctx context.Context, scope scope, tasks []int32, threads []thread) []move {
	// About so much work pays for waking a thread.
	const rowsPerThread = 128
	run, chunk, rows := (*pricer).priceRow, 32, len(tasks)
	if scope == starRows {
		run, chunk, rows = (*pricer).priceStars, 1, p.served
	}
	threads = threads[:min(len(threads), 1+rows/rowsPerThread)]
	for i := range threads {
		threads[i].pricer.found, threads[i].pricer.skimming = threads[i].pricer.found[:0], scope == awakeRows
	}
	share(len(threads), (len(tasks)+chunk-1)/chunk, func(thread, i int) {
		if ctx.Err() == nil {
			for _, task := range tasks[i*chunk : min((i+1)*chunk, len(tasks))] {
				run(&threads[thread].pricer, task)
			}
		}
	})
	lead := &threads[0].pricer
	for i := 1; i < len(threads); i++ {
		lead.found = append(lead.found, threads[i].pricer.found...)
	}
	return lead.found
}
