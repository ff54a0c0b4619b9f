package clbackend

import (
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
)

type kernelID int

// The kernels, in the order in which a step launches them. Rows go before
// tiles: they are cheap, and leave a good bound.
const (
	update kernelID = iota
	scanRows
	scanTiles
	scanStars
	scanInsertions
	reduce
	kernelCount
)

type kernelName struct {
	program kernels.Program
	name    string
}

var kernelNames = [kernelCount]kernelName{
	update:         {kernels.Rows, "update"},
	scanRows:       {kernels.Rows, "scan_rows"},
	scanTiles:      {kernels.Tiles, "scan_tiles"},
	scanStars:      {kernels.Extras, "scan_stars"},
	scanInsertions: {kernels.Extras, "scan_insertions"},
	reduce:         {kernels.Rows, "reduce"},
}

func (b *Backend) newKernel(k kernelName) (*cl.Kernel, error) {
	return b.session.Kernel(k.program.Source(), k.program.Options(b.problem, b.Shape), k.name)
}

func (b *Backend) kernel(k kernelID) (_ *cl.Kernel, err error) {
	if b.kernels[k] == nil {
		b.kernels[k], err = b.newKernel(kernelNames[k])
	}
	return b.kernels[k], err
}

// launch enqueues a kernel's tasks.
func (b *Backend) launch(k kernelID, scores *cl.Buffer) error {
	list := &b.step.lists[k]
	if len(list.tasks) == 0 {
		return nil
	}
	kernel, err := b.kernel(k)
	if err != nil {
		return err
	}
	return b.launchList(kernel, kernelNames[k].program, list, scores)
}

// The parameters of PARAMETERS in plan.cl that are not buffers of the same order.
const (
	tasksParameter  = 1
	scoresParameter = int(tensorBuffer) + 1
	ticketParameter = scoresParameter + 1
)

// bind sets a kernel's buffers, and returns the size of its groups.
func (b *Backend) bind(kernel *cl.Kernel, program kernels.Program, scores *cl.Buffer) (group int) {
	kernel.SetBuffer(0, b.buffers[stepBuffer].Memory)
	for i, buffer := range b.buffers[recordBuffer:tensorBuffer] {
		kernel.SetBuffer(tasksParameter+1+i, buffer.Memory)
	}
	kernel.SetBuffer(scoresParameter, scores)
	return kernel.GroupSize(min(b.Shape.Group(program), b.Device.MaxGroupSize))
}

func (b *Backend) launchList(kernel *cl.Kernel, program kernels.Program, list *taskList, scores *cl.Buffer) error {
	queue, group := b.session.Queue, b.bind(kernel, program, scores)
	for i, first := range list.launches {
		end := len(list.tasks)
		if i+1 < len(list.launches) {
			end = list.launches[i+1]
		}
		kernel.SetInt32(tasksParameter, list.offset+int32(first*taskInts))
		kernel.SetInt64(ticketParameter, b.step.ticket)
		b.step.ticket++
		if err := queue.Launch(kernel, (end-first)*group, group); err != nil {
			return err
		}
		if end < len(list.tasks) {
			// A watchdog times what is submitted together.
			if err := queue.Flush(); err != nil {
				return err
			}
		}
	}
	return nil
}
