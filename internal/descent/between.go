package descent

import (
	"math"
	"math/bits"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// priceRoutes takes every cell of the full neighbourhood.
func (w *pricer) priceRoutes(x *cut, since int32) {
	for r := range w.routes {
		if route := &w.routes[r]; route.changed >= since && int32(r) != x.route {
			for _, y := range route.cuts {
				w.priceFar(x, y)
			}
		}
	}
}

// priceEdges takes the cells that [tensor.Edges] admits.
func (w *pricer) priceEdges(x *cut, row *row, since int32) {
	own, first, end := &w.routes[x.route], w.edges.Into.Starts[x.next], w.edges.Into.Starts[x.next+1]
	priced, longest, settled := row.priced, x.drop[0], row.settled
	if w.marks[w.x].touched >= priced || (x.index == 0 && own.unused > 0) {
		priced = 0
	}
	if own.slack > 0 || !w.skimming {
		longest = math.MaxInt64
	}
	for from := first; from < end; from += 64 {
		edges := w.edges.Into.Nodes[from:min(from+64, end)]
		apart, untouched, likely := w.sortOut(edges, w.lengths[from:], x.route, priced, longest)
		settled &= apart & untouched
		for rest := apart & likely &^ settled; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			y := &w.cuts[edges[i]]
			if y.route == none || w.routes[y.route].changed < since {
				continue
			}
			quiet := w.priceCell(x, edges[i], w.lengths[int(from)+i])
			if y.index == 1 {
				quiet = w.priceFar(x, w.problem.Nodes+y.route) && quiet
			}
			settled |= uint64(oneIf(quiet)) << i
		}
		if from == first {
			row.settled, row.priced = settled, w.round
		}
		settled = 0
	}
	for _, spare := range w.spares {
		if spare >= 0 && w.routes[spare].changed >= since {
			w.priceFar(x, w.problem.Nodes+spare)
		}
	}
}

// sortOut returns, with a bit for each edge, those that come from another route, those whose cut is
// untouched since a round, and those that are shorter than longest or than the leg they would replace.
func (p *plan) sortOut(edges []int32, lengths []int64, route, round int32, longest int64) (apart, untouched, likely uint64) {
	marks, lengths := p.marks, lengths[:len(edges)]
	for i := len(edges) - 1; i >= 0; i-- {
		m := &marks[edges[i]]
		apart = 2*apart + uint64(oneIf(m.route != route))
		untouched = 2*untouched + uint64(oneIf(m.touched < round))
		likely = 2*likely + uint64(oneIf(lengths[i] < max(longest, m.leg)))
	}
	return apart, untouched, likely
}

// likely reports whether a new leg is shorter than one of the two that it could replace.
func likely(x, y *cut, leg int64) bool { return leg < max(x.drop[0], y.drop[0]) }

// priceFar is priceCell for a cut that has no edge to x.
func (w *pricer) priceFar(x *cut, id int32) (settled bool) {
	y := &w.cuts[id]
	back := w.problem.Inbound.At(x.nodes[1], y.nodes[0])
	if w.skimming && !likely(x, y, back) && w.routes[x.route].slack <= 0 && w.routes[y.route].slack <= 0 {
		return false
	}
	return w.priceCell(x, id, back)
}

// alike reports whether the change in distance of two routes together bounds a move between them.
func alike(a, b *route) bool {
	return a.vehicleType == b.vehicleType || (a.rate == b.rate && endAlike(a, b))
}

func endAlike(a, b *route) bool {
	return a.vehicleType == b.vehicleType || a.vehicle.End == b.vehicle.End
}

// priceCell takes a cell of two routes, given the leg from its second cut to x's segment. It reports
// whether it has found that no move shortens the routes.
func (w *pricer) priceCell(x *cut, id int32, back int64) (settled bool) {
	y := &w.cuts[id]
	own, other := &w.routes[x.route], &w.routes[y.route]
	list, slack := w.Outward()&x.asFirst&y.asSecond, slack(x, own, y, other)
	if !alike(own, other) {
		w.judgeBetween(x, id, list, list, slack)
		return false
	}
	forth, most, reversing := w.problem.Distance.At(x.nodes[0], y.nodes[1]), longest(w.threshold+slack, own.rate), list&tensor.Reversing
	least := leastChange(x, y, forth, back)
	switch {
	case reversing != 0:
	case least > most:
		return true
	case w.problem.Windows && own.rate*least+w.perLateness*w.lateAt(x, id, back) > w.threshold+slack:
		return false
	}
	w.cells++
	if list &= reversing | w.changeDistances(x, y, forth, back, most); list != 0 {
		w.judgeBetween(x, id, list, reversing, slack)
	}
	return list == 0
}

// judgeBetween offers the listed variants whose distance, overload and lateness are not too much. The
// change in distance is set for all but the unmeasured.
func (w *pricer) judgeBetween(x *cut, id int32, list, unmeasured tensor.Shortlist, slack int64) {
	y := &w.cuts[id]
	own, other := &w.routes[x.route], &w.routes[y.route]
	for ; list != 0; list &= list - 1 {
		bit := list.First()
		v, cost := &tensor.BetweenVariants[bit], own.rate*w.changes[bit]
		if unmeasured>>bit&1 != 0 {
			cost = own.rate*w.lengthening(x, v.A, y, v.B, v) + other.rate*w.lengthening(y, v.B, x, v.A, v)
		}
		gained := y.carry[bit&3] - x.carry[bit>>2&3]
		if bit == 0 {
			gained = y.rest - x.rest
		}
		margin := w.threshold + slack - cost - w.perOverload*overload(own, other, gained)
		if margin >= 0 && (!w.problem.Windows || w.punctualBetween(x, y, v, margin)) {
			w.offer(move{variant: v, x: w.x, y: id})
		}
	}
}
