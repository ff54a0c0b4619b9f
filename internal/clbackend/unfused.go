package clbackend

import (
	"cmp"
	"math/bits"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// StepTimes is how long each of the paper's steps took. Evaluation includes the argmin.
type StepTimes struct {
	Extraction, Concatenation, Differencing, Evaluation time.Duration
}

// Unfused finds the best of the operators' moves between routes as the paper
// does: a launch for each step and variant, tensors in memory, and no bounds.
// It is edge-based if given edges, and otherwise node-based. The
// state must be the batch's first.
func (b *Backend) Unfused(state *tensor.State, ops tensor.Operators, edges *tensor.Edges) (tensor.Candidate, StepTimes, error) {
	var times StepTimes
	if _, err := b.Sync(state); err != nil {
		return tensor.None, times, err
	}
	run := unfusedRun{Backend: b, mask: edges, program: kernels.UnfusedRows, lanes: 1, best: tensor.None}
	if edges == nil {
		run.program, run.lanes = kernels.UnfusedTiles, b.Shape.Lanes
	}
	defer run.releaseKernels()
	if err := b.finish(run.buildKernels()); err != nil {
		return tensor.None, times, err
	}
	err := run.timed(&times.Extraction, func() error { return run.extract(state, ops) })
	clocks := [...]*time.Duration{&times.Concatenation, &times.Differencing, &times.Evaluation, &times.Evaluation}
	for i := 0; err == nil && i < len(run.variants)*len(clocks); i++ {
		variant, stage := i/len(clocks), i%len(clocks)
		err = run.timed(clocks[stage], func() error {
			return b.launchList(run.stages[stage], run.program, &run.variants[variant], b.buffers[tensorBuffer].Memory)
		})
	}
	if err == nil {
		err = run.timed(&times.Evaluation, b.readResults)
	}
	if err == nil {
		err = b.checkReceipt(nil)
	}
	for _, candidate := range b.results {
		if candidate.Beats(run.best) {
			run.best = candidate
		}
	}
	return run.best, times, err
}

type unfusedRun struct {
	*Backend
	mask     *tensor.Edges
	program  kernels.Program
	lanes    int
	stages   [4]*cl.Kernel
	variants []taskList
	best     tensor.Candidate
}

func (r *unfusedRun) buildKernels() (err error) {
	for i, name := range [...]string{"concatenate_all", "difference_all", "evaluate_all", "argmin_all"} {
		if r.stages[i], err = r.newKernel(kernelName{r.program, name}); err != nil {
			return err
		}
	}
	return nil
}

func (r *unfusedRun) releaseKernels() {
	for _, stage := range r.stages {
		stage.Release()
	}
}

func (r *unfusedRun) timed(clock *time.Duration, enqueue func() error) error {
	start := time.Now()
	err := r.finish(enqueue())
	*clock += time.Since(start)
	return err
}

// extract lists the cells, which are the paper's index tensors, and fills the planes.
func (r *unfusedRun) extract(state *tensor.State, ops tensor.Operators) error {
	s, plan := &r.step, &tensor.Plan{Variants: tensor.VariantsOf(ops)}
	if err := r.write(plan); err != nil {
		return err
	}
	s.reduced = false
	variants, job := plan.Outward(), &tensor.Job{State: state, Limit: tensor.AnyScore, Triangle: r.mask == nil}
	at := r.writeJob(job)
	r.planes[0].current = false // Laying the solution out is part of what is timed.
	r.addUpdate(job, at)
	s.ints(0)
	list := s.offset()
	if job.Triangle {
		variants = plan.Between
		r.listSlots()
	} else {
		r.listEdges(state)
	}
	cells := int(s.offset()-list) / 2
	s.Ints[list-1] = int32(cells)
	s.writeTasks(&s.lists[update])

	const chunk = 512
	r.variants = make([]taskList, bits.OnesCount32(uint32(variants)))
	for i := range r.variants {
		other := tensor.Range{First: list, End: int32(variants & -variants)}
		variants &= variants - 1
		for first := 0; first < cells; first += chunk {
			r.variants[i].add(task{at, int32(len(s.owners)), span(first, chunk, cells), other}, chunk*r.lanes)
			s.owners = append(s.owners, tensor.NoOwner)
		}
		s.writeTasks(&r.variants[i])
	}
	// A score, two changes and two outcomes, at their widest.
	entryBytes := 8*int64(1+2*(1+exact.Rules)+2*12) + 16*int64(r.problem.CargoWords())
	plan.Jobs = []*tensor.Job{job}
	if err := cmp.Or(r.buffers[tensorBuffer].Reserve(int64(cells)*int64(r.lanes)*entryBytes, 0), r.sendStep(plan)); err != nil {
		return err
	}
	// Slots past the last may hold the cuts of a longer solution.
	if job.Triangle {
		word := 4 * kernels.WordInts(r.problem.Features)
		if err := r.session.Queue.Fill(r.buffers[planeBuffer].Memory, int(r.planes[0].end)*word, r.lanes*word, 0); err != nil {
			return err
		}
	}
	return r.launch(update, nil)
}

func (r *unfusedRun) listSlots() {
	planes := &r.planes[0]
	for _, room := range planes.rooms {
		for row := room.First; row < room.End-1; row++ {
			for column := room.End; column < planes.end; column += int32(r.lanes) {
				r.step.ints(row, column)
			}
		}
	}
}

func (r *unfusedRun) listEdges(state *tensor.State) {
	for u := r.problem.First; u < r.problem.Nodes; u++ {
		if state.CutOf[u] != nil {
			x := state.Before(u)
			r.mask.Admitted(state, x, func(y *tensor.Cut) { r.step.ints(x.ID, y.ID) })
		}
	}
}
