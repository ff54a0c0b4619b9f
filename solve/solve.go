package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

var unlimited = math.Inf(1)

// Solve returns the best routes that it can find for inst, which must not
// change meanwhile. It is safe for concurrent use.
//
// It is no error if ctx ends or nothing feasible is found: see Result.Stop and
// Result.Report. If a device that was asked for by name fails during the
// search, Solve returns the error together with the best solution so far.
func Solve(ctx context.Context, inst *vrp.Instance, opts Options) (Result, error) {
	began := time.Now()
	if ctx == nil {
		return Result{}, fmt.Errorf("%w: the context is nil", ErrInvalidOptions)
	}
	if err := opts.validate(); err != nil {
		return Result{}, err
	}
	s, err := newSearch(inst, opts, began)
	if err != nil {
		return Result{}, err
	}
	limited := ctx
	if !s.deadline.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, s.deadline)
		defer cancel()
	}
	defer s.close()
	err = s.run(limited)
	if !s.started {
		return Result{}, err
	}
	return s.finish(ctx, err)
}

// search is the state of one call of Solve.
type search struct {
	budget
	inst    *vrp.Instance
	opts    Options
	initial vrp.Report // of opts.Initial

	customers, threads int
	fleet              []int   // vehicles by type
	natural            weights // what a unit of each excess is worth, roughly
	rng                *rand.Rand

	pool *pool // of routes met so far, if they are to be recombined

	ev *tga.Evaluator
	quencher
	drafts []*tga.Draft // one for each worker

	leg      float64 // the cost of a typical leg
	best     plan
	started  bool // best holds a plan
	stagnant bool
	reported time.Time
}

func newSearch(inst *vrp.Instance, opts Options, began time.Time) (*search, error) {
	if inst == nil {
		return nil, fmt.Errorf("%w: it is nil", vrp.ErrInvalidInstance)
	}
	if opts.AllowUnserved {
		allowing := *inst
		allowing.AllowUnserved, inst = true, &allowing
	}
	opts = opts.withDefaults(inst.Customers())
	s := &search{
		budget: budget{began: began, limit: opts.Iterations},
		inst:   inst, opts: opts, customers: inst.Customers(), threads: opts.Threads, rng: newRand(opts.Seed),
	}
	if opts.TimeLimit > 0 {
		// Checking the result takes about this long.
		s.deadline = began.Add(opts.TimeLimit - min(time.Duration(s.customers)*time.Microsecond, opts.TimeLimit/2))
	}
	var err error
	if opts.Initial != nil {
		if s.initial, err = vrp.Check(inst, *opts.Initial); err != nil {
			return nil, err
		}
	}
	evaluation := tga.Options{Device: opts.Device, Threads: s.threads, Neighbors: opts.Neighbors, Deadline: s.deadline}
	if opts.Algorithm != Memetic {
		// Descents take too small a share to repay compiling kernels, so Auto is told that there is no time for it.
		evaluation.Deadline = began
	}
	s.ev, err = tga.New(inst, evaluation)
	if err != nil {
		return nil, err
	}
	for _, v := range inst.Fleet {
		s.fleet = append(s.fleet, min(cmp.Or(v.Count, s.customers), s.customers))
	}
	first := s.ev.Penalties()
	s.natural = weights{first.Overload, first.Lateness, first.Overtime, first.Overrun}.times(1.0 / steep)
	return s, nil
}

// close drops errors: the routes are safe whatever becomes of the device.
func (s *search) close() { _, _ = s.ev.Close(), s.batch.Close() }

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed^0x9e3779b97f4a7c15)) }

func (s *search) run(ctx context.Context) error {
	d, err := s.ev.NewDraft(ctx)
	if err != nil {
		return err
	}
	s.drafts = []*tga.Draft{d}
	d.Seed(s.rng.Uint64())
	err = s.construct(ctx)
	if s.stagnant = s.customers == 0; err != nil || s.stagnant {
		return err
	}
	s.report()
	if s.opts.Algorithm == Memetic {
		return s.evolve(ctx)
	}
	if err := s.openBatch(ctx); err != nil {
		return err
	}
	start, err := s.prepare(ctx)
	if err != nil {
		return err
	}
	return s.anneal(ctx, start)
}

// unlessEnded drops an error that only says that ctx has ended.
func unlessEnded(ctx context.Context, err error) error {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

// offer takes a whole plan as the best if it is.
func (s *search) offer(p plan) {
	if !s.started || p.beats(s.best.grade) {
		s.best, s.started = p, true
	}
}

// report tells the caller how the search is going, unless it has just done so.
func (s *search) report() {
	const interval = 20 * time.Millisecond
	if s.opts.Progress == nil || time.Since(s.reported) < interval {
		return
	}
	s.reported = time.Now()
	s.opts.Progress(Progress{
		Elapsed: time.Since(s.began), Iterations: s.iterations, Done: max(s.done(), s.timeDone()),
		Cost: s.best.cost, Vehicles: len(s.best.routes), Feasible: s.best.feasible(),
	})
}

// inParallel runs tasks on the workers. Which worker takes which must not matter.
func (s *search) inParallel(tasks int, run func(d *tga.Draft, task int) error) error {
	workers := min(s.threads, tasks)
	for len(s.drafts) < workers {
		s.drafts = append(s.drafts, s.drafts[0].Fork())
	}
	errs := make([]error, tasks)
	var next atomic.Int64
	work := func(d *tga.Draft) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			errs[task] = run(d, task)
		}
	}
	var others sync.WaitGroup
	for _, d := range s.drafts[1:max(workers, 1)] {
		others.Add(1)
		go func() {
			defer others.Done()
			work(d)
		}()
	}
	work(s.drafts[0])
	others.Wait()
	return cmp.Or(errs...)
}

// finish has the plain checker judge the best plan.
func (s *search) finish(ctx context.Context, failure error) (Result, error) {
	res := Result{Solution: s.best.solution().Clone(), Iterations: s.iterations, Backend: s.ev.Backend()}
	if quenched := s.batch.Backend(); quenched.Fault != nil {
		res.Backend = quenched
	}
	switch {
	case failure != nil:
		res.Stop = StopFault
	case s.stagnant:
		res.Stop = StopStagnation
	case s.limit > 0 && s.iterations >= s.limit:
		res.Stop = StopIterations
	case ctx.Err() != nil:
		res.Stop = StopCanceled
	default:
		res.Stop = StopTime
	}
	var err error
	if res.Report, err = vrp.Check(s.inst, res.Solution); err != nil {
		return Result{}, errors.Join(failure, err)
	}
	// The search rounds against itself, so it may have missed that the warm start is feasible.
	if s.opts.Initial != nil && s.initial.Feasible() && (!res.Report.Feasible() || s.initial.Cost < res.Report.Cost) {
		res.Solution, res.Report = s.opts.Initial.Clone(), s.initial
	}
	res.Elapsed = time.Since(s.began)
	if s.opts.Progress != nil {
		s.opts.Progress(Progress{
			Elapsed: res.Elapsed, Iterations: res.Iterations, Done: 1,
			Cost: res.Report.Cost, Vehicles: res.Report.Vehicles, Feasible: res.Report.Feasible(),
		})
	}
	return res, failure
}
