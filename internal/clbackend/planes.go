package clbackend

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// mostSlots is the length of the longest layout: a route for each customer, and the spares.
func mostSlots(p *exact.Problem) int32 { return 3*(p.Nodes-p.First) + 2*int32(len(p.Vehicles)) }

// pitch is the length of a plane: every slot, and those that a tile reads past
// the last. It is an odd number of cache lines, so that the planes do not all
// compete for the same cache sets.
func pitch(p *exact.Problem) int {
	const line, beyond = 16, 32
	return ((int(mostSlots(p))+beyond)/line + 1 | 1) * line
}

// slotsPerGap keeps the tiles that gaps cut short to a small share.
const slotsPerGap = 160

// planes says where a member's routes lie in the device's planes. Node-based
// extraction needs them end to end. A pair of routes may lie anywhere, so a move
// need not shift the routes that it leaves alone.
type planes struct {
	// rooms has the slots set aside for each route, and end follows the last of them.
	rooms []tensor.Range
	end   int32
	// current says that the planes hold every route but the Unsent ones.
	current bool
	// packed says that the rooms are those of a [tensor.Layout].
	packed bool
	// gaps counts the routes that have changed their length since, and so part their neighbours.
	gaps int
}

// pack puts the routes end to end.
func (p *planes) pack(state *tensor.State) {
	p.rooms, p.end, p.current, p.packed, p.gaps = p.rooms[:0], 0, true, true, 0
	for r := range state.Routes {
		p.rooms = append(p.rooms, p.claim(state.Routes[r].Slots()))
	}
}

func (p *planes) claim(slots int32) tensor.Range {
	p.end += slots
	return tensor.Range{First: p.end - slots, End: p.end}
}

// rehouse moves each changed route that has outgrown its room to the end. It
// reports false if the planes have no space left, or hold a larger solution.
func (p *planes) rehouse(state *tensor.State) bool {
	if len(state.Routes) < len(p.rooms) {
		return false
	}
	for len(p.rooms) < len(state.Routes) {
		p.rooms, p.packed = append(p.rooms, tensor.Range{}), false
	}
	for _, id := range state.Unsent.Members {
		if r := id - state.Problem.Nodes; r >= 0 {
			slots, room := state.Routes[r].Slots(), p.rooms[r].End-p.rooms[r].First
			if slots != room {
				p.packed, p.gaps = false, p.gaps+1
			}
			if slots > room {
				p.rooms[r] = p.claim(slots)
			}
		}
	}
	return p.end <= mostSlots(state.Problem)
}

// arrange finds room for the routes as a job needs them, and reports whether all have moved.
// Tiles that span many routes need them to stay mostly side by side.
func (p *planes) arrange(job *tensor.Job, sideBySide bool) (moved bool) {
	state := job.State
	if !job.Dense() {
		p.current = p.current && len(state.Unsent.Members) == 0
		return false
	}
	if p.current && p.rehouse(state) && (p.packed || !job.Triangle) && (!sideBySide || p.gaps*slotsPerGap <= int(p.end)) {
		return false
	}
	p.pack(state)
	return true
}

// cuts returns the slots of a route's cuts.
func (p *planes) cuts(state *tensor.State, r int32) tensor.Range {
	return tensor.Range{First: p.rooms[r].First, End: p.rooms[r].First + int32(len(state.Routes[r].Cuts))}
}
