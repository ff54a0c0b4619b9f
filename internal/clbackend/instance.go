package clbackend

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

func (b *Backend) uploadInstance() error {
	p := b.problem
	if err := b.reserve(recordBuffer, int64(b.Members)*int64(tensor.IDs(p))*int64(b.recordBytes()), 0); err != nil {
		return err
	}
	if p.WideLegs {
		return uploadLegs(b, func(l *exact.Legs) []int64 { return l.Wide })
	}
	return uploadLegs(b, func(l *exact.Legs) []int32 { return l.Narrow })
}

func uploadLegs[T int32 | int64](b *Backend, held func(*exact.Legs) []T) error {
	p := b.problem
	if grid := kernels.Tiles.Grid(p); grid != nil {
		points := make([]T, 0, 2*len(grid.Points))
		for _, point := range grid.Points {
			points = append(points, T(point[0]), T(point[1]))
		}
		if err := upload(b, pointBuffer, points); err != nil || !p.Distance.Tabulated() {
			return err
		}
	}
	distances, err := table(b, p.Distance, held)
	if err == nil {
		err = upload(b, distanceBuffer, withNearColumns(distances, int(p.Distance.Size)))
	}
	if err != nil || p.Time == p.Distance {
		return err
	}
	times, err := table(b, p.Time, held)
	if err != nil {
		return err
	}
	return upload(b, timeBuffer, times)
}

// table returns all legs, after making sure that the device has room for them.
func table[T int32 | int64](b *Backend, legs *exact.Legs, held func(*exact.Legs) []T) ([]T, error) {
	if legs.Size > exact.MostTableNodes+1 {
		return nil, fmt.Errorf("%w: a table has at most %d nodes; %s", ErrTooLarge, exact.MostTableNodes, noTable)
	}
	if err := b.fits(distanceBuffer, int64(legs.Size)*int64(legs.Size)*int64(binary.Size(T(0)))); err != nil {
		return nil, err
	}
	if whole := held(legs); whole != nil {
		return whole, nil
	}
	return exact.Tabulate[T](legs, b.problem.Symmetric), nil
}

// withNearColumns lays distances out as legs.cl reads them, with the columns in
// the order of a nearest-neighbour tour.
func withNearColumns[T int32 | int64](distances []T, size int) []T {
	tour := make([]int, size)
	for i := range tour {
		tour[i] = i
	}
	// The sink is no distance from anywhere, and stays last.
	for i := 1; i < size-1; i++ {
		row, nearest := distances[tour[i-1]*size:], i
		for j := i; j < size-1; j++ {
			if row[tour[j]] < row[tour[nearest]] {
				nearest = j
			}
		}
		tour[i], tour[nearest] = tour[nearest], tour[i]
	}
	laid := make([]T, size, size+len(distances))
	for column, node := range tour {
		laid[node] = T(column)
	}
	for row := range slices.Chunk(distances, size) {
		for _, node := range tour {
			laid = append(laid, row[node])
		}
	}
	return laid
}

func upload[T int32 | int64](b *Backend, id bufferID, values []T) error {
	if err := b.reserve(id, int64(len(values))*int64(binary.Size(T(0))), 0); err != nil {
		return err
	}
	return cmp.Or(cl.Write(b.queue, b.buffers[id], 0, values), b.queue.Finish())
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
