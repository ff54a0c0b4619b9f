package textbook

// Each operator says which segments make its new routes. Cut i of a route follows its stop i.

func (s *search[L]) relocations(x *route, i int, y *route, first, last int) {
	a := int(s.variant.A)
	if a == x.customers && y.customers == 0 {
		return // the same route on another vehicle
	}
	s.moves += int64(last - first + 1)
	var source int64
	if a < x.customers {
		if source = s.price2(x.head(i), x.tail(i+a+1)); source == forbidden {
			return
		}
	}
	moved, base := x.span(i+1, i+a), source-x.score-y.score
	for j := first; j <= last; j++ {
		if target := s.price3(y.head(j), moved, y.tail(j+1)); target != forbidden {
			s.offer(base+target, x.ids[i], y.ids[j])
		}
	}
}

func (s *search[L]) swaps(x *route, i int, y *route, first, last int) {
	a, b := int(s.variant.A), int(s.variant.B)
	if a == x.customers && b == y.customers {
		return
	}
	last = min(last, y.customers-b)
	s.moves += int64(max(last-first+1, 0))
	head, moved, tail, before := x.head(i), x.span(i+1, i+a), x.tail(i+a+1), x.score+y.score
	for j := first; j <= last; j++ {
		one := s.price3(head, y.span(j+1, j+b), tail)
		if one == forbidden {
			continue
		}
		if other := s.price3(y.head(j), moved, y.tail(j+b+1)); other != forbidden {
			s.offer(one+other-before, x.ids[i], y.ids[j])
		}
	}
}

func (s *search[L]) tailSwaps(x *route, i int, y *route, first, last int) {
	// Trading whole routes, or empty tails, changes nothing.
	if i == 0 {
		first = max(first, 1)
	}
	if i == x.customers {
		last = min(last, y.customers-1)
	}
	s.moves += int64(max(last-first+1, 0))
	head, tail, before := x.head(i), x.tail(i+1), x.score+y.score
	for j := first; j <= last; j++ {
		var one, other int64 // a route left without customers costs nothing
		if i > 0 || j < y.customers {
			if one = s.price2(head, y.tail(j+1)); one == forbidden {
				continue
			}
		}
		if j > 0 || i < x.customers {
			other = s.price2(y.head(j), tail)
		}
		if other != forbidden {
			s.offer(one+other-before, x.ids[i], y.ids[j])
		}
	}
}

// exchangesWithin trades the A customers after each cut for the B after each later one.
func (s *search[L]) exchangesWithin(r *route) {
	a, b := int(s.variant.A), int(s.variant.B)
	for i := 0; i+a <= r.customers; i++ {
		j := i + a
		if a == 0 || b == 0 {
			j++ // a relocation must pass someone
		}
		for last := s.lastCut(r, i, j, r.customers-b); j <= last; j++ {
			s.moves++
			if price := s.priceExchange(r, i, a, j, b); price != forbidden {
				s.offer(price-r.score, r.ids[i], r.ids[j])
			}
		}
	}
}

// lastCut stops one short of last if the move there would only drive a round trip backwards.
func (s *search[L]) lastCut(r *route, i, first, last int) int {
	if i > 0 || first > last {
		return last
	}
	op, from, to := s.variant.Key(r.ids[i], r.ids[last]).Unpack()
	if s.state.Admits(op, s.state.CutOf[from], s.state.CutOf[to]) {
		return last
	}
	return last - 1
}

func (s *search[L]) priceExchange(r *route, i, a, j, b int) int64 {
	front := r.head(i)
	if b > 0 {
		s.concatenate(&s.front, front, r.span(j+1, j+b))
		front = &s.front
	}
	if a == 0 {
		return s.price3(front, r.span(i+1, j), r.tail(j+b+1))
	}
	if j > i+a {
		s.concatenate(&s.front, front, r.span(i+a+1, j))
		front = &s.front
	}
	return s.price3(front, r.span(i+1, i+a), r.tail(j+b+1))
}

// reversals is 2-opt, which only problems whose segments are the same both ways ask for.
func (s *search[L]) reversals(r *route) {
	for i := range r.customers {
		head := r.head(i)
		for j, last := i+2, s.lastCut(r, i, i+2, r.customers); j <= last; j++ {
			s.moves++
			backwards := *r.span(i+1, j)
			backwards.first, backwards.last = backwards.last, backwards.first
			if price := s.price3(head, &backwards, r.tail(j+1)); price != forbidden {
				s.offer(price-r.score, r.ids[i], r.ids[j])
			}
		}
	}
}
