package autobackend

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

const (
	// cellCost is a guess for one thread of Go.
	cellCost = 3 * time.Nanosecond
	// leastCells is the smallest plan that outlasts a launch and a wait.
	leastCells = 100_000
)

// Backend is a [tensor.Backend] that gives each plan to Go or to a device.
type Backend struct {
	*Dispatcher[*clbackend.Backend]
	open  func(cl.Device) (*clbackend.Backend, error)
	needs clbackend.Needs // what the device is readied for
	step  step
}

// New returns a back end that has opened nothing yet. Open starts a device, or says why it is unfit.
func New(policy *Policy, inGo tensor.Backend, open func(cl.Device) (*clbackend.Backend, error)) *Backend {
	b := &Backend{open: open, step: step{inGo: inGo}}
	b.Dispatcher = NewDispatcher(policy, leastCells*cellCost, b.opener())
	return b
}

func (b *Backend) opener() device.Opener[*clbackend.Backend] {
	open, needs := b.open, b.needs
	return func(ctx context.Context, d cl.Device) (*clbackend.Backend, error) {
		backend, err := open(d)
		if err != nil {
			return nil, err
		}
		if err := backend.Compile(ctx, needs); err != nil {
			_ = backend.Close()
			return nil, err
		}
		return backend, nil
	}
}

// Evaluate runs the plan.
func (b *Backend) Evaluate(ctx context.Context, plan *tensor.Plan) error {
	b.step.plan, b.step.cells = plan, plan.Cells()
	if needs := b.needs | clbackend.NeedsOf(plan); needs != b.needs && b.mayOffer(b.step.Guess()) {
		b.needs = needs
		b.Reopen(b.opener())
	}
	return b.Run(ctx, &b.step)
}

// step is a plan as [Work].
type step struct {
	inGo  tensor.Backend
	plan  *tensor.Plan
	cells int64
}

func (s *step) Guess() time.Duration { return time.Duration(s.cells) * cellCost }

func (s *step) InGo(ctx context.Context) (int64, error) { return s.cells, s.inGo.Evaluate(ctx, s.plan) }

func (s *step) OnDevice(ctx context.Context, backend *clbackend.Backend) (int64, error) {
	scores := s.plan.Tensor
	err := backend.Evaluate(ctx, s.plan)
	if err != nil {
		blank(scores)
	}
	return s.cells, err
}

// blank restores what a plan's tensor held before a back end wrote to it.
func blank(scores []int64) {
	for i := range scores {
		scores[i] = tensor.NoScore
	}
}

func (s *step) Compare(ctx context.Context, backend *clbackend.Backend) error {
	if _, err := s.OnDevice(ctx, backend); err != nil {
		return err
	}
	found, scores := essentials(s.plan), slices.Clone(s.plan.Tensor)
	blank(s.plan.Tensor)
	if _, err := s.InGo(ctx); err != nil {
		return err
	}
	if !maps.Equal(found, essentials(s.plan)) || !slices.Equal(scores, s.plan.Tensor) {
		return device.Failure(backend.Device, device.ErrMismatch)
	}
	return nil
}

// task names a job, or one of its tasks, whose best move every back end must find.
type task struct {
	job    int
	whole  bool
	owner  int32
	routes [2]int32
}

// essentials returns what [tensor.Job] promises. Back ends split their work differently, and may find more.
func essentials(plan *tensor.Plan) map[task]tensor.Candidate {
	bests := map[task]tensor.Candidate{}
	keep := func(t task, c tensor.Candidate) {
		if best, ok := bests[t]; !ok || c.Beats(best) {
			bests[t] = c
		}
	}
	for i, job := range plan.Jobs {
		for _, f := range job.Found {
			if f.Score <= job.Limit {
				keep(task{job: i, whole: true}, f.Candidate)
			}
			if f.Score > min(job.Floor, job.Limit) {
				continue
			}
			t := task{job: i, owner: f.Owner}
			if f.Owner == tensor.NoOwner {
				_, from, to := f.Key.Unpack()
				a, b := routeOf(job.State, from), routeOf(job.State, to)
				t.routes = [2]int32{min(a, b), max(a, b)}
			}
			keep(t, f.Candidate)
		}
	}
	return bests
}

// routeOf takes any number, since it comes from a device that is not trusted yet.
func routeOf(state *tensor.State, id int32) int32 {
	if int(id) >= len(state.CutOf) || state.CutOf[id] == nil {
		return -1
	}
	return state.CutOf[id].Route
}
