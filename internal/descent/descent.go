package descent

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Model is what all descents on one problem and one edge mask share. It never changes.
type Model struct {
	problem, sited *exact.Problem
	// edges is nil if every move between routes is admitted.
	edges *tensor.Edges
	// lengths holds the leg of each edge of edges.Into.
	lengths []int64
}

// NewModel prepares a problem for descents. Edges may be nil.
func NewModel(p *exact.Problem, edges *tensor.Edges) *Model {
	m := &Model{problem: p, sited: bySite(p), edges: edges}
	if edges == nil {
		return m
	}
	m.lengths = make([]int64, 0, len(edges.Into.Nodes))
	for u := range p.Nodes {
		for _, v := range edges.Into.Of(u) {
			m.lengths = append(m.lengths, p.Distance.At(v, u))
		}
	}
	return m
}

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
	progress, n := make([]tensor.Progress, len(states)), &neighborhood{tensor.VariantsOf(d.Operators), g.model.edges, g.model.lengths}
	// Threads take whole members, and share the rows of one only if there are too few.
	teams := min(len(g.threads), len(states))
	share(teams, len(states), func(team, i int) {
		if ctx.Err() != nil {
			return
		}
		s := states[i]
		if g.plans[s.Member] == nil || g.plans[s.Member].round > lastRound {
			g.plans[s.Member] = newPlan(g.model.sited)
		}
		threads := g.threads[team*len(g.threads)/teams : (team+1)*len(g.threads)/teams]
		progress[i] = g.plans[s.Member].descend(ctx, s, n, d.MaxMoves, threads)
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

func (p *plan) descend(ctx context.Context, s *tensor.State, n *neighborhood, maxMoves int, threads []thread) (progress tensor.Progress) {
	p.load(s, n.Operators)
	defer p.store()
	for i := range threads {
		threads[i].pricer.plan, threads[i].pricer.neighborhood = p, n
	}
	lead := &threads[0]
	lead.committer.plan, lead.committer.edges = p, n.edges
	for next := (schedule{}); !progress.Converged && progress.Moves < maxMoves; progress.Rounds++ {
		p.round++
		lead.tasks = p.takeTasks(lead.tasks[:0], &next, int32(progress.Rounds))
		found := p.price(ctx, next.scope, lead.tasks, threads)
		if ctx.Err() != nil {
			break
		}
		moves := lead.committer.commit(ctx, found, maxMoves-progress.Moves)
		progress.Moves += moves
		progress.Converged = next.advance(moves, p.awake.count, p.served, n.Operators.Has(tensor.SwapStarOperator))
	}
	return progress
}

// takeTasks lists a round's rows or, for SWAP*, its routes. Only rows whose turn it is not stay awake.
func (p *plan) takeTasks(tasks []int32, s *schedule, round int32) []int32 {
	if s.scope == awakeRows {
		return p.awake.take(tasks, s.turns, round)
	}
	p.awake.clear()
	for r := range p.routes {
		if s.scope == starRows {
			tasks = append(tasks, int32(r))
		} else {
			tasks = append(tasks, p.routes[r].cuts...)
		}
	}
	return tasks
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
