package clbackend

import "github.com/tensorvrp/tensorvrp/internal/tensor"

// placement is a Placement of update.cl.
type placement struct{ id, slot int32 }

const noSlot = -1

// addUpdate sends the routes that have changed, and lays out those that the job
// at the given offset needs in the planes.
func (b *Backend) addUpdate(job *tensor.Job, at int32) {
	s, state, nodes := &b.step, job.State, b.problem.Nodes
	if !b.synced[state.Member] {
		state.Resend()
		b.synced[state.Member], b.planes[state.Member].current = true, false
	}
	planes := &b.planes[state.Member]
	moved := planes.arrange(job, b.Shape.TileGroup > 1)
	place := func(r int32) {
		for i := range state.Routes[r].Cuts {
			p := placement{state.Routes[r].Cuts[i].ID, noSlot}
			if job.Dense() {
				p.slot = planes.rooms[r].First + int32(i)
			}
			s.placements = append(s.placements, p)
		}
	}
	s.placements = s.placements[:0]
	for _, id := range state.Unsent.Members {
		if state.CutOf[id] == nil {
			s.placements = append(s.placements, placement{id, noSlot})
		} else if id >= nodes {
			place(id - nodes)
		}
	}
	fresh := len(s.placements)
	for r := int32(0); moved && int(r) < len(state.Routes); r++ {
		if !state.Unsent.Has(nodes + r) {
			place(r)
		}
	}
	state.Unsent.Clear()
	b.writePlacements(state, at, fresh)
}

// writePlacements writes the step's placements, and the records of the first so many.
func (b *Backend) writePlacements(state *tensor.State, at int32, fresh int) {
	s := &b.step
	lists := tensor.Range{First: s.offset()}
	for _, p := range s.placements {
		s.ints(p.id, p.slot)
	}
	s.Align()
	lists.End = s.offset()
	for _, p := range s.placements[:fresh] {
		s.Cut(state, p.id)
	}
	// A group stores its records one after another, but extracts them side by side.
	const extracted = 256
	stored := max(extracted/b.Shape.RowGroup, 1)
	for first := 0; first < len(s.placements); {
		own := span(first, extracted, len(s.placements))
		if first < fresh {
			own = span(first, stored, fresh)
		}
		s.lists[update].add(task{job: at, output: int32(fresh), own: own, other: lists}, int(own.End-own.First))
		first = int(own.End)
	}
}
