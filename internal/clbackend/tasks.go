package clbackend

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// addTasks splits the job at the given offset into work-groups.
func (b *Backend) addTasks(plan *tensor.Plan, job *tensor.Job, at int32) {
	s, state := &b.step, job.State
	b.addRows(plan, job, at)
	if job.Dense() {
		b.addDense(job, at)
	}
	for _, pair := range job.Stars {
		const chunk = 64
		own, other := len(state.Routes[pair[0]].Visits), len(state.Routes[pair[1]].Visits)
		for first := 0; first < own; first += chunk {
			// A move that passes its bound walks both routes.
			cells := min(own, chunk) * other * (1 + (own+other)/16)
			s.search(scanStars, at, tensor.NoOwner, span(first, chunk, own), tensor.Range{First: pair[0], End: pair[1]}, cells)
		}
	}
	for i, customer := range job.Customers {
		s.search(scanInsertions, at, int32(i), tensor.Range{First: customer}, tensor.Range{First: int32(i)}, int(state.IDs()))
	}
}

func (b *Backend) addRows(plan *tensor.Plan, job *tensor.Job, at int32) {
	s, perRow, chunk := &b.step, 1, 1
	if plan.Edges != nil {
		perRow += 2 * len(plan.Edges.Into.Nodes) / int(b.problem.Nodes)
	}
	if job.Floor == tensor.NoFloor {
		chunk = b.Shape.RowsPerTask
	}
	for ids := range slices.Chunk(job.Rows.Members, chunk) {
		cells, first := 0, s.offset()
		for _, id := range ids {
			cells += perRow + int(job.State.CutOf[id].Left)
		}
		s.ints(ids...)
		s.search(scanRows, at, ids[0], tensor.Range{First: first, End: s.offset()}, tensor.Range{}, cells)
	}
}

func (b *Backend) addDense(job *tensor.Job, at int32) {
	planes := &b.planes[job.State.Member]
	slots := int(planes.end)
	for first := 0; job.Triangle && first < slots; first += b.Shape.TileRows {
		b.addTiles(at, span(first, b.Shape.TileRows, slots), span(first, slots, slots))
	}
	for _, r := range job.Strips.Members {
		for other := range int32(len(job.State.Routes)) {
			if job.InStrip(r, other) {
				b.addTiles(at, planes.cuts(job.State, min(r, other)), planes.cuts(job.State, max(r, other)))
			}
		}
	}
}

// addTiles covers a rectangle of slots. Only cells whose column is in a later
// route than their row are evaluated.
func (b *Backend) addTiles(at int32, rows, columns tensor.Range) {
	for row := int(rows.First); row < int(rows.End); row += b.Shape.TileRows {
		for column := int(columns.First); column < int(columns.End); column += b.Shape.TileColumns {
			own, other := span(row, b.Shape.TileRows, int(rows.End)), span(column, b.Shape.TileColumns, int(columns.End))
			b.step.search(scanTiles, at, tensor.NoOwner, own, other, int(own.End-own.First)*int(other.End-other.First))
		}
	}
}
