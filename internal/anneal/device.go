package anneal

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// accelerator runs batches on a device.
type accelerator struct {
	*device.Session
	shape Shape
	// A resident job runs in anneal, and any other in propose and commit.
	resident                          bool
	tabulate, anneal, propose, commit *cl.Kernel
	problem                           [4]*device.Buffer // the model and its legs
	jobs, scratch                     *device.Buffer

	packs   []packed
	spacing int32
	// lap counts the waits, and pace is how many rounds or iterations to queue before the next.
	lap, pace int32
}

const (
	// fewestRounds are queued before each wait.
	fewestRounds = 32
	// lapTime is about how long the host stays away, which is how long a cancellation may take.
	lapTime = 50 * time.Millisecond
	// groupsPerTable share the rows of a job's tables.
	groupsPerTable = 64
	// firstOwnArgument follows the PARAMETERS of plan.cl.
	firstOwnArgument = 9
)

// openAccelerator builds the kernels and launches each, since some drivers compile only then.
func openAccelerator(ctx context.Context, d cl.Device, p *exact.Problem, shape Shape) (*accelerator, error) {
	session, err := device.Open(d)
	if err != nil {
		return nil, err
	}
	if shape == 0 {
		if shape = GPUShape; d.Kind == cl.CPU {
			shape = CPUShape
		}
	}
	const wayOut = "use the Go back end"
	a := &accelerator{Session: session, shape: shape, jobs: session.Buffer("the routes", wayOut), scratch: session.Buffer("the proposals", wayOut)}
	// On Rusticl's CPU device, all the loops of a work-item end after 65,535 turns between them.
	a.resident = shape == CPUShape && d.Kind == cl.CPU && d.Platform != "rusticl"
	if err = a.uploadProblem(p, wayOut); err == nil {
		err = cmp.Or(ctx.Err(), a.build(p))
	}
	if err == nil {
		err = cmp.Or(ctx.Err(), a.warmUp())
	}
	if err != nil {
		_ = a.Close() // The first error is the one to report.
		return nil, err
	}
	return a, nil
}

func (a *accelerator) uploadProblem(p *exact.Problem, wayOut string) error {
	for i := range a.problem {
		a.problem[i] = a.Buffer("the instance", wayOut)
	}
	if p.Distance.Grid == nil {
		if err := a.problem[2].Fits(int64(p.Distance.Size) * int64(p.Distance.Size) * int64(4+4*count(p.WideLegs))); err != nil {
			return err
		}
	}
	points, distances, times := kernels.PackLegs(p)
	for i, values := range [...][]int32{kernels.PackModel(p), points, distances, times} {
		if len(values) == 0 {
			continue
		}
		if err := device.Upload(a.problem[i], values); err != nil {
			return err
		}
	}
	return nil
}

func (a *accelerator) build(p *exact.Problem) (err error) {
	source, options := program(p, a.shape, a.resident)
	kernel := func(name string) (k *cl.Kernel) {
		if err == nil {
			k, err = a.Kernel(source, options, name)
		}
		return k
	}
	if a.tabulate = kernel("tabulate"); a.resident {
		a.anneal = kernel("anneal")
	} else {
		a.propose, a.commit = kernel("propose"), kernel("commit")
	}
	return err
}

// warmUp launches the kernels on a job whose stamp is stale, which they leave alone.
func (a *accelerator) warmUp() error {
	if err := cmp.Or(device.Upload(a.jobs, make([]int32, jobInts+progressInts)), a.scratch.Reserve(0, 0)); err != nil {
		return err
	}
	a.setParameters(0, device.Stamp())
	return a.Finish(cmp.Or(a.launchTabulate(1), a.launchRounds(1, 1, 1, false)))
}

func (a *accelerator) setParameters(scratchSpacing, stamp int32) {
	for _, k := range [...]*cl.Kernel{a.tabulate, a.anneal, a.propose, a.commit} {
		if k == nil {
			continue
		}
		k.SetBuffer(0, a.jobs.Memory)
		k.SetInt32(1, a.spacing)
		k.SetBuffer(2, a.scratch.Memory)
		k.SetInt32(3, scratchSpacing)
		k.SetInt32(4, stamp)
		for i, buffer := range a.problem {
			k.SetBuffer(5+i, buffer.Memory)
		}
	}
}

