package clbackend

import (
	"math/bits"
	"sync"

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

type programKey struct {
	context *cl.Context
	program kernels.Program
	options string
}

// programs keeps what has been built for the life of the process. Between
// processes, drivers keep their own caches.
var programs = struct {
	sync.Mutex
	built map[programKey]*cl.Program
}{built: map[programKey]*cl.Program{}}

// ForgetPrograms frees the compiled programs, so that the next back end builds its own.
func ForgetPrograms() {
	programs.Lock()
	defer programs.Unlock()
	for _, program := range programs.built {
		program.Release()
	}
	clear(programs.built)
}

func (b *Backend) newKernel(k kernelName) (*cl.Kernel, error) {
	key := programKey{b.context, k.program, k.program.Options(b.problem, b.Shape)}
	programs.Lock()
	defer programs.Unlock()
	if programs.built[key] == nil {
		program, err := b.context.Build(k.program.Source(), key.options)
		if err != nil {
			return nil, err
		}
		programs.built[key] = program
	}
	return programs.built[key].Kernel(k.name)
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

func (b *Backend) launchList(kernel *cl.Kernel, program kernels.Program, list *taskList, scores *cl.Buffer) error {
	// The order is that of PARAMETERS in plan.cl.
	kernel.SetBuffer(0, b.buffers[stepBuffer])
	for i, buffer := range b.buffers[recordBuffer:tensorBuffer] {
		kernel.SetBuffer(2+i, buffer)
	}
	kernel.SetBuffer(int(tensorBuffer)+1, scores)
	group := min(b.Shape.Group(program), kernel.MaxWorkGroupSize(), b.Device.MaxWorkGroupSize)
	group = 1 << (bits.Len(uint(group)) - 1)
	for i, first := range list.launches {
		end := len(list.tasks)
		if i+1 < len(list.launches) {
			end = list.launches[i+1]
		}
		kernel.SetInt32(1, list.offset+int32(first*taskInts))
		if err := b.queue.Launch(kernel, (end-first)*group, group); err != nil {
			return err
		}
		if end < len(list.tasks) {
			// A watchdog times what is submitted together.
			if err := b.queue.Flush(); err != nil {
				return err
			}
		}
	}
	return nil
}
