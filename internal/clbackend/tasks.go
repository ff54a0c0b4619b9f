package clbackend

import (
	"math/bits"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// LaneUse counts the lanes of a kernel's work-groups, once for each turn of their loop.
type LaneUse struct {
	// Useful lanes have a pair of cuts to evaluate.
	Useful, Launched int64
}

// LaneUse returns the use of lanes so far, in tiles and in rows.
func (b *Backend) LaneUse() (tiles, rows LaneUse) { return b.step.tileLanes, b.step.rowLanes }

// addTasks splits the job at the given offset into work-groups.
func (b *Backend) addTasks(plan *tensor.Plan, job *tensor.Job, at int32) {
	s, state := &b.step, job.State
	b.addRows(plan, job, at)
	if job.Triangle {
		b.addTriangle(state, at)
	}
	for _, r := range job.Strips.Members {
		b.addStrip(job, at, r)
	}
	for _, pair := range job.Pairs {
		b.addPair(state, at, pair)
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

// addRows deals rows to teams of items, as rows.cl says.
func (b *Backend) addRows(plan *tensor.Plan, job *tensor.Job, at int32) {
	s, rows := &b.step, job.Rows.Members
	cellsOf := func(id int32) (within, byEdges int) {
		cut := job.State.CutOf[id]
		if plan.Within != 0 {
			within = int(cut.Left)
		}
		if plan.Edges != nil && plan.Between != 0 {
			byEdges = plan.Edges.RowCells(job.State, cut, job.Incoming)
		}
		return within, byEdges
	}
	teamSize, chunk := 1, 1
	if group := b.Shape.RowGroup; group > 1 {
		// A team takes a few turns over a mean row, so that little is lost in its last.
		const turns = 3
		var total int
		for _, id := range rows {
			within, byEdges := cellsOf(id)
			total += within + byEdges
		}
		teamSize = min(1<<bits.Len(uint(total/max(len(rows), 1)/(2*turns))), group)
		chunk = group / teamSize
	} else if job.Floor == tensor.NoFloor {
		chunk = b.Shape.RowsPerTask
	}
	for ids := range slices.Chunk(rows, chunk) {
		var cells, mostWithin, mostByEdges int
		for _, id := range ids {
			within, byEdges := cellsOf(id)
			cells, mostWithin, mostByEdges = cells+within+byEdges, max(mostWithin, within), max(mostByEdges, byEdges)
		}
		teams, launched := 1, cells
		if b.Shape.RowGroup > 1 {
			teams, launched = len(ids), (divideUp(mostWithin, teamSize)+divideUp(mostByEdges, teamSize))*b.Shape.RowGroup
		}
		s.rowLanes = LaneUse{s.rowLanes.Useful + int64(cells), s.rowLanes.Launched + int64(launched)}
		first := s.offset()
		s.ints(ids...)
		s.search(scanRows, at, ids[0], tensor.Range{First: first, End: s.offset()}, tensor.Range{First: int32(teams), End: int32(teamSize)}, cells)
		s.owners = append(s.owners, ids[1:teams]...)
	}
}

func divideUp(a, b int) int { return (a + b - 1) / b }

// addTriangle covers the cells whose column is in a later route than their row.
func (b *Backend) addTriangle(state *tensor.State, at int32) {
	slots := int(b.planes[state.Member].end)
	for row := 0; row < slots; row += b.Shape.TileRows {
		for column := row; column < slots; column += b.Shape.TileColumns {
			b.addTile(at, span(row, b.Shape.TileRows, slots), span(column, b.Shape.TileColumns, slots))
		}
	}
	var earlier int64
	for r := range state.Routes {
		cuts := int64(len(state.Routes[r].Cuts))
		b.step.tileLanes.Useful, earlier = b.step.tileLanes.Useful+earlier*cuts, earlier+cuts
	}
}

// addStrip pairs a route with others. Where a group has many items, routes that
// lie side by side share their tiles.
func (b *Backend) addStrip(job *tensor.Job, at, r int32) {
	s, state, planes := &b.step, job.State, &b.planes[job.State.Member]
	own := planes.cuts(state, r)
	s.run = s.run[:0]
	for other := range int32(len(state.Routes)) {
		if !job.InStrip(r, other) {
			continue
		}
		cuts := planes.cuts(state, other)
		if len(s.run) > 0 && (b.Shape.TileGroup == 1 || s.run[len(s.run)-1].End+1 != cuts.First) {
			b.addRun(at, own)
		}
		s.run = append(s.run, cuts)
		s.tileLanes.Useful += int64(own.End-own.First) * int64(cuts.End-cuts.First)
	}
	b.addRun(at, own)
}

func (b *Backend) addPair(state *tensor.State, at int32, pair [2]int32) {
	s, planes := &b.step, &b.planes[state.Member]
	rows, columns := planes.cuts(state, pair[0]), planes.cuts(state, pair[1])
	s.run = append(s.run[:0], columns)
	s.tileLanes.Useful += int64(rows.End-rows.First) * int64(columns.End-columns.First)
	b.addRun(at, rows)
}

// addRun covers rows against the step's run of routes, and empties it. A tile has an output for each route.
func (b *Backend) addRun(at int32, rows tensor.Range) {
	s := &b.step
	for run := s.run; len(run) > 0; {
		columns := span(int(run[0].First), b.Shape.TileColumns, int(run[len(run)-1].End))
		routes := 1
		for routes < len(run) && run[routes].First < columns.End {
			routes++
		}
		for row := int(rows.First); row < int(rows.End); row += b.Shape.TileRows {
			b.addTile(at, span(row, b.Shape.TileRows, int(rows.End)), columns)
			for range routes - 1 {
				s.owners = append(s.owners, tensor.NoOwner)
			}
		}
		if run = run[routes-1:]; run[0].End > columns.End {
			run[0].First = columns.End
		} else {
			run = run[1:]
		}
	}
	s.run = s.run[:0]
}

func (b *Backend) addTile(at int32, rows, columns tensor.Range) {
	height, width, shape := int(rows.End-rows.First), int(columns.End-columns.First), b.Shape
	b.step.search(scanTiles, at, tensor.NoOwner, rows, columns, height*width)
	if shape.TileGroup == 1 {
		b.step.tileLanes.Launched += int64(height * divideUp(width, shape.Lanes) * shape.Lanes)
	} else {
		b.step.tileLanes.Launched += int64(divideUp(height, max(shape.TileGroup/width, 1)) * shape.TileGroup)
	}
}
