package anneal

import (
	"slices"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/internal/search"
)

// Worker runs jobs in Go, one at a time, and keeps its memory between them.
type Worker struct {
	model   *model
	numbers []int32
	plan    plan
}

func (w *Worker) prepare(job *Job) *part {
	if w.numbers == nil {
		w.numbers = slices.Repeat([]int32{none}, int(w.model.problem.Nodes)+1)
	}
	return w.model.newPart(job, w.numbers)
}

// Run anneals until the job is finished, or stop says so between two rounds.
func (w *Worker) Run(job Job, stop func() bool) Result {
	p := w.prepare(&job)
	return p.result(w.anneal(p, stop))
}

func (w *Worker) anneal(p *part, stop func() bool) *outcome {
	if stop() {
		return p.untouched()
	}
	plan := &w.plan
	plan.load(p)
	plan.fill(p)
	plan.proposals, plan.shortlist = []*proposal{plan.newProposal()}, make([]int32, p.stride+p.tuning.mostAnchors())
	for !p.finishedAt(plan.made, plan.now) && !stop() {
		plan.runRound()
	}
	return plan.outcome
}

// runInGo runs a batch on the workers.
func (e *Engine) runInGo(b *batch) {
	var finished atomic.Bool
	search.InParallel(len(e.workers), len(b.parts), func(worker, i int) {
		b.outcomes[i] = e.workers[worker].anneal(b.parts[i], func() bool { return finished.Load() || b.stop() })
		finished.Store(b.race)
	})
}
