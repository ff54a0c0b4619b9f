package tensor

// Layout puts a solution's routes end to end in slots, as the dense extractions
// need them: the paper's positional tensors. A route has a slot for each cut
// and one for its end depot, so that the nodes after a cut are in the next slots.
type Layout struct {
	// Starts holds each route's first slot and, last, the number of slots.
	Starts []int32
}

// Set lays out s, reusing l's memory.
func (l *Layout) Set(s *State) {
	l.Starts = append(l.Starts[:0], 0)
	slots := int32(0)
	for r := range s.Routes {
		slots += s.Routes[r].Slots()
		l.Starts = append(l.Starts, slots)
	}
}

// Slots returns how many slots the route takes.
func (r *Route) Slots() int32 {
	if r.Idle() {
		return 0
	}
	return int32(len(r.Cuts)) + 1
}

// Slots returns the number of slots.
func (l *Layout) Slots() int32 { return l.Starts[len(l.Starts)-1] }

// Cuts returns the slots of the cuts of a route that is not idle.
func (l *Layout) Cuts(r int32) Range { return Range{l.Starts[r], l.Starts[r+1] - 1} }

// Range is a half-open range of slots.
type Range struct {
	First, End int32
}
