package descent

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Go descends in plain Go. It keeps no goroutine between calls.
type Go struct {
	model   *Model
	plans   []*plan // by member
	threads []thread
}

type thread struct {
	pricer    pricer
	committer committer
	tasks     []int32
}

// NewGo returns a descender for a batch of so many members, which uses up to so many threads.
func NewGo(m *Model, members, threads int) *Go {
	return &Go{model: m, plans: make([]*plan, members), threads: make([]thread, max(threads, 1))}
}

// Cells returns for how many cells all descents so far have read every leg.
func (g *Go) Cells() (cells int64) {
	for i := range g.threads {
		cells += g.threads[i].pricer.cells
	}
	return cells
}

// Descend improves the states until each is a local optimum or has had its moves. It returns their
// progress, in order, even with an error.
func (g *Go) Descend(ctx context.Context, states []*tensor.State, d tensor.Descent) ([]tensor.Progress, error) {
	progress := make([]tensor.Progress, len(states))
	// Threads take whole members, and share the rows of one only if there are too few.
	teams := min(len(g.threads), len(states))
	share(teams, len(states), func(team, i int) {
		if ctx.Err() != nil {
			return
		}
		s := states[i]
		if g.plans[s.Member] == nil || g.plans[s.Member].round > lastRound {
			g.plans[s.Member] = newPlan(g.model)
		}
		threads := g.threads[team*len(g.threads)/teams : (team+1)*len(g.threads)/teams]
		progress[i] = g.plans[s.Member].descend(ctx, s, d, threads)
	})
	for _, p := range progress {
		if !p.Converged && p.Moves < d.MaxMoves {
			return progress, ctx.Err()
		}
	}
	return progress, nil
}

// lastRound leaves a descent room to count its rounds in 31 bits.
const lastRound = 1 << 30

// share runs the tasks on so many threads, the caller's among them.
func share(threads, tasks int, run func(thread, task int)) {
	var next atomic.Int64
	work := func(thread int) {
		for task := next.Add(1); task <= int64(tasks); task = next.Add(1) {
			run(thread, int(task-1))
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		others.Add(1)
		go func() {
			defer others.Done()
			work(thread)
		}()
	}
	work(0)
	others.Wait()
}

func (p *plan) descend(ctx context.Context, s *tensor.State, d tensor.Descent, threads []thread) (progress tensor.Progress) {
	p.load(s, d)
	defer func() { p.store(progress.Converged) }()
	for i := range threads {
		w := &threads[i].pricer
		w.plan, w.Variants, w.listed = p, tensor.VariantsOf(d.Operators), extend(w.listed, p.mostCells)
	}
	if threads[0].committer.plan = p; d.ManyMoves {
		return p.descendByManyMoves(ctx, d, threads)
	}
	return p.descendByBestMoves(ctx, d, threads)
}

func (p *plan) descendByManyMoves(ctx context.Context, d tensor.Descent, threads []thread) (progress tensor.Progress) {
	lead := &threads[0]
	p.wakeAll()
	for next := firstRound; !progress.Converged && progress.Moves < d.MaxMoves; progress.Rounds++ {
		p.beginRound()
		lead.tasks = p.takeTasks(lead.tasks[:0], &next, int32(progress.Rounds))
		found := p.price(ctx, next.scope, lead.tasks, threads)
		if ctx.Err() != nil {
			break
		}
		if next.scope == allRows {
			p.unclean = p.unclean[:0]
			for i := range found {
				p.unclean = append(p.unclean, found[i].x)
			}
		}
		moves := lead.committer.commit(ctx, found, d.MaxMoves-progress.Moves)
		progress.Moves += moves
		progress.Converged = next.advance(moves, p.awake.count, p.served, d.Operators.Has(tensor.SwapStarOperator))
	}
	return progress
}

func (p *plan) beginRound() {
	p.markChanged()
	p.round++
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

// wakeStale wakes every row that had a move in the last round over all rows, or has a cell with a route
// that has changed since, unless there are too many. The others have no move, so the last rounds of a
// large descent are short.
func (p *plan) wakeStale(since int32) bool {
	stale := 0
	for r := range p.routes {
		stale += len(p.routes[r].cuts) * oneIf(p.routes[r].changed >= since)
	}
	if p.edges == nil || stale > p.served/fewStale || p.spared >= since {
		return false
	}
	for _, id := range p.unclean {
		p.awake.add(id)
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
