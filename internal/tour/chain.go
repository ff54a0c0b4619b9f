package tour

// A chain takes one leg out of the cycle, which leaves a path, and then moves
// the path's tail step by step while the legs taken out outweigh those put in.
// The cycle does not change meanwhile: a tentative path is a short list of
// spans, so a step costs the same however long the route is. Only legs inside a
// span are taken out, which is Lin and Kernighan's rule that no new leg goes again.
type chain struct {
	path path
	// spans holds the tentative path at each depth.
	spans [deepest + 1][]span
	// best is the path that gains most when closed.
	best []span
	gain int64
	ends []int32
}

// Chains half as deep leave clustered routes 3% too long.
const deepest, widest = 25, 5

// breadth is how many steps are tried at a depth.
func breadth(depth int) int { return max(widest-2*depth, 1) }

// point is a rank, and the index of the tentative span that holds it.
type point struct{ span, rank int32 }

// step moves the tail. With one point it is a 2-opt move: the tail is joined to
// a, and what followed a is reversed. With two it is an Or-3opt move, which
// reverses nothing: the parts that begin at a and at b change places.
type step struct {
	a, b     point
	reverses bool
	// gain is that of the whole chain, before it is closed.
	gain int64
}

// shortlist holds the steps that gain most, best first.
type shortlist struct {
	steps        [widest]step
	count, width int
}

func (l *shortlist) add(s step) {
	if l.count == l.width && s.gain <= l.steps[l.count-1].gain {
		return
	}
	l.count = min(l.count+1, l.width)
	i := l.count - 1
	for ; i > 0 && l.steps[i-1].gain < s.gain; i-- {
		l.steps[i] = l.steps[i-1]
	}
	l.steps[i] = s
}

// improveNext applies a chain that starts at the next queued stop, if one gains.
// It returns the gain, and the stops whose legs have changed.
func (s *search) improveNext() (gain int64, ends []int32) {
	c, tail := &s.chain, s.queue[0]
	s.queue, s.queued[tail] = s.queue[1:], false
	c.gain, c.ends = 0, c.ends[:0]
	for _, forward := range [...]bool{true, false} {
		front := s.cycle.from(tail, forward).at(1)
		if fixed(tail, front) || !forward && !s.p.Symmetric {
			continue
		}
		c.path, c.spans[0] = s.cycle.from(front, forward), append(c.spans[0][:0], span{0, s.size() - 1})
		if s.extend(0, tail, s.leg(tail, front)); c.gain > 0 {
			for _, sp := range c.best {
				c.ends = append(c.ends, c.path.at(sp.first), c.path.at(sp.last))
			}
			s.cycle.rearrange(c.path, c.best)
			break
		}
	}
	return c.gain, c.ends
}

// extend tries steps from a tentative path, until one leads to a gain.
func (s *search) extend(depth int, tail int32, gain int64) {
	c, spans := &s.chain, s.chain.spans[depth]
	list := shortlist{width: breadth(depth)}
	for _, near := range s.near[tail] {
		if gain-near.leg <= c.gain {
			break
		}
		a := locate(spans, c.path.rank(near.stop))
		if s.p.Symmetric {
			s.listReversal(&list, spans, a, near.stop, tail, gain-near.leg)
		}
		if !s.p.Symmetric || depth == 0 {
			s.listExchanges(&list, spans, a, near.stop, gain-near.leg)
		}
	}
	for _, st := range list.steps[:list.count] {
		next := st.apply(spans, c.spans[depth+1][:0])
		c.spans[depth+1], tail = next, c.path.at(next[len(next)-1].last)
		if closed := st.gain - s.leg(tail, c.path.at(0)); closed > c.gain {
			c.gain, c.best = closed, append(c.best[:0], next...)
		}
		if depth+1 < deepest {
			s.extend(depth+1, tail, st.gain)
		}
		if c.gain > 0 {
			return
		}
	}
}

func (s *search) listReversal(list *shortlist, spans []span, a point, stop, tail int32, gain int64) {
	if sp := spans[a.span]; a.rank != sp.last {
		if after := s.chain.path.at(a.rank + sp.step()); after != tail && !fixed(stop, after) {
			list.add(step{a: a, reverses: true, gain: gain + s.leg(stop, after)})
		}
	}
}

func (s *search) listExchanges(list *shortlist, spans []span, a point, stop int32, gain int64) {
	beforeA, ok := s.before(spans, a, stop)
	if !ok {
		return
	}
	gain += s.leg(beforeA, stop)
	for _, near := range s.near[beforeA] {
		if gain-near.leg <= s.chain.gain {
			break
		}
		b := locate(spans, s.chain.path.rank(near.stop))
		if b.span < a.span || b.span == a.span && (b.rank-a.rank)*spans[a.span].step() <= 0 {
			continue
		}
		if beforeB, ok := s.before(spans, b, near.stop); ok {
			list.add(step{a: a, b: b, gain: gain - near.leg + s.leg(beforeB, near.stop)})
		}
	}
}

// before returns the stop before a point, and whether the leg between them may go.
func (s *search) before(spans []span, at point, stop int32) (int32, bool) {
	sp := spans[at.span]
	if at.rank == sp.first {
		return 0, false
	}
	before := s.chain.path.at(at.rank - sp.step())
	return before, !fixed(before, stop)
}

func locate(spans []span, rank int32) point {
	i := 0
	for int64(rank-spans[i].first)*int64(rank-spans[i].last) > 0 {
		i++
	}
	return point{int32(i), rank}
}

// apply appends to next the spans of the path after the step.
func (st *step) apply(spans, next []span) []span {
	a, b := st.a, st.b
	inA := spans[a.span]
	next = append(next, spans[:a.span]...)
	if st.reverses {
		next = append(next, span{inA.first, a.rank})
		for i := int32(len(spans)) - 1; i > a.span; i-- {
			next = append(next, span{spans[i].last, spans[i].first})
		}
		return append(next, span{inA.last, a.rank + inA.step()})
	}
	inB := spans[b.span]
	next = append(next, span{inA.first, a.rank - inA.step()}, span{b.rank, inB.last})
	next = append(next, spans[b.span+1:]...)
	if a.span == b.span {
		return append(next, span{a.rank, b.rank - inB.step()})
	}
	next = append(append(next, span{a.rank, inA.last}), spans[a.span+1:b.span]...)
	return append(next, span{inB.first, b.rank - inB.step()})
}
