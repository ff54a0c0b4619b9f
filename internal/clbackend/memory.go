package clbackend

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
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
	buffers    [bufferCount]*device.Buffer
	edges      *tensor.Edges // those in edgeBuffer
	surcharges uint64        // the version in surchargeBuffer
}

func (b *Backend) recordBytes() int {
	return kernels.RecordWords(b.problem.Features) * kernels.WordInts(b.problem.Features) * 4
}

// sendTables uploads the edges and their extra costs, if the device has others.
func (b *Backend) sendTables(edges *tensor.Edges) error {
	if edges != nil && (edges != b.edges || b.buffers[edgeBuffer].Memory == nil) {
		b.edges = edges
		if err := device.Upload(b.buffers[edgeBuffer], packEdges(edges)); err != nil {
			return err
		}
	}
	if s := b.problem.Surcharges; s != nil && (s.Version != b.surcharges || b.buffers[surchargeBuffer].Memory == nil) {
		b.surcharges = s.Version
		return device.Upload(b.buffers[surchargeBuffer], s.Table)
	}
	return nil
}

func (b *Backend) reserveStep(plan *tensor.Plan) error {
	if err := b.sendTables(plan.Edges); err != nil {
		return err
	}
	if b.buffers[planeBuffer].Memory == nil && slices.ContainsFunc(plan.Jobs, (*tensor.Job).Dense) {
		// Lanes beyond a tile's edge still fetch legs, so every slot must name some node.
		bytes := int64(b.Members) * int64(pitch(b.problem)) * int64(b.recordBytes())
		if err := b.buffers[planeBuffer].Fits(bytes); err != nil {
			return err
		}
		if err := device.Upload(b.buffers[planeBuffer], make([]byte, bytes)); err != nil {
			return err
		}
	}
	// With room to spare, a steady step allocates nothing.
	const headroom = 1 << 16
	step, found := int64(len(b.step.Ints))*4, int64(b.step.outputs().End+1)*candidateBytes
	if err := b.buffers[stepBuffer].Reserve(step, step+headroom); err != nil {
		return err
	}
	if err := b.buffers[foundBuffer].Reserve(found, found+headroom); err != nil || len(plan.Tensor) == 0 {
		return err
	}
	return b.buffers[tensorBuffer].Reserve(int64(len(plan.Tensor))*8, 0)
}
