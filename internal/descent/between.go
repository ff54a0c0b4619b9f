package descent

import (
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// cell is a cut of another route, with the variants that are left.
type cell struct {
	y    int32
	list tensor.Shortlist
}

// priceBetween takes a row's cells in other routes. Which of them are worth reading cannot be predicted,
// and a wrong guess costs as much as a cell, so each step lists those that the next is to take, with no branch.
func (w *pricer) priceBetween(x *cut, since int32) {
	if w.byLoad.set(&w.loads[w.x]); w.problem.Windows {
		w.byTime.setTimes(&w.times[w.x], w.dues[w.x])
	}
	skimming := w.skimming && w.routes[x.route].slack <= 0
	if w.edges != nil {
		w.priceCells(x, w.admitted(x, since, skimming))
		return
	}
	// Cells are priced a batch at a time, so that the best move so far bounds the rest.
	const batch = 32
	cells := w.listed[:0]
	take := func(r int32) {
		if route := &w.routes[r]; route.changed >= since && r != x.route {
			if cells = w.appendCuts(cells, x, route.cuts, skimming); len(cells) >= batch {
				w.priceCells(x, cells)
				cells = cells[:0]
			}
		}
	}
	if since >= w.round-recentRounds {
		for _, r := range w.recent {
			take(r)
		}
	} else {
		for r := range int32(len(w.routes)) {
			take(r)
		}
	}
	w.priceCells(x, cells)
}

// admitted lists the cells that [tensor.Edges] admits, in routes that have changed since a round.
func (w *pricer) admitted(x *cut, since int32, skimming bool) []cell {
	first, end := w.edges.Into.Starts[x.next], w.edges.Into.Starts[x.next+1]
	edges, cells := w.edges.Into.Nodes[first:end], w.listed
	if skimming {
		cells = keepLikely(cells, edges, w.lengths[first:end], w.marks, x, since)
	} else {
		cells = keepChanged(cells, edges, w.marks, x.route, since)
	}
	for _, spare := range w.spares {
		if spare >= 0 && w.routes[spare].changed >= since {
			cells = w.appendCuts(cells, x, w.routes[spare].cuts, skimming)
		}
	}
	return cells
}

// keepLikely is keepChanged for the edges that are shorter than one of the two legs that they could replace.
func keepLikely(cells []cell, edges []int32, lengths []int64, marks []mark, x *cut, since int32) []cell {
	listed, own, leg, lengths := int32(0), x.route, x.drop[0], lengths[:len(edges)]
	for i, y := range edges {
		m := &marks[y]
		*(*[2]cell)(cells[listed:]) = m.cells
		listed += m.count & -int32(oneIf(m.route != own)&oneIf(m.changed >= since)&oneIf(lengths[i] < max(leg, m.leg)))
	}
	return cells[:listed]
}

// keepChanged lists the edges from other routes that have changed since a round.
func keepChanged(cells []cell, edges []int32, marks []mark, own, since int32) []cell {
	listed := int32(0)
	for _, y := range edges {
		m := &marks[y]
		*(*[2]cell)(cells[listed:]) = m.cells
		listed += m.count & -int32(oneIf(m.route != own)&oneIf(m.changed >= since))
	}
	return cells[:listed]
}

// appendCuts lists the cells of some cuts whose one new leg does not rule them out, or only the likely ones.
func (w *pricer) appendCuts(cells []cell, x *cut, cuts []int32, skimming bool) []cell {
	listed, cells, into, marks := len(cells), cells[:len(cells)+len(cuts)], w.problem.Inbound, w.marks
	spared := x.drop[0] + x.reach + w.allowance
	for _, y := range cuts {
		m := &marks[y]
		longest := spared + m.spared
		if skimming {
			longest = min(longest, max(x.drop[0], m.leg))
		}
		cells[listed] = m.cells[0]
		listed += oneIf(into.At(x.next, m.node) < longest)
	}
	return cells[:listed]
}

func (w *pricer) priceCells(x *cut, cells []cell) {
	w.cells += int64(len(cells))
	if w.problem.Windows {
		cells = w.byTime.keepMeeting(cells, w.times)
	}
	cells = w.byLoad.keepMeeting(cells, w.loads)
	allowed, own := w.Outward()&x.asFirst, &w.routes[x.route]
	for _, c := range cells {
		y, list := &w.cuts[c.y], bothDirections*c.list&allowed
		if !w.mixed || alike(own, &w.routes[y.route]) {
			list &= tensor.Reversing | w.shortening(x, y, list, w.allowance+y.allowance)
		}
		if list != 0 {
			w.judgeBetween(x, c.y, list)
		}
	}
}

// alike reports whether the change in distance of two routes together bounds a move between them.
func alike(a, b *route) bool {
	return a.vehicleType == b.vehicleType || (a.rate == b.rate && endAlike(a, b))
}

func endAlike(a, b *route) bool {
	return a.vehicleType == b.vehicleType || a.vehicle.End == b.vehicle.End
}

// judgeBetween offers the listed variants whose distance, overload and lateness are not too much.
func (w *pricer) judgeBetween(x *cut, id int32, list tensor.Shortlist) {
	y := &w.cuts[id]
	own, other := &w.routes[x.route], &w.routes[y.route]
	slack, tight := own.slack+other.slack, w.tight
	if x.index == 0 && own.unused > 0 && (x.left <= maxSegment || y.left == 0) {
		slack, tight = slack+own.unused, false
	}
	for w.tempted = true; list != 0; list &= list - 1 {
		bit := list.First()
		v, gained := &tensor.BetweenVariants[bit], y.carry[bit&3]-x.carry[bit>>2&3]
		if bit == 0 {
			gained = y.rest - x.rest
		}
		margin := w.threshold + slack - w.costOfDistance(x, y, v) - w.PerOverload*overload(own, other, gained)
		if margin >= 0 && w.problem.Windows {
			margin = w.lessLatenessBetween(x, y, v, margin)
		}
		if margin >= 0 {
			w.offer(v, id, margin, tight)
		}
	}
}
