package descent

import (
	"math"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// A move scores at least the cost of its change in distance, plus the penalties of the routes that it
// makes, less the slack of the routes that it changes. The bounds count only the two penalties that bar
// most moves, and say "surely not". The judge has the last word on the rest.

// prices is what the judge and the bounds charge.
type prices struct {
	weights exact.Weights
	// If no excess is allowed, the bounds charge all that they can without overflow.
	perOverload, perLateness int64
	// serviceRate is the least that any vehicle pays for a step of service, which no move does away with.
	serviceRate int64
}

func pricesOf(s *tensor.State) prices {
	charged := s.Weights
	if charged.Strict {
		charged = s.Problem.Weights(exact.Penalties{exact.Overload: math.Inf(1), exact.Lateness: math.Inf(1)})
	}
	p := prices{s.Weights, charged.Of[exact.Overload], charged.Of[exact.Lateness], math.MaxInt64}
	for t := range s.Problem.Vehicles {
		p.serviceRate = min(p.serviceRate, s.Problem.Vehicles[t].DurationRate)
	}
	return p
}

// slack returns the most that a move between two cuts saves beyond distance.
func slack(x *cut, own *route, y *cut, other *route) int64 {
	if x.index == 0 && (x.left <= maxSegment || y.left == 0) {
		return own.slack + other.slack + own.unused
	}
	return own.slack + other.slack
}

// overload is the least of two routes once the first has gained so much delivery from the second.
func overload(first, second *route, gained int64) int64 {
	return max(gained-first.room, 0) + max(-gained-second.room, 0)
}

// oneIf compiles to no branch. Which way a bound falls cannot be predicted, and a wrong guess costs more
// than the arithmetic of a whole cell.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// leastChange bounds the change in distance of every unreversed variant in which x gives, from two legs:
// the others are not negative.
func leastChange(x, y *cut, forth, back int64) int64 {
	return back - y.drop[0] + min(-x.gain, forth-x.drop[0]-x.reach-y.reach)
}

// changeDistances sets the change in distance of each unreversed variant in which x gives, if its
// segments do not touch and the routes end alike. It returns those that change it by most or less.
func (w *pricer) changeDistances(x, y *cut, forth, back, most int64) tensor.Shortlist {
	from, into := w.problem.Distance, w.problem.Inbound
	back -= y.drop[0]
	crossed := back + forth - x.drop[0]
	if into.Narrow == nil {
		return w.computeDistances(x, y, crossed, back, most)
	}
	// A leg from a table costs less than a branch that depends on one.
	y1, y2, y3, y4, list := y.nodes[1], y.nodes[2], y.nodes[3], y.nodes[4], 0
	note := func(change *int64, value int64) { *change, list = value, 2*list+oneIf(value <= most) }
	for a := maxSegment; a > 0; a-- {
		out, in := from.Narrow[x.nodes[a]*from.Size:], into.Narrow[x.nodes[a+1]*from.Size:]
		changes, shared := (*[4]int64)(w.changes[4*a:]), crossed-x.drop[a]
		note(&changes[3], shared+int64(out[y4]+in[y3])-y.drop[3])
		note(&changes[2], shared+int64(out[y3]+in[y2])-y.drop[2])
		note(&changes[1], shared+int64(out[y2]+in[y1])-y.drop[1])
		note(&changes[0], back+int64(out[y1])-x.saving(a))
	}
	list <<= maxSegment
	note(&w.changes[0], crossed)
	return tensor.Shortlist(list)
}

// computeDistances is changeDistances where a leg is dear, and so computed only if it matters.
func (w *pricer) computeDistances(x, y *cut, crossed, back, most int64) tensor.Shortlist {
	distance, list := w.problem.Distance, w.note(0, crossed, most)
	for a := 1; a <= int(x.free); a++ {
		if known := back - x.saving(a); known <= most {
			list |= w.note(4*a, known+distance.At(x.nodes[a], y.nodes[1]), most)
		}
		for b := 1; b <= int(y.free); b++ {
			if known := crossed - x.drop[a] - y.drop[b]; known <= most {
				list |= w.note(4*a+b, known+distance.At(x.nodes[a], y.nodes[b+1])+distance.At(y.nodes[b], x.nodes[a+1]), most)
			}
		}
	}
	return list
}

// note sets a variant's change in distance, and returns its bit if that is most or less.
func (w *pricer) note(bit int, change, most int64) tensor.Shortlist {
	w.changes[bit&31] = change
	return tensor.Shortlist(oneIf(change <= most)) << (bit & 31)
}

// longest returns the largest change in distance that costs room or less, but lets through all that shorten.
func longest(room, rate int64) int64 {
	switch {
	case room < 0:
		return -1
	case rate == 0:
		return math.MaxInt64
	}
	return room / rate
}

// relink returns the legs gained less those lost at x, when it gives a customers and takes b from y.
func (w *pricer) relink(x *cut, a int32, y *cut, b int32, reversed bool) int64 {
	if b == 0 {
		return -x.saving(int(a))
	}
	first, last := y.nodes[1], y.nodes[b]
	if reversed {
		first, last = last, first
	}
	change := w.problem.Distance.At(x.nodes[0], first) + w.problem.Distance.At(last, x.nodes[a+1]) - x.drop[0]
	if a > 0 {
		change -= x.drop[a]
	}
	return change
}

// lengthening returns the change in distance of x's route alone, which routes that differ in rate or end need.
func (w *pricer) lengthening(x *cut, a int32, y *cut, b int32, v *tensor.Variant) int64 {
	if v.Form != tensor.Tails {
		return w.relink(x, a, y, b, v.Reversed) + y.inside(b) - x.inside(a)
	}
	distance, own := w.problem.Distance, &w.spanAt(x, 0).tail
	if y.left == 0 {
		return distance.At(x.nodes[0], own.Last) - x.drop[0] - own.Distance
	}
	last := &w.cuts[w.routes[y.route].cuts[y.index+y.left]]
	taken := distance.At(x.nodes[0], y.nodes[1]) + w.spanAt(y, 0).tail.Distance - last.drop[0] + distance.At(last.nodes[0], own.Last)
	return taken - x.drop[0] - own.Distance
}

// inside returns the distance among the next a customers.
func (c *cut) inside(a int32) (distance int64) {
	for _, leg := range c.drop[1:max(a, 1)] {
		distance += leg
	}
	return distance
}

// spanAt returns the span of the cut so many customers after c.
func (p *plan) spanAt(c *cut, ahead int32) *span {
	return &p.spans[p.routes[c.route].cuts[c.index+ahead]]
}

// touchingChange returns the change in distance of swapping segments that touch.
func (w *pricer) touchingChange(x, y *cut, v *tensor.Variant) int64 {
	firstA, lastA, firstB, lastB := x.nodes[1], y.nodes[0], y.nodes[1], y.nodes[v.B]
	if v.Reversed {
		firstA, lastA, firstB, lastB = lastA, firstA, lastB, firstB
	}
	distance := w.problem.Distance
	gained := distance.At(x.nodes[0], firstB) + distance.At(lastB, firstA) + distance.At(lastA, y.nodes[v.B+1])
	return gained - x.drop[0] - y.drop[0] - y.drop[v.B]
}
