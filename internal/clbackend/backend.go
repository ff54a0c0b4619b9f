// Package clbackend evaluates plans on an OpenCL device.
//
// A step is one upload, a few launches and one read, with a single wait at the
// end. The upload holds the plan and the records of the routes that changed.
// The launches pass a ticket along, so that the loss of any of these commands is seen.
package clbackend

import (
	"context"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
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
	session *device.Session
	kernels [kernelCount]*cl.Kernel
	memory
	step    step
	results []tensor.Candidate // and then the receipt
	// synced says, for each member, that the device holds all but its Unsent.
	synced []bool
	planes []planes
}

// ShapeFor returns the shape that suits a device.
func ShapeFor(d cl.Device) kernels.Shape {
	if d.Kind == cl.CPU {
		return CPUShapeFor(d)
	}
	return kernels.GPUShape()
}

// CPUShapeFor returns the CPU shape, with the device's vector width.
func CPUShapeFor(d cl.Device) kernels.Shape {
	lanes := 4
	for lanes < min(d.IntVectorWidth, 16) {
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
		return nil, err
	}
	return b, nil
}

func (b *Backend) open() (err error) {
	if b.session, err = device.Open(b.Device); err != nil {
		return err
	}
	for id, purpose := range purposes {
		b.buffers[id] = b.session.Buffer(purpose.what, purpose.wayOut)
	}
	if err = b.uploadInstance(); err != nil {
		return err
	}
	_, err = b.kernel(scanRows)
	return err
}

// Close frees everything on the device but compiled programs, which the process shares.
func (b *Backend) Close() error { return b.session.Close() }

// Counters returns the launches, waits and bytes so far.
func (b *Backend) Counters() cl.Counters { return b.session.Queue.Counters() }

// Evaluate runs the plan.
func (b *Backend) Evaluate(ctx context.Context, plan *tensor.Plan) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	err := b.write(plan)
	if err == nil {
		err = b.enqueue(plan)
	}
	if err = b.finish(err); err == nil {
		err = b.checkReceipt(plan.Tensor)
	}
	if err != nil {
		return err
	}
	b.collect(plan)
	return nil
}

// finish waits. After an error, nothing is known of what the device holds.
func (b *Backend) finish(err error) error {
	if err = b.session.Finish(err); err != nil {
		clear(b.synced)
	}
	return err
}

// checkReceipt makes sure that the results, or the scores if there are any, hold the last launch's ticket.
func (b *Backend) checkReceipt(scores []int64) error {
	var receipt int64
	if len(scores) > 0 {
		receipt, scores[0] = scores[0], tensor.NoScore
	} else {
		last := len(b.results) - 1
		receipt, b.results = int64(b.results[last].Key), b.results[:last]
	}
	if s := &b.step; receipt != s.ticket && s.ticket != s.firstTicket {
		clear(b.synced)
		return b.session.Wrap(device.ErrLost)
	}
	return nil
}

func (b *Backend) enqueue(plan *tensor.Plan) error {
	if err := b.sendStep(plan); err != nil {
		return err
	}
	var scores *cl.Buffer
	if len(plan.Tensor) > 0 {
		scores, plan.Tensor[0] = b.buffers[tensorBuffer].Memory, b.step.firstTicket
		if err := cl.Write(b.session.Queue, scores, 0, plan.Tensor); err != nil {
			return err
		}
	}
	for k := range kernelCount {
		if err := b.launch(k, scores); err != nil {
			return err
		}
	}
	if scores != nil {
		return cl.Read(b.session.Queue, scores, 0, plan.Tensor)
	}
	return b.readResults()
}

func (b *Backend) sendStep(plan *tensor.Plan) error {
	if err := b.reserveStep(plan); err != nil {
		return err
	}
	b.step.Ints[receiptInt] = b.step.outputs().End
	return cl.Write(b.session.Queue, b.buffers[stepBuffer].Memory, 0, b.step.Ints)
}

func (b *Backend) readResults() error {
	outputs := b.step.outputs()
	b.results = append(b.results[:0], make([]tensor.Candidate, outputs.End-outputs.First+1)...)
	return cl.Read(b.session.Queue, b.buffers[foundBuffer].Memory, int(outputs.First)*candidateBytes, b.results)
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
	return records, b.finish(cl.Read(b.session.Queue, b.buffers[recordBuffer].Memory, first*b.recordBytes(), records))
}
