package anneal

// mostTries bounds the positions that the judge sees for one customer.
const mostTries = 6

// recreate places the queued customers one by one, each at its cheapest position
// or, if its price of absence is lower, nowhere. It gives up, and reports false,
// once the threshold is out of reach.
func (w *proposal) recreate() bool {
	p := w.plan
	if p.judged {
		w.judgeChanged()
	}
	for budget := w.threshold - w.change(); w.queued > 0; {
		customer := w.dequeue()
		price, absent := p.prices[customer], int(p.places[customer].route) == len(p.routes)
		cost, placed := w.place(customer, min(budget, price>>3*w.boost+price&7))
		switch {
		case placed && absent:
			w.served = append(w.served, customer)
		case !placed:
			if cost, w.prices = price, w.prices+price; !absent {
				w.dropped = append(w.dropped, customer)
			}
		}
		if budget -= cost; budget < 0 {
			return false
		}
	}
	return true
}

// place inserts a customer at the cheapest position that costs limit or less.
// It blinks: now and then it overlooks the one that it has found.
func (w *proposal) place(customer int32, limit int64) (cost int64, placed bool) {
	p := w.plan
	var tried [mostTries]*edge
	var best *route
	var at int32
	var judged verdict
	tries := 0
	for tries < mostTries {
		found := w.scan(customer, limit)
		if found.id == nowhere {
			break
		}
		r, e := w.reach(found.id)
		if !w.chance(p.tuning.blink) {
			if !p.judged {
				best, at, cost = r, e, found.cost
				break
			}
			v := p.judge(r, e, customer)
			if v.hard > max(r.hard, p.routes[r.index].hard) {
				r.refusals++
			} else if rise := v.score() - r.score(); rise <= limit {
				best, at, cost, judged, limit = r, e, rise, v, rise-1
				if rise <= found.cost {
					break
				}
			}
		}
		tried[tries] = &r.edges[e]
		tried[tries].length -= barred
		tries++
	}
	for _, e := range tried[:tries] {
		e.length += barred
	}
	for i := 0; tries > 0 && i < int(w.opened); i++ {
		w.routes[i].refusals = 0
	}
	if best == nil {
		return 0, false
	}
	if p.insert(best, at, customer); p.judged {
		best.verdict = judged
	}
	return cost, true
}

// reach returns the route and edge of a position, opening the route if need be.
func (w *proposal) reach(id int32) (*route, int32) {
	if id < elsewhere {
		return &w.routes[id>>edgeBits], id & (1<<edgeBits - 1)
	}
	id -= elsewhere
	r := w.open(id / w.plan.stride)
	w.copyRoute(r)
	return r, id % w.plan.stride
}
