package bench

import (
	"context"
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/internal/textbook"
	"github.com/tensorvrp/tensorvrp/tga"
)

// The back ends' names in results.
const (
	baselineName = "baseline"
	goName       = "go"
	openCLName   = "opencl"
)

// runner is a back end with solutions of its own. Its cache is off unless a study turns it on.
type runner struct {
	name    string
	threads int
	start   string
	neighborhood
	engine *tensor.Engine
	states []*tensor.State

	baseline *textbook.Backend  // if it is one
	device   *clbackend.Backend // likewise
}

func (l *lab) newRunner(name string, threads, members int, backend tensor.Backend) *runner {
	r := &runner{name: name, threads: threads, engine: tensor.NewEngine(l.problem, members, backend)}
	r.engine.NoCache = true
	for member := range members {
		r.states = append(r.states, tensor.NewState(l.problem, member, l.weights))
	}
	return r
}

func (l *lab) goRunner(threads, members int) *runner {
	return l.newRunner(goName, threads, members, gobackend.New(threads))
}

// mainRunner runs on the device, or in Go if there is none.
func (l *lab) mainRunner(members int) (*runner, error) {
	if l.device == nil {
		return l.goRunner(l.Threads, members), nil
	}
	shape := clbackend.ShapeFor(*l.device)
	switch l.Shape {
	case tga.GPUShape:
		shape = kernels.GPUShape()
	case tga.CPUShape:
		shape = clbackend.CPUShapeFor(*l.device)
	}
	backend, err := clbackend.New(l.problem, clbackend.Config{Device: *l.device, Shape: shape, Members: members})
	if err != nil {
		return nil, err
	}
	r := l.newRunner(openCLName, l.device.ComputeUnits, members, backend)
	r.device = backend
	return r, nil
}

// field is runners that are compared with one another.
type field []*runner

// fullField returns the baseline, Go on one thread, Go on all, and the device. The last is the main runner.
func (l *lab) fullField() (field, error) {
	baseline, err := textbook.New(l.problem)
	if err != nil {
		return nil, err
	}
	f := field{l.newRunner(baselineName, 1, 1, baseline), l.goRunner(1, 1)}
	f[0].baseline = baseline
	if l.Threads > 1 {
		f = append(f, l.goRunner(l.Threads, 1))
	}
	if l.device == nil {
		return f, nil
	}
	device, err := l.mainRunner(1)
	return append(f, device), err
}

func (f field) load(s start, n neighborhood) {
	for _, r := range f {
		r.load(s, n)
	}
}

func (f field) close() {
	for _, r := range f {
		r.close()
	}
}

func (r *runner) load(s start, n neighborhood) {
	r.start, r.neighborhood = s.name, n
	if r.engine.Extraction, r.engine.Edges = tensor.NodeBased, n.edges; n.edges != nil {
		r.engine.Extraction = tensor.EdgeBased
	}
	for _, state := range r.states {
		state.Load(s.Solution)
	}
}

func (r *runner) close() { _ = r.engine.Backend.Close() } // No back end fails to.

// best evaluates every solution, and returns the best move of the first.
func (r *runner) best(ctx context.Context) (tensor.Candidate, error) {
	best, err := r.engine.Best(ctx, r.states, r.operators, tensor.AnyScore)
	if err != nil {
		return tensor.None, err
	}
	return best[0], nil
}

// apply makes a move in the first solution. Like the paper, it keeps the baseline's upkeep out of its time.
func (r *runner) apply(move tensor.Candidate) {
	if move != tensor.None {
		r.states[0].Apply(move.Key)
	}
	if r.baseline != nil {
		r.baseline.Update(r.states[0])
	}
}

func (r *runner) String() string { return fmt.Sprintf("%s on %d threads", r.name, r.threads) }

func mismatch(first *runner, want tensor.Candidate, second string, got tensor.Candidate) error {
	if want == got {
		return nil
	}
	return fmt.Errorf("%w: %v finds move %#x with score %d, and %v move %#x with score %d",
		ErrMismatch, first, want.Key, want.Score, second, got.Key, got.Score)
}
