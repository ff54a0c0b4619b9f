package clbackend

import (
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// step is a plan as plan.cl reads it. Its memory is reused from step to step.
type step struct {
	kernels.Packer
	lists [kernelCount]taskList
	// owners has the Owner of each output, and ends the end of each job's outputs.
	owners []int32
	ends   []int
	// reduced says that the device finds each job's best, after the tasks' outputs.
	reduced bool
	// ticket is that of the next launch, as take_turn in plan.cl explains.
	firstTicket, ticket int64

	placements []placement    // of the job in hand
	run        []tensor.Range // the cuts of routes that lie side by side

	tileLanes, rowLanes LaneUse
}

// task is a Task of plan.cl.
type task struct {
	job, output int32
	own, other  tensor.Range
}

const taskInts = 6

// launchCells bounds the pairs of cuts in one launch. Even a small integrated
// GPU takes a fraction of a second for so many, and display watchdogs allow two.
const launchCells = 1 << 23

// taskList is one kernel's tasks.
type taskList struct {
	tasks    []task
	launches []int // the first task of each
	cells    int   // in the last launch
	offset   int32
}

func (l *taskList) add(t task, cells int) {
	if l.cells += cells; len(l.launches) == 0 || l.cells > launchCells {
		l.launches, l.cells = append(l.launches, len(l.tasks)), cells
	}
	l.tasks = append(l.tasks, t)
}

func (l *taskList) reset() { *l = taskList{tasks: l.tasks[:0], launches: l.launches[:0]} }

func (s *step) offset() int32 { return int32(len(s.Ints)) }

func (s *step) ints(values ...int32) { s.Ints = append(s.Ints, values...) }

// outputs returns what the host reads: each job's best if the device reduces them, and else each task's.
func (s *step) outputs() tensor.Range {
	if tasks := int32(len(s.owners)); s.reduced {
		return tensor.Range{First: tasks, End: tasks + int32(len(s.ends))}
	}
	return tensor.Range{End: int32(len(s.owners))}
}

// search adds a task that has an output.
func (s *step) search(k kernelID, job, owner int32, own, other tensor.Range, cells int) {
	s.lists[k].add(task{job, int32(len(s.owners)), own, other}, cells)
	s.owners = append(s.owners, owner)
}

func (s *step) writeTasks(list *taskList) {
	list.offset = s.offset()
	for _, t := range list.tasks {
		s.ints(t.job, t.output, t.own.First, t.own.End, t.other.First, t.other.End)
	}
}

// write turns a plan into a step.
func (b *Backend) write(plan *tensor.Plan) error {
	s := &b.step
	s.Ints, s.owners, s.ends, s.reduced = s.Ints[:0], s.owners[:0], s.ends[:0], plan.Tensor == nil
	for k := range s.lists {
		s.lists[k].reset()
	}
	var pairs int64
	for _, job := range plan.Jobs {
		pairs += int64(len(job.Strips.Members)) * int64(2*len(job.State.Routes)-len(job.Strips.Members)) / 2
		pairs += int64(len(job.Pairs))
	}
	if err := b.buffers[stepBuffer].Fits(pairs * taskInts * 4); err != nil {
		return err
	}
	b.writePlan(plan)
	for _, job := range plan.Jobs {
		at := b.writeJob(job)
		b.addUpdate(job, at)
		b.addTasks(plan, job, at)
		s.ends = append(s.ends, len(s.owners))
		s.reduced = s.reduced && job.Floor == tensor.NoFloor
	}
	s.reduced = s.reduced && len(s.owners) > b.Shape.MostReadBack
	for i, first := 0, 0; s.reduced && i < len(s.ends); i, first = i+1, s.ends[i] {
		outputs := tensor.Range{First: int32(first), End: int32(s.ends[i])}
		s.lists[reduce].add(task{output: int32(len(s.owners) + i), own: outputs}, s.ends[i]-first)
	}
	for k := range s.lists {
		s.writeTasks(&s.lists[k])
	}
	return nil
}

// receiptInt is the offset of a Plan's receipt, which is known only when all outputs are.
const receiptInt = 4

func (b *Backend) writePlan(plan *tensor.Plan) {
	s, p := &b.step, b.problem
	s.firstTicket = int64(device.Stamp()) << 32
	s.ticket = s.firstTicket
	s.Long(s.ticket)
	s.Long(0)
	s.ints(0, 0)
	s.ints(p.First, p.Nodes, int32(len(p.Vehicles)), int32(tensor.IDs(p)), int32(pitch(p)))
	s.Flag(plan.Edges != nil)
	s.ints(int32(plan.Between), int32(plan.Within))
}

// writeJob returns the job's offset.
func (b *Backend) writeJob(job *tensor.Job) int32 {
	const noBound = 0x5e800000 // tensor.AnyScore as a float
	s, state := &b.step, job.State
	spares := s.offset()
	for _, spare := range state.Spares {
		if spare >= 0 {
			spare += b.problem.Nodes
		}
		s.ints(spare)
	}
	s.Align()
	offset := s.offset()
	s.Long(job.Floor)
	s.Long(job.Limit)
	s.Weights(state.Weights)
	s.ints(noBound, int32(state.Member), state.IDs())
	s.Flag(job.Incoming)
	s.Flag(job.Triangle)
	s.ints(spares)
	return offset
}

// span returns up to size integers from first, stopping at end.
func span(first, size, end int) tensor.Range {
	return tensor.Range{First: int32(first), End: int32(min(first+size, end))}
}
