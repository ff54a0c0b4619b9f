package clbackend

import (
	"fmt"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

var (
	// ErrDevice is wrapped by every error of a device.
	ErrDevice = device.ErrDevice
	// ErrTooLarge is wrapped when a request does not fit.
	ErrTooLarge = device.ErrTooLarge
)

type bufferID int

// The buffers, in the order of the kernels' parameters.
const (
	stepBuffer bufferID = iota
	recordBuffer
	planeBuffer
	pointBuffer
	distanceBuffer
	timeBuffer
	edgeBuffer
	surchargeBuffer
	foundBuffer
	tensorBuffer
	bufferCount
)

const (
	fewerTasks = "use edge-based extraction (neighbours), a smaller batch, or the Go back end"
	smaller    = "use a smaller batch, or the Go back end"
	noTable    = "give planar Euclidean coordinates, which need no table, or use the Go back end"
)

var purposes = [bufferCount]struct{ what, wayOut string }{
	stepBuffer:      {"the step's tasks", fewerTasks},
	recordBuffer:    {"the solutions", smaller},
	planeBuffer:     {"the solutions in slot order", fewerTasks},
	pointBuffer:     {"the coordinates", "use the Go back end"},
	distanceBuffer:  {"the distances", noTable},
	timeBuffer:      {"the travel times", noTable},
	edgeBuffer:      {"the edges", "use fewer neighbours, or the Go back end"},
	surchargeBuffer: {"the edges' extra costs", "use the Go back end"},
	foundBuffer:     {"the step's results", fewerTasks},
	tensorBuffer:    {"the tensor", "ask for best moves instead, or use the Go back end"},
}

const candidateBytes = 16

type memory struct {
	buffers    [bufferCount]*cl.Buffer
	edges      *tensor.Edges // those in edgeBuffer
	surcharges uint64        // the version in surchargeBuffer
}

func (m *memory) release() {
	for i, buffer := range m.buffers {
		buffer.Release()
		m.buffers[i] = nil
	}
}

// room returns the largest size that a buffer may have.
func (b *Backend) room(id bufferID) int64 {
	free := b.Device.GlobalMemory + int64(b.buffers[id].Size())
	for _, buffer := range b.buffers {
		free -= int64(buffer.Size())
	}
	return min(free, b.Device.MaxAllocation)
}

func (b *Backend) fits(id bufferID, bytes int64) error {
	const megabyte = 1 << 20
	if room := b.room(id); bytes > room {
		return fmt.Errorf("%w: %s would take %.1f MB, and the device has room for %.1f MB; %s", ErrTooLarge,
			purposes[id].what, float64(bytes)/megabyte, float64(room)/megabyte, purposes[id].wayOut)
	}
	return nil
}

// reserve makes a buffer hold at least so many bytes, and up to spare more, so
// that a steady step allocates nothing. Growing loses its content.
func (b *Backend) reserve(id bufferID, bytes, spare int64) (err error) {
	if b.buffers[id] != nil && bytes <= int64(b.buffers[id].Size()) {
		return nil
	}
	if err := b.fits(id, bytes); err != nil {
		return err
	}
	size := min(max(bytes+spare, candidateBytes), b.room(id))
	b.buffers[id].Release()
	b.buffers[id], err = b.context.NewBuffer(int(size))
	return err
}

func (b *Backend) recordBytes() int {
	return kernels.RecordWords(b.problem.Features) * kernels.WordInts(b.problem.Features) * 4
}

func (b *Backend) reserveStep(plan *tensor.Plan) error {
	if plan.Edges != nil && plan.Edges != b.edges {
		if err := upload(b, edgeBuffer, packEdges(plan.Edges)); err != nil {
			return err
		}
		b.edges = plan.Edges
	}
	if s := b.problem.Surcharges; s != nil && s.Version != b.surcharges {
		if err := upload(b, surchargeBuffer, s.Table); err != nil {
			return err
		}
		b.surcharges = s.Version
	}
	const headroom = 1 << 16
	step, found := int64(len(b.step.Ints))*4, int64(len(b.step.owners)+len(plan.Jobs))*candidateBytes
	if err := b.reserve(stepBuffer, step, step+headroom); err != nil {
		return err
	}
	if err := b.reserve(foundBuffer, found, found+headroom); err != nil {
		return err
	}
	if len(plan.Tensor) > 0 {
		if err := b.reserve(tensorBuffer, int64(len(plan.Tensor))*8, 0); err != nil {
			return err
		}
	}
	if b.buffers[planeBuffer] != nil || !slices.ContainsFunc(plan.Jobs, (*tensor.Job).Dense) {
		return nil
	}
	// Lanes beyond a tile's edge still fetch legs, so every slot must name some node.
	bytes := int64(b.Members) * int64(pitch(b.problem)) * int64(b.recordBytes())
	if err := b.reserve(planeBuffer, bytes, 0); err != nil {
		return err
	}
	err := b.queue.Fill(b.buffers[planeBuffer], 0, int(bytes), 0)
	if err != nil {
		b.buffers[planeBuffer].Release()
		b.buffers[planeBuffer] = nil
	}
	return err
}
