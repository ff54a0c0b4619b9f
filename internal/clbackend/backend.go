// Package clbackend evaluates plans on an OpenCL device.
//
// A step is one upload, a few launches and one read, with a single wait at the
// end. The upload holds the plan and the records of the routes that changed.
package clbackend

import (
	"context"
	"fmt"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Config says where and for what a back end runs.
type Config struct {
	Device cl.Device
	Shape  kernels.Shape
	// Members is the size of the batch.
	Members int
}

// Backend is a [tensor.Backend].
type Backend struct {
	Config
	problem *exact.Problem
	context *cl.Context
	queue   *cl.Queue
	kernels [kernelCount]*cl.Kernel
	memory
	step    step
	results []tensor.Candidate
	// synced says, for each member, that the device holds all but its Unsent.
	synced []bool
	planes []planes
}

// ShapeFor returns the shape that suits a device.
func ShapeFor(device cl.Device) kernels.Shape {
	if device.Kind == cl.CPU {
		return CPUShapeFor(device)
	}
	return kernels.GPUShape()
}

// CPUShapeFor returns the CPU shape, with the device's vector width.
func CPUShapeFor(device cl.Device) kernels.Shape {
	lanes := 4
	for lanes < min(device.IntVectorWidth, 16) {
		lanes *= 2
	}
	return kernels.CPUShape(lanes)
}

// New uploads the instance and builds the kernels that every step needs.
func New(p *exact.Problem, config Config) (*Backend, error) {
	// A GPU hides latency with several groups at once, which share its local memory.
	config.Shape = config.Shape.Fit(p.Features, config.Device.LocalMemory/2)
	b := &Backend{Config: config, problem: p, synced: make([]bool, config.Members), planes: make([]planes, config.Members)}
	b.step.Features = p.Features
	if err := b.open(); err != nil {
		_ = b.Close()
		return nil, b.describe(err)
	}
	return b, nil
}

func (b *Backend) open() (err error) {
	if b.context, err = b.Device.Context(); err != nil {
		return err
	}
	if b.queue, err = b.context.NewQueue(); err != nil {
		return err
	}
	if err = b.uploadInstance(); err != nil {
		return err
	}
	_, err = b.kernel(scanRows)
	return err
}

func (b *Backend) describe(err error) error {
	return fmt.Errorf("%w: %s: %w", ErrDevice, b.Device.Name, err)
}

// Close frees everything on the device but compiled programs, which the process shares.
func (b *Backend) Close() error {
	b.queue.Release()
	for _, k := range b.kernels {
		k.Release()
	}
	b.release()
	return nil
}

// Counters returns the launches, waits and bytes so far.
func (b *Backend) Counters() cl.Counters { return b.queue.Counters() }

// Evaluate runs the plan.
func (b *Backend) Evaluate(ctx context.Context, plan *tensor.Plan) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	err := b.write(plan)
	if err == nil {
		err = b.enqueue(plan)
	}
	if err := b.finish(err); err != nil {
		return err
	}
	b.collect(plan)
	return nil
}

// finish waits even after an error, since the driver may still hold our memory.
func (b *Backend) finish(err error) error {
	if waited := b.queue.Finish(); err == nil {
		err = waited
	}
	if err != nil {
		clear(b.synced)
		return b.describe(err)
	}
	return nil
}

func (b *Backend) enqueue(plan *tensor.Plan) error {
	if err := b.reserveStep(plan); err != nil {
		return err
	}
	if err := cl.Write(b.queue, b.buffers[stepBuffer], 0, b.step.Ints); err != nil {
		return err
	}
	var scores *cl.Buffer
	if len(plan.Tensor) > 0 {
		scores = b.buffers[tensorBuffer]
		if err := cl.Write(b.queue, scores, 0, plan.Tensor); err != nil {
			return err
		}
	}
	for k := range kernelCount {
		if err := b.launch(k, scores); err != nil {
			return err
		}
	}
	if scores != nil {
		return cl.Read(b.queue, scores, 0, plan.Tensor)
	}
	return b.readResults()
}

// readResults reads each job's best if the device has reduced them, and else each task's.
func (b *Backend) readResults() error {
	first, count := 0, len(b.step.owners)
	if b.step.reduced {
		first, count = count, len(b.step.ends)
	}
	b.results = append(b.results[:0], make([]tensor.Candidate, count)...)
	return cl.Read(b.queue, b.buffers[foundBuffer], first*candidateBytes, b.results)
}

func (b *Backend) collect(plan *tensor.Plan) {
	first := 0
	for i, job := range plan.Jobs {
		job.Found = job.Found[:0]
		end := b.step.ends[i]
		if b.step.reduced {
			end = i + 1
		}
		for ; plan.Tensor == nil && first < end; first++ {
			if found := (tensor.Found{Candidate: b.results[first], Owner: tensor.NoOwner}); found.Score != tensor.NoScore {
				if !b.step.reduced {
					found.Owner = b.step.owners[first]
				}
				job.Found = append(job.Found, found)
			}
		}
	}
}

// Sync uploads what has changed in the states, evaluates nothing, and returns
// how long that took.
func (b *Backend) Sync(states ...*tensor.State) (time.Duration, error) {
	plan := tensor.Plan{}
	for _, s := range states {
		s.Index()
		plan.Jobs = append(plan.Jobs, &tensor.Job{State: s})
	}
	start := time.Now()
	err := b.Evaluate(context.Background(), &plan)
	return time.Since(start), err
}

// Records returns the device's copy of a state's records, by cut ID from the
// first customer on, once it is in step.
func (b *Backend) Records(s *tensor.State) ([]int32, error) {
	if _, err := b.Sync(s); err != nil {
		return nil, err
	}
	ints := b.recordBytes() / 4
	records := make([]int32, int(s.IDs()-b.problem.First)*ints)
	first := s.Member*tensor.IDs(b.problem) + int(b.problem.First)
	return records, b.finish(cl.Read(b.queue, b.buffers[recordBuffer], first*b.recordBytes(), records))
}
