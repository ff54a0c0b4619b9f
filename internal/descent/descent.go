package descent

import (
	"context"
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

// Cells returns how many cells all descents so far have priced.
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
