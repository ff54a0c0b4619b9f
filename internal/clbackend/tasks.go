package clbackend

import "github.com/tensorvrp/tensorvrp/internal/tensor"

// addTasks splits the job at the given offset into work-groups.
func (b *Backend) addTasks(plan *tensor.Plan, job *tensor.Job, at int32) {
	s, state := &b.step, job.State
	perRow := 0
	if plan.Edges != nil {
		perRow = 2 * len(plan.Edges.Into.Nodes) / int(b.problem.Nodes)
	}
	for _, id := range job.Rows.Members {
		s.search(scanRows, at, id, tensor.Range{First: id}, tensor.Range{}, 1+perRow+int(state.CutOf[id].Left))
	}
	if job.Dense() {
		if !b.extracted[state.Member] {
			b.addExtraction(state, at)
		}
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

func (b *Backend) addExtraction(state *tensor.State, at int32) {
	const chunk = 256
	b.extracted[state.Member] = true
	for id := int(b.problem.First); id < int(state.IDs()); id += chunk {
		b.step.lists[extract].add(task{job: at, own: span(id, chunk, int(state.IDs()))}, chunk)
	}
}

func (b *Backend) addDense(job *tensor.Job, at int32) {
	layout, slots := &b.step.layout, int(b.step.layout.Slots())
	for first := 0; job.Triangle && first < slots; first += b.Shape.TileRows {
		b.addTiles(at, span(first, b.Shape.TileRows, slots), span(first, slots, slots))
	}
	for _, r := range job.Strips.Members {
		for other := range int32(len(job.State.Routes)) {
			if job.InStrip(r, other) {
				b.addTiles(at, layout.Cuts(min(r, other)), layout.Cuts(max(r, other)))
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