func (a *accelerator) launch(k *cl.Kernel, groups int) error {
	size := k.GroupSize(a.shape.group())
	return a.Queue.Launch(k, groups*size, size)
}

func (a *accelerator) launchTabulate(jobs int) error {
	a.tabulate.SetInt32(firstOwnArgument, groupsPerTable)
	return a.launch(a.tabulate, jobs*groupsPerTable)
}

// launchRounds queues a lap: so many rounds or, of resident jobs, so many iterations.
func (a *accelerator) launchRounds(jobs int, width, amount int32, yield bool) error {
	if a.lap++; a.resident {
		a.anneal.SetInt32(firstOwnArgument, amount)
		a.anneal.SetInt32(firstOwnArgument+1, fewestRounds)
		a.anneal.SetInt32(firstOwnArgument+2, a.lap*count(yield))
		return a.launch(a.anneal, jobs)
	}
	a.propose.SetInt32(firstOwnArgument, width)
	for round := range amount {
		err := a.launch(a.propose, jobs*int(width))
		if err == nil {
			err = a.launch(a.commit, jobs)
		}
		if err == nil && round%8 == 7 {
			// A watchdog times what is submitted together.
			err = a.Queue.Flush()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// capacity is how many jobs fill the device. A CPU takes a few for each core, whose tables stay in its cache.
func (a *accelerator) capacity(threads int) int {
	const jobsPerComputeUnit, fewestJobs, mostJobs = 4, 8, 64
	if a.Device.Kind == cl.CPU {
		return threads
	}
	return max(min(max(a.Device.ComputeUnits/jobsPerComputeUnit, fewestJobs), mostJobs), threads)
}

// run runs a batch, as many parts at a time as the device takes.
func (a *accelerator) run(b *batch, workers []Worker) error {
	const jobsPerCore = 4
	size := a.capacity(jobsPerCore * len(workers))
	if a.Device.Kind == cl.CPU && a.Device.ComputeUnits > len(workers) {
		size = len(workers)
	}
	for first := 0; first < len(b.parts); first += size {
		parts := b.parts[first:min(first+size, len(b.parts))]
		if b.stop() {
			for i, p := range parts {
				b.outcomes[first+i] = p.untouched()
			}
			continue
		}
		stamp, err := a.send(parts, workers)
		if err == nil {
			err = a.runLaps(b, stamp)
		}
		if err != nil {
			return err
		}
		for i := range a.packs {
			if b.outcomes[first+i] = a.packs[i].outcome(); !parts[i].wellFormed(b.outcomes[first+i]) {
				return a.Wrap(device.ErrMismatch)
			}
		}
	}
	return nil
}

// send packs the parts, and queues their upload and their tables.
func (a *accelerator) send(parts []*part, workers []Worker) (stamp int32, err error) {
	stamp, a.packs = device.Stamp(), slices.Grow(a.packs[:0], len(parts))[:len(parts)]
	search.InParallel(len(workers), len(parts), func(worker, i int) {
		plan, proposals := &workers[worker].plan, parts[i].width
		if plan.load(parts[i]); a.resident {
			// Each winner has a route to itself.
			proposals = min(proposals, int32(len(plan.routes))+1)
		}
		a.packs[i].pack(plan, stamp, proposals)
	})
	var spacing, scratch int64
	for i := range a.packs {
		spacing, scratch = max(spacing, int64(roundUp(int32(len(a.packs[i].Ints)), cacheLine))), max(scratch, a.packs[i].scratch)
	}
	jobs := int64(len(parts))
	if err := cmp.Or(a.jobs.Reserve(4*jobs*spacing, jobs*spacing), a.scratch.Reserve(4*jobs*scratch, jobs*scratch)); err != nil {
		return 0, err
	}
	a.spacing = int32(spacing)
	a.setParameters(int32(scratch), stamp)
	for i := 0; i < len(parts) && err == nil; i++ {
		err = cl.Write(a.Queue, a.jobs.Memory, 4*i*int(spacing), a.packs[i].Ints)
	}
	if err == nil {
		err = a.launchTabulate(len(parts))
	}
	if err != nil {
		return 0, a.Finish(err)
	}
	return stamp, nil
}
