package gobackend

import "github.com/tensorvrp/tensorvrp/internal/tensor"

// entry is a vehicle that drives from its own cut to what follows another.
type entry struct {
	own, other *tensor.Cut
	// late is by how much it misses the first customer's window, at the least.
	arrival, late int64
}

func (w *worker) entryAt(own, other *tensor.Cut, distance int64) entry {
	if p := w.problem; p.Time != p.Distance {
		distance = p.Time.At(own.Node, other.Next)
	}
	return entry{own, other, own.Ready + distance, max(own.Ready+distance-other.Due, 0)}
}

// warp returns the least warp, beyond what Slack allows for, of giving a
// customers and taking b, even if the leg out of them takes no time.
//
// Merging adds the warp by which the earliest arrival misses the latest start.
// The vehicle leaves no sooner than Ready, so it is at least late at the first
// customer. Or else it is Busy with them, and then misses the Deadline of its own
// tail by the rest. Warp at one place spares it at the next, so the larger counts.
func (e *entry) warp(a, b int) int64 {
	if b == 0 {
		return e.own.Kept[a] + max(e.own.Ready-e.own.Deadline[a], 0)
	}
	return e.own.Kept[a] + max(e.late, e.arrival+e.other.Busy[b]-e.own.Deadline[a])
}

func (e *entry) leastSwapWarp() int64 { return min(e.warp(1, 1), e.warp(2, 1), e.warp(3, 1)) }

func (e *entry) tailWarp(mixedEnds bool) int64 {
	if mixedEnds {
		return e.late
	}
	return e.own.Kept[0] + max(e.arrival-e.other.Deadline[0], 0)
}

// crossing is the two entries of a cell.
type crossing struct {
	forth, back entry
}

// punctual drops the groups of variants that are sure to have more than so much warp.
func (c *crossing) punctual(list tensor.Shortlist, most int64) tensor.Shortlist {
	if c.forth.late > most {
		list &^= tensor.Taking
	}
	if c.back.late > most {
		list &^= tensor.Giving
	}
	if list&tensor.Swapping != 0 && c.forth.leastSwapWarp()+c.back.leastSwapWarp() > most {
		list &^= tensor.Swapping
	}
	return list
}

// warp returns the least warp of the variant with a given bit.
func (c *crossing) warp(bit int, mixedEnds bool) int64 {
	if bit == 0 {
		return c.forth.tailWarp(mixedEnds) + c.back.tailWarp(mixedEnds)
	}
	return c.forth.warp(bit>>2&3, bit&3) + c.back.warp(bit&3, bit>>2&3)
}
