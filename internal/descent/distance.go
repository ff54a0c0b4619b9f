package descent

import (
	"math/bits"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// An exchange crosses the legs at its two cuts, and then those at the far ends of its segments.

const (
	// relocating and swapping are the unreversed exchanges in which x gives, and y gives nothing or something.
	relocating tensor.Shortlist = 0x1110
	swapping   tensor.Shortlist = 0xeee0
)

// legRows holds, for the row in hand, the rows of the table that an exchange of a customers reads.
type legRows [maxSegment + 1]struct {
	// out has the legs from the segment's last node, and in those to the node after it.
	out, in []int32
	drop    int64
	saving  int64
}

func (w *pricer) setLegRows(x *cut) {
	from, into := w.problem.Distance, w.problem.Inbound
	for a := 0; into.Narrow != nil && a <= maxSegment; a++ {
		row := &w.legs[a]
		row.out, row.in = from.Narrow[uint32(x.nodes[a]*from.Size):], into.Narrow[uint32(x.nodes[a+1]*from.Size):]
		row.drop, row.saving = x.drop[a], x.saving(a)
	}
}

// negative returns all bits if a value is, and otherwise none.
func negative(value int64) tensor.Shortlist { return tensor.Shortlist(value >> 63) }

// shortening returns the unreversed variants in which x gives, at least those of a list, that change the
// distance by less than an allowance. Their segments must not touch, and their routes must end alike.
func (w *pricer) shortening(x, y *cut, list tensor.Shortlist, allowance int64) tensor.Shortlist {
	// Beyond so many, reading every leg costs less than a branch for each variant.
	const few = 4
	if w.legs[0].out == nil {
		return w.computeShortening(x, y, list, allowance)
	}
	back := int64(w.legs[0].in[y.nodes[0]]) - y.drop[0] - allowance
	crossed := back + int64(w.legs[0].out[y.nodes[1]]) - x.drop[0]
	passed := negative(crossed) & tensor.TailsBit
	if bits.OnesCount16(uint16(list)) > few {
		if min(back-x.gain, crossed-x.reach-y.reach) >= 0 {
			return passed
		}
		return passed | w.legs.all(y, back, crossed)
	}
	for rest := list & relocating; rest != 0; rest &= rest - 1 {
		row := &w.legs[rest.First()>>2&3]
		passed |= negative(back+int64(row.out[y.nodes[1]])-row.saving) & rest & -rest
	}
	for rest := list & swapping; rest != 0; rest &= rest - 1 {
		row, b := &w.legs[rest.First()>>2&3], rest.First()&3
		passed |= negative(crossed+int64(row.out[y.nodes[b+1]]+row.in[y.nodes[b]])-row.drop-y.drop[b]) & rest & -rest
	}
	return passed
}

func (rows *legRows) all(y *cut, back, crossed int64) tensor.Shortlist {
	y1, y2, y3, y4, passed := y.nodes[1], y.nodes[2], y.nodes[3], y.nodes[4], uint64(0)
	for a := maxSegment; a > 0; a-- {
		row := &rows[a]
		shared := crossed - row.drop
		passed = 2*passed + uint64(shared+int64(row.out[y4]+row.in[y3])-y.drop[3])>>63
		passed = 2*passed + uint64(shared+int64(row.out[y3]+row.in[y2])-y.drop[2])>>63
		passed = 2*passed + uint64(shared+int64(row.out[y2]+row.in[y1])-y.drop[1])>>63
		passed = 2*passed + uint64(back+int64(row.out[y1])-row.saving)>>63
	}
	return tensor.Shortlist(passed << 4)
}

// computeShortening is shortening where a leg is dear, and so computed only if it matters.
func (w *pricer) computeShortening(x, y *cut, list tensor.Shortlist, allowance int64) tensor.Shortlist {
	distance := w.problem.Distance
	back := distance.At(y.nodes[0], x.nodes[1]) - y.drop[0] - allowance
	crossed := back - x.drop[0]
	if list&(swapping|tensor.TailsBit) != 0 && crossed < x.reach+y.reach {
		crossed += distance.At(x.nodes[0], y.nodes[1])
	}
	passed := negative(crossed) & tensor.TailsBit
	for rest := list & (relocating | swapping); rest != 0; rest &= rest - 1 {
		a, b := rest.First()>>2&3, rest.First()&3
		change := back - x.saving(a)
		if b > 0 {
			if change = crossed - x.drop[a] - y.drop[b]; change < 0 {
				change += distance.At(y.nodes[b], x.nodes[a+1])
			}
		}
		if change < 0 {
			passed |= negative(change+distance.At(x.nodes[a], y.nodes[b+1])) & rest & -rest
		}
	}
	return passed
}

// costOfDistance returns what the change in distance of a move between two routes costs.
func (w *pricer) costOfDistance(x, y *cut, v *tensor.Variant) int64 {
	own, other := &w.routes[x.route], &w.routes[y.route]
	switch distance := w.problem.Distance; {
	case !alike(own, other):
		return own.rate*w.lengthening(x, v.A, y, v.B, v) + other.rate*w.lengthening(y, v.B, x, v.A, v)
	case v.Form == tensor.Tails:
		return own.rate * (distance.At(x.nodes[0], y.nodes[1]) + w.problem.Inbound.At(x.nodes[1], y.nodes[0]) - x.drop[0] - y.drop[0])
	}
	return own.rate * w.exchangeChange(x, y, v)
}

// exchangeChange returns the change in distance of an exchange whose segments do not touch.
func (w *pricer) exchangeChange(x, y *cut, v *tensor.Variant) int64 {
	return w.relink(x, v.A, y, v.B, v.Reversed) + w.relink(y, v.B, x, v.A, v.Reversed)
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
