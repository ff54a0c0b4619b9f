package gobackend

import (
	"math/bits"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// cell is a pair of cuts with the legs that most of their moves share: forth
// from x.Node to y.Next, and back from y.Node to x.Next.
type cell struct {
	x, y        *tensor.Cut
	forth, back int64
}

// tolerance returns the most excess that a margin of score can pay for. The
// bound of [tensor.Gate] takes all penalties to go, so one that is sure to be
// there afterwards adds to it. It may err upwards, which costs only time.
func tolerance(margin int64, perScore float64) int64 {
	return int64(min(float64(margin+1)*perScore, 1<<60))
}

// perScore returns the factor that tolerance needs for a weight.
func perScore(weight int64, strict bool) float64 {
	const upwards, unlimited = 1 + 1e-12, 1e30
	switch {
	case strict:
		return 0
	case weight == 0:
		return unlimited
	}
	return upwards / float64(weight)
}

// fitting returns the variants that overload neither route by more than so much.
// A route's peak is at least the sum of its deliveries, so x's route may gain at
// most x.Room + overload of them, and lose at most y.Room + overload.
// It has no branch that depends on the data, since none could be predicted.
func fitting(x, y *tensor.Cut, overload int64) tensor.Shortlist {
	// The load that x's route gains, counted from the least it may, must be within width.
	base, width := y.Room+overload, x.Room+y.Room+2*overload
	if width < 0 {
		return 0
	}
	fits := func(gain int64) tensor.Shortlist { return bitIf(uint64(gain) <= uint64(width)) }
	row := func(from int64) tensor.Shortlist {
		return fits(from) | fits(from+y.Carry[1])<<1 | fits(from+y.Carry[2])<<2 | fits(from+y.Carry[3])<<3
	}
	list := row(base)&^tensor.TailsBit | row(base-x.Carry[1])<<4 | row(base-x.Carry[2])<<8 | row(base-x.Carry[3])<<12
	return list<<16 | list | fits(base+y.Carry[0]-x.Carry[0])
}

func bitIf(holds bool) tensor.Shortlist {
	if holds {
		return 1
	}
	return 0
}

// shortening drops the unreversed exchanges whose change in distance costs more
// than room, if their segments do not touch. It is change for all of them at
// once and without branches, and does nothing where that would not be quicker.
func (w *worker) shortening(c *cell, list tensor.Shortlist, rate, room int64) tensor.Shortlist {
	p, x, y := w.problem, c.x, c.y
	if p.Inbound.Narrow == nil || rate == 0 || bits.OnesCount32(uint32(list)) < 4 {
		return list
	}
	size, most := int(p.Distance.Size), room/rate+x.Leg+y.Leg
	from := func(n int) []int32 { return p.Distance.Narrow[int(x.Nodes[n])*size:][:size] }
	into := func(n int) []int32 { return p.Inbound.Narrow[int(x.Nodes[n])*size:][:size] }
	y1, y2, y3, y4 := y.Nodes[1], y.Nodes[2], y.Nodes[3], y.Nodes[4]

	in, left := into(1), most-c.forth
	keep := tensor.Reversing | tensor.TailsBit | bitIf(y.Bypass[1]+int64(in[y1])-y.Drop[1] <= left)<<1 |
		bitIf(y.Bypass[2]+int64(in[y2])-y.Drop[2] <= left)<<2 | bitIf(y.Bypass[3]+int64(in[y3])-y.Drop[3] <= left)<<3
	for a := 1; a <= tensor.MaxSegment; a++ {
		out, in, left := from(a), into(a+1), most-c.back+x.Drop[a]
		swap := left - c.forth
		keep |= (bitIf(x.Bypass[a]+int64(out[y1]) <= left) | bitIf(int64(in[y1]+out[y2])-y.Drop[1] <= swap)<<1 |
			bitIf(int64(in[y2]+out[y3])-y.Drop[2] <= swap)<<2 | bitIf(int64(in[y3]+out[y4])-y.Drop[3] <= swap)<<3) << (4 * a)
	}
	return list & keep
}

// change returns the change in distance of the exchange with a given bit, if its segments do not touch.
func (w *worker) change(c *cell, bit int) int64 {
	x, y, distance, inbound := c.x, c.y, w.problem.Distance, w.problem.Inbound
	a, b := bit>>2&3, bit&3
	lost := x.Leg + x.Drop[a] + y.Leg + y.Drop[b]
	switch {
	case bit >= 16:
		return w.reversedGain(x, a, y, b) + w.reversedGain(y, b, x, a) - lost
	case bit == 0:
		return c.forth + c.back - lost
	case b == 0:
		return x.Bypass[a] + c.back + distance.At(x.Nodes[a], y.Next) - lost
	case a == 0:
		return y.Bypass[b] + c.forth + inbound.At(x.Next, y.Nodes[b]) - lost
	}
	return c.forth + c.back + inbound.At(x.Nodes[a+1], y.Nodes[b]) + distance.At(x.Nodes[a], y.Nodes[b+1]) - lost
}

// reversedGain returns the legs that x's route gains by giving a customers and taking b backwards.
func (w *worker) reversedGain(x *tensor.Cut, a int, y *tensor.Cut, b int) int64 {
	if b == 0 {
		return x.Bypass[a]
	}
	return w.problem.Distance.At(x.Node, y.Nodes[b]) + w.problem.Distance.At(y.Next, x.Nodes[a+1])
}
