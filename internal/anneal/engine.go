package anneal

import (
	"context"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// Config says where an engine runs.
type Config struct {
	Threads int
	// Policy is nil for Go alone.
	Policy *autobackend.Policy
	Shape  Shape
}

// Engine runs the jobs of one problem. It belongs to one goroutine.
type Engine struct {
	model      *model
	workers    []Worker
	dispatcher *autobackend.Dispatcher[*accelerator]
	// last is the device that ran the last batch, or nil if Go did.
	last *accelerator
}

// New prepares a problem that has customers. The only error is that of ctx.
func New(ctx context.Context, g *search.Grader, config Config) (*Engine, error) {
	m, err := newModel(ctx, g, config.Threads)
	if err != nil {
		return nil, err
	}
	e := &Engine{model: m, workers: slices.Repeat([]Worker{{model: m}}, config.Threads)}
	if config.Policy != nil {
		e.dispatcher = autobackend.NewDispatcher(config.Policy, 0, func(ctx context.Context, d cl.Device) (*accelerator, error) {
			if err := config.Policy.Admit(g.Problem); err != nil {
				return nil, err
			}
			return openAccelerator(ctx, d, g.Problem, config.Shape)
		})
	}
	return e, nil
}

// Close frees the device.
func (e *Engine) Close() error {
	if e.dispatcher == nil {
		return nil
	}
	return e.dispatcher.Close()
}

// Choice says where the batches have run.
func (e *Engine) Choice() autobackend.Choice {
	if e.dispatcher == nil {
		return autobackend.Choice{Reason: autobackend.AsAsked}
	}
	return e.dispatcher.Choice("epochs")
}

// Worker returns the worker of one of the threads, for jobs that the host interleaves with its own work.
func (e *Engine) Worker(thread int) *Worker { return &e.workers[thread] }

// Capacity returns how many jobs it takes to fill what ran the last batch.
func (e *Engine) Capacity() int {
	if e.last == nil {
		return len(e.workers)
	}
	return e.last.capacity(len(e.workers))
}

// Run runs jobs side by side. They stop early if the budget is late. The error
// is that of a device that was asked for by name, or that of ctx while it opens.
func (e *Engine) Run(ctx context.Context, budget *search.Budget, jobs []Job) ([]Result, error) {
	b := &batch{engine: e, parts: make([]*part, len(jobs)), outcomes: make([]*outcome, len(jobs)), stop: func() bool { return budget.Late(ctx) }}
	search.InParallel(len(e.workers), len(jobs), func(worker, i int) { b.parts[i] = e.workers[worker].prepare(&jobs[i]) })
	b.race = budget.Limit == 0 && len(jobs) <= e.Capacity() && !slices.ContainsFunc(b.parts, func(p *part) bool { return p.iterations == 0 })
	if e.dispatcher == nil {
		e.runInGo(b)
	} else if err := e.dispatcher.Run(ctx, b); err != nil {
		return nil, err
	}
	results := make([]Result, len(jobs))
	search.InParallel(len(e.workers), len(jobs), func(_, i int) { results[i] = b.parts[i].result(b.outcomes[i]) })
	return results, nil
}

// batch is parts that run side by side, and what becomes of them. It is an [autobackend.Work].
type batch struct {
	engine   *Engine
	parts    []*part
	outcomes []*outcome
	stop     func() bool
	// race ends all parts when the first is finished, so that no core waits. Only a time limit allows it.
	race bool
}

func (b *batch) Guess() (guess time.Duration) {
	const perIteration = 2 * time.Microsecond
	// The mean, so that the sides race on the same terms when a device has asked for more jobs.
	for _, p := range b.parts {
		guess += time.Duration(p.iterations) * perIteration
	}
	return guess / time.Duration(len(b.parts))
}

func (b *batch) made() (iterations int64) {
	for _, o := range b.outcomes {
		iterations += int64(o.made)
	}
	return iterations
}

func (b *batch) InGo(context.Context) (int64, error) {
	b.engine.last = nil
	b.engine.runInGo(b)
	return b.made(), nil
}

func (b *batch) OnDevice(_ context.Context, a *accelerator) (int64, error) {
	if err := a.run(b, b.engine.workers); err != nil {
		return 0, err
	}
	b.engine.last = a
	return b.made(), nil
}

// Compare runs the start of one part on both sides, and then the batch on the device.
func (b *batch) Compare(ctx context.Context, a *accelerator) error {
	const iterations = 2000
	sample := *b.parts[0]
	sample.iterations = min(sample.iterations, iterations)
	trial := &batch{engine: b.engine, parts: []*part{&sample}, outcomes: make([]*outcome, 1), stop: b.stop}
	if err := a.run(trial, b.engine.workers); err != nil {
		return err
	}
	if want := b.engine.workers[0].anneal(&sample, b.stop); !b.stop() && !want.equals(trial.outcomes[0]) {
		return device.Failure(a.Device, device.ErrMismatch)
	}
	_, err := b.OnDevice(ctx, a)
	return err
}
