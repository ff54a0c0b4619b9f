package descent

import "github.com/tensorvrp/tensorvrp/internal/tensor"

// priceWithin takes the later cuts of x's route, and reports whether it has found that no move shortens it.
func (w *pricer) priceWithin(x *cut, row *row) (settled bool) {
	route := &w.routes[x.route]
	// No move within a route lifts the overload of its deliveries.
	slack := route.slack - w.perOverload*max(-route.room, 0)
	var since int32
	if slack <= 0 && max(x.touched, x.joined) < row.settledWithin {
		since = row.settledWithin
	}
	from, into, skimming, reversible := w.problem.Distance, w.problem.Inbound, w.skimming && slack <= 0, w.Within&tensor.ReverseBit != 0
	most, bounded := longest(w.threshold+slack, route.rate), w.Within&tensor.Reversing == 0
	settled = true
	for i, id := range route.cuts[x.index+1:] {
		y := &w.cuts[id]
		if max(y.touched, y.joined) < since {
			continue
		}
		forth, back := from.At(x.nodes[0], y.nodes[1]), into.At(x.nodes[1], y.nodes[0])
		if reversible {
			heads, tails := from.At(x.nodes[0], y.nodes[0]), from.At(x.nodes[1], y.nodes[1])
			if list := w.note(tensor.ReverseBit.First(), heads+tails-x.drop[0]-y.drop[0], most) & x.asFirst & y.asSecond; list != 0 && i > 0 {
				settled = false
				w.judgeWithin(x, id, list, slack)
			}
		}
		if skimming && (i < maxSegment || !likely(x, y, min(forth, back))) {
			continue
		}
		if i < maxSegment || !bounded || min(leastChange(x, y, forth, back), forth-x.drop[0]-y.gain) <= most {
			if list := w.shorteningWithin(x, y, forth, back, most); list != 0 {
				settled = false
				w.judgeWithin(x, id, list, slack)
			}
		}
	}
	return settled
}

// judgeWithin offers the listed variants whose distance and lateness are not too much.
func (w *pricer) judgeWithin(x *cut, id int32, list tensor.Shortlist, slack int64) {
	for y, rate := &w.cuts[id], w.routes[x.route].rate; list != 0; list &= list - 1 {
		v, margin := &tensor.WithinVariants[list.First()], w.threshold+slack-rate*w.changes[list.First()]
		if margin >= 0 && (!w.problem.Windows || w.punctualWithin(x, y, v, margin)) {
			w.offer(move{variant: v, x: w.x, y: id})
		}
	}
}

// shorteningWithin returns the exchanges that change the distance by most or less, and sets their changes.
func (w *pricer) shorteningWithin(x, y *cut, forth, back, most int64) tensor.Shortlist {
	w.cells++
	apart, touching := w.Within&^tensor.ReverseBit&x.asFirst&y.asSecond, tensor.Shortlist(0)
	if gap := y.index - x.index; gap <= maxSegment {
		// The segment at x must end before y, or at y if there is one at y to trade places with.
		apart, touching = apart&(bothDirections*(1<<(4*gap)-1)), apart&(bothDirections*0xe<<(4*gap))
	}
	var list tensor.Shortlist
	if apart&tensor.Giving != 0 {
		list = w.changeDistances(x, y, forth, back, most)
	}
	for b := 1; b <= maxSegment; b++ {
		list |= w.note(b, forth-x.drop[0]+w.problem.Inbound.At(x.nodes[1], y.nodes[b])-y.saving(b), most)
	}
	for rest := apart & tensor.Reversing; rest != 0; rest &= rest - 1 {
		v := &tensor.WithinVariants[rest.First()]
		list |= w.note(rest.First(), w.relink(x, v.A, y, v.B, true)+w.relink(y, v.B, x, v.A, true), most)
	}
	for list &= apart; touching != 0; touching &= touching - 1 {
		list |= w.note(touching.First(), w.touchingChange(x, y, &tensor.WithinVariants[touching.First()]), most)
	}
	return list
}
