// Package gobackend evaluates plans in plain Go, on any number of threads.
//
// It takes the same steps as the kernels, under the same file names. Having no
// vector lanes, it leans on bounds instead: two legs rule out most pairs of
// cuts, distance and load most remaining moves, and the few that are left are
// concatenated in full.
package gobackend

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Backend is a [tensor.Backend]. It keeps no goroutine between calls.
type Backend struct {
	workers []*worker
	jobs    []*job
	tasks   []task
	next    atomic.Int64
	running sync.WaitGroup
}

// job is a [tensor.Job] with what its tasks share.
type job struct {
	*tensor.Job
	dense
	// bound is the best score that any task has found.
	bound atomic.Int64
}

// task is a piece of work that is worth handing to a thread.
type task struct {
	run        func(w *worker, t task)
	job        *job
	route      int32
	first, end int32
}

// New returns a back end that uses up to so many threads.
func New(threads int) *Backend {
	b := &Backend{workers: make([]*worker, max(threads, 1))}
	for i := range b.workers {
		w := &worker{}
		w.help = func() {
			defer b.running.Done()
			b.work(w)
		}
		b.workers[i] = w
	}
	return b
}

// Close does nothing: there is nothing to free.
func (b *Backend) Close() error { return nil }

// cellsPerThread is about the work that pays for waking a thread.
const cellsPerThread = 8000

// Evaluate runs the plan. It gives up between tasks if ctx is done.
func (b *Backend) Evaluate(ctx context.Context, plan *tensor.Plan) error {
	b.split(plan)
	workers := b.workers[:min(int64(len(b.workers)), 1+plan.Cells()/cellsPerThread)]
	b.next.Store(0)
	for i, w := range workers {
		w.plan, w.done, w.found = plan, ctx.Done(), w.found[:0]
		if i > 0 {
			b.running.Add(1)
			go w.help()
		}
	}
	b.work(workers[0])
	b.running.Wait()
	for _, w := range workers {
		for _, f := range w.found {
			f.job.Found = append(f.job.Found, f.Found)
		}
	}
	return ctx.Err()
}

func (b *Backend) work(w *worker) {
	for i := b.next.Add(1); i <= int64(len(b.tasks)); i = b.next.Add(1) {
		select {
		case <-w.done:
			return
		default:
		}
		t := b.tasks[i-1]
		w.enter(t.job)
		t.run(w, t)
	}
}

func (b *Backend) split(plan *tensor.Plan) {
	for len(b.jobs) < len(plan.Jobs) {
		b.jobs = append(b.jobs, &job{})
	}
	b.tasks = b.tasks[:0]
	for i, planned := range plan.Jobs {
		j := b.jobs[i]
		j.Job, planned.Found = planned, planned.Found[:0]
		j.bound.Store(j.Limit)
		// Rows go first: they are cheap, and leave a good bound for the rest.
		b.add(task{run: (*worker).scanRows, job: j}, len(j.Rows.Members), 16)
		if j.Dense() {
			j.extract(j.State)
		}
		if j.Triangle {
			b.add(task{run: (*worker).scanTriangle, job: j}, len(j.slots), 16)
		}
		for _, r := range j.Strips.Members {
			routes := len(j.State.Routes)
			b.add(task{run: (*worker).scanStrip, job: j, route: r}, routes, 1+routes/8)
		}
		b.add(task{run: (*worker).scanPairs, job: j}, len(j.Pairs), 8)
		b.add(task{run: (*worker).scanStars, job: j}, len(j.Stars), 8)
		b.add(task{run: (*worker).scanInsertions, job: j}, len(j.Customers), 4)
	}
}

// add splits count items into tasks of the given size.
func (b *Backend) add(t task, count, size int) {
	for first := 0; first < count; first += size {
		t.first, t.end = int32(first), int32(min(first+size, count))
		b.tasks = append(b.tasks, t)
	}
}
