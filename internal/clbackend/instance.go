package clbackend

import (
	"fmt"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

func (b *Backend) uploadInstance() error {
	p := b.problem
	if err := b.tablesFit(); err != nil {
		return err
	}
	_, distances, times := kernels.PackLegs(p)
	// Tiles may compute legs where rows look them up.
	points := kernels.Packer{Features: exact.Features{WideWords: p.WideLegs}}
	if grid := kernels.Tiles.Grid(p); grid != nil {
		for _, point := range grid.Points {
			points.Words(int64(point[0]), int64(point[1]))
		}
	}
	for i, values := range [][]int32{points.Ints, distances, times} {
		if values == nil {
			continue
		}
		if err := device.Upload(b.buffers[pointBuffer+bufferID(i)], values); err != nil {
			return err
		}
	}
	return b.buffers[recordBuffer].Reserve(int64(b.Members)*int64(tensor.IDs(p))*int64(b.recordBytes()), 0)
}

// tablesFit refuses tables of legs that are too large before they are computed.
func (b *Backend) tablesFit() error {
	p := b.problem
	if p.Distance.Grid != nil && !p.Distance.Tabulated() && p.Time == p.Distance {
		return nil
	}
	if p.Distance.Size > exact.MostTableNodes+1 {
		return fmt.Errorf("%w: a table has at most %d nodes; %s", device.ErrTooLarge, exact.MostTableNodes, noTable)
	}
	size, ints := int64(p.Distance.Size), kernels.WordInts(exact.Features{WideWords: p.WideLegs})
	return b.buffers[distanceBuffer].Fits(size * size * int64(4*ints))
}

// packEdges follows rows.cl.
func packEdges(e *tensor.Edges) []int32 {
	packed := slices.Concat(e.Into.Starts, e.OutOf.Starts, e.Into.Nodes, e.OutOf.Nodes)
	lists := len(e.Into.Starts)
	for i := range lists {
		packed[i] += int32(2 * lists)
		packed[lists+i] += int32(2*lists + len(e.Into.Nodes))
	}
	return packed
}
