package descent

import "github.com/tensorvrp/tensorvrp/internal/tensor"

// priceWithin takes the later cuts of x's route, and reports whether it has found that no move shortens it.
func (w *pricer) priceWithin(x *cut, row *row) (settled bool) {
	route := &w.routes[x.route]
	// No move within a route lifts the overload of its deliveries.
	slack := route.slack - w.PerOverload*max(-route.room, 0)
	var since int32
	allowance := allowanceFor(slack, route.rate)
	if slack <= 0 && max(x.touched, x.joined) < row.settledWithin {
		since = row.settledWithin
	}
	from, into, skimming, allowed := w.problem.Distance, w.problem.Inbound, w.skimming && slack <= 0, w.Within&x.asFirst
	settled = true
	for i, id := range route.cuts[x.index+1:] {
		y := &w.cuts[id]
		if max(y.touched, y.joined) < since {
			continue
		}
		var list tensor.Shortlist
		if allowed&tensor.ReverseBit != 0 && i > 0 {
			list = negative(from.At(x.nodes[0], y.nodes[0])+from.At(x.nodes[1], y.nodes[1])-x.drop[0]-y.drop[0]-allowance) & tensor.ReverseBit
		}
		if !skimming || i >= maxSegment {
			forth, back := from.At(x.nodes[0], y.nodes[1]), into.At(x.nodes[1], y.nodes[0])
			if !skimming || likelyWithin(x, y, forth, back) {
				list |= w.shorteningWithin(x, y, allowed&y.asSecond, forth, back, allowance)
			}
		}
		if list &= y.asSecond; list != 0 {
			settled = false
			w.judgeWithin(x, id, list, slack)
		}
	}
	return settled
}

// likelyWithin reports whether crossing the legs of two cuts gains, or moving either's segment may.
func likelyWithin(x, y *cut, forth, back int64) bool {
	return min(forth+back-x.drop[0]-y.drop[0], back-x.gain, forth-y.gain) < 0
}

// shorteningWithin returns the listed exchanges that may change the distance by less than an allowance.
func (w *pricer) shorteningWithin(x, y *cut, list tensor.Shortlist, forth, back, allowance int64) tensor.Shortlist {
	list &^= tensor.ReverseBit
	var touching tensor.Shortlist
	if gap := y.index - x.index; gap <= maxSegment {
		// The segment at x must end before y, or at y if there is one at y to trade places with. Unless it
		// reverses them, that does what moving x's segment does, which wins the tie.
		list, touching = list&(bothDirections*(1<<(4*gap)-1)), list&(bothDirections*0xe<<(4*gap))
		if w.Within>>(4*gap)&1 != 0 {
			touching &= tensor.Reversing
		}
	} else if list&tensor.Reversing == 0 && min(back-y.drop[0]+min(-x.gain, forth-x.drop[0]-x.reach-y.reach), forth-x.drop[0]-y.gain) >= allowance {
		return 0
	}
	w.cells++
	passed := tensor.Reversing
	if list&tensor.Giving != 0 {
		passed |= w.shortening(x, y, list, allowance)
	}
	for b, known := 1, forth-x.drop[0]-allowance; b <= int(y.free) && known < y.gain; b++ {
		passed |= negative(known+w.problem.Inbound.At(x.nodes[1], y.nodes[b])-y.saving(b)) & (1 << b)
	}
	list = list&passed | touching
	for rest := list & (tensor.Reversing | touching); rest != 0; rest &= rest - 1 {
		if w.changeWithin(x, y, &tensor.WithinVariants[rest.First()]) >= allowance {
			list &^= rest & -rest
		}
	}
	return list
}

func (w *pricer) changeWithin(x, y *cut, v *tensor.Variant) int64 {
	switch distance := w.problem.Distance; {
	case v.Form == tensor.Reverse:
		return distance.At(x.nodes[0], y.nodes[0]) + distance.At(x.nodes[1], y.nodes[1]) - x.drop[0] - y.drop[0]
	case y.index-x.index == v.A:
		return w.touchingChange(x, y, v)
	}
	return w.exchangeChange(x, y, v)
}

// judgeWithin offers the listed variants whose distance and lateness are not too much.
func (w *pricer) judgeWithin(x *cut, id int32, list tensor.Shortlist, slack int64) {
	for y, rate := &w.cuts[id], w.routes[x.route].rate; list != 0; list &= list - 1 {
		v := &tensor.WithinVariants[list.First()]
		margin := w.threshold + slack - rate*w.changeWithin(x, y, v)
		if margin >= 0 && w.problem.Windows {
			margin = w.lessLatenessWithin(x, y, v, margin)
		}
		if margin >= 0 {
			w.offer(v, id, margin, w.tight)
		}
	}
}
