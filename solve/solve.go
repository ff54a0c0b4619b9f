package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/construct"
	"github.com/tensorvrp/tensorvrp/internal/enumerate"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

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
	c, err := newCall(inst, opts, began)
	if err != nil {
		return Result{}, err
	}
	limited := ctx
	if !c.Deadline.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, c.Deadline)
		defer cancel()
	}
	if err = c.run(limited); limited.Err() != nil && errors.Is(err, limited.Err()) {
		err = nil
	}
	return c.finish(ctx, err)
}

// call is one call of Solve.
type call struct {
	search.State
	opts    Options
	initial vrp.Report // of opts.Initial
	// named says that the caller has asked for a device, and thorough for that or for so many iterations.
	named, thorough bool

	backend  tga.Backend
	stagnant bool
	reported time.Time
}

func newCall(inst *vrp.Instance, opts Options, began time.Time) (*call, error) {
	if inst != nil && opts.AllowUnserved {
		allowing := *inst
		allowing.AllowUnserved, inst = true, &allowing
	}
	problem, err := exact.New(inst)
	if err != nil {
		return nil, err
	}
	c := &call{opts: opts.withDefaults(inst.Customers()), backend: tga.Backend{Device: tga.Go, Reason: "the search never began"}}
	c.State = search.State{
		Grader: search.NewGrader(problem), Budget: search.Budget{Began: began, Limit: c.opts.Iterations},
		Threads: c.opts.Threads, Rand: search.NewRand(opts.Seed), Report: c.report,
	}
	if opts.TimeLimit > 0 {
		// Checking the result takes about this long.
		c.Deadline = began.Add(opts.TimeLimit - min(time.Duration(c.Customers())*time.Microsecond, opts.TimeLimit/2))
	}
	if opts.Initial != nil {
		if c.initial, err = vrp.Check(inst, *opts.Initial); err != nil {
			return nil, err
		}
	}
	c.named, err = findDevice(c.opts)
	c.thorough = c.named || opts.Iterations > 0
	return c, err
}

func (c *call) run(ctx context.Context) error {
	var initial vrp.Solution
	if c.opts.Initial != nil {
		initial = *c.opts.Initial
	}
	builder := construct.New(ctx, &c.State)
	start := builder.Start(ctx, initial)
	if c.stagnant = c.nothingToSearch(ctx); c.stagnant {
		c.backend.Reason = "the instance is too small to need a search"
		return nil
	}
	c.report()
	if c.opts.Algorithm == Memetic {
		return c.evolve(ctx)
	}
	return c.anneal(ctx, builder, start)
}

// nothingToSearch offers the optimum of a tiny instance, and reports whether the search may end at once.
func (c *call) nothingToSearch(ctx context.Context) bool {
	free := c.Customers()
	for kind := range c.Vehicles {
		free -= len(c.Vehicles[kind].Started)
	}
	optimum, proven := enumerate.Solve(ctx, c.Problem)
	if proven {
		c.Offer(c.PlanOf(optimum))
	}
	return free == 0 || proven && !c.thorough
}

// report tells the caller how the search is going, unless it has just done so.
func (c *call) report() {
	const interval = 20 * time.Millisecond
	if c.opts.Progress == nil || time.Since(c.reported) < interval {
		return
	}
	c.reported = time.Now()
	answer := c.Answer()
	progress := Progress{
		Elapsed: time.Since(c.Began), Iterations: c.Iterations, Done: max(c.Done(), c.TimeDone()),
		Cost: float64(answer.Cost) / c.Scale.Cost, Vehicles: len(answer.Routes), Feasible: answer.Penalty == 0,
	}
	c.tell(progress, answer.Solution)
}

func (c *call) tell(progress Progress, routes func() vrp.Solution) {
	if c.opts.ProgressRoutes {
		solution := routes()
		progress.Solution = &solution
	}
	c.opts.Progress(progress)
}

// finish has the plain checker judge the answer.
func (c *call) finish(ctx context.Context, failure error) (Result, error) {
	answer := c.Answer()
	res := Result{Solution: answer.Solution(), Iterations: c.Iterations, Backend: c.backend, Stop: c.stop(ctx, failure)}
	var err error
	if res.Report, err = vrp.Check(c.Instance, res.Solution); err != nil {
		return Result{}, errors.Join(failure, err)
	}
	// The search rounds against itself, so it may have missed that the warm start is feasible.
	if c.opts.Initial != nil && c.initial.Feasible() {
		initial := c.PlanOf(*c.opts.Initial)
		if !res.Report.Feasible() || initial.Loss < answer.Loss || initial.Loss == answer.Loss && c.initial.Cost < res.Report.Cost {
			res.Solution, res.Report = c.opts.Initial.Clone(), c.initial
		}
	}
	res.Elapsed = time.Since(c.Began)
	if c.opts.Progress != nil {
		progress := Progress{
			Elapsed: res.Elapsed, Iterations: res.Iterations, Done: 1,
			Cost: res.Report.Cost, Vehicles: res.Report.Vehicles, Feasible: res.Report.Feasible(),
		}
		c.tell(progress, res.Solution.Clone)
	}
	return res, failure
}

func (c *call) stop(ctx context.Context, failure error) Stop {
	switch {
	case failure != nil:
		return StopFault
	case c.stagnant:
		return StopStagnation
	case c.Limit > 0 && c.Iterations >= c.Limit:
		return StopIterations
	case ctx.Err() != nil:
		return StopCanceled
	}
	return StopTime
}
