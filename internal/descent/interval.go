package descent

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// intervals says what a cut can trade, by one rule: two cuts can exchange segments only if the interval
// of each meets that of the other. On full or tightly timed routes that leaves a cell one or two of its
// thirteen variants, before any leg is read.
//
// A segment's interval of load runs from its delivery to that plus the route's room. Its interval of time
// runs from when its last customer can be left to when the route must reach the next. Both are widened by
// the excess that the cut's legs could pay for.
type intervals struct {
	// least and most hold the ends for the next 0 to 3 customers, in four fields. Once widened, most has their signs set.
	least, most uint64
	// leastRest and mostRest are the ends for all that follow.
	leastRest, mostRest int32
}

const (
	fieldBits = 16
	// eachField times a value repeats it in the four fields.
	eachField = 0x0001_0001_0001_0001
	signs     = 0x8000 * eachField
	// An end is a sum of four terms of at most mostTerm, and so leaves its field's sign free.
	mostTerm = 1<<13 - 1
	mostRest = 1 << 28
)

// widened adds room at the top, and an excess at both ends.
func (v intervals) widened(room int32, excess float32) intervals {
	// Two more make up for what rounding has cut off.
	by := int32(min(excess, mostRest)) + 2
	return intervals{
		v.least + uint64(mostTerm-min(by, mostTerm))*eachField, v.most + uint64(mostTerm+min(room+by, 2*mostTerm))*eachField | signs,
		v.leastRest - by, v.mostRest + room + by,
	}
}

// fixedPoint turns loads or times into terms, by a shift down or one up. Clamping only makes more intervals meet.
type fixedPoint struct {
	Down, Up int32
}

// fixedPointFor makes a value as large as a term can be.
func fixedPointFor(largest int64) (f fixedPoint) {
	for largest>>f.Down > mostTerm {
		f.Down++
	}
	for max(largest, 1)<<(f.Up+1) <= mostTerm {
		f.Up++
	}
	return f
}

func (f fixedPoint) of(value int64) int32 {
	return int32(min(min(max(value, 0)>>(f.Down&63), mostRest)<<(f.Up&63), mostRest))
}

func (f fixedPoint) term(value int64) uint64 { return uint64(min(f.of(value), mostTerm)) }

func fixedPointsOf(p *exact.Problem) (loads, times fixedPoint) {
	var delivery, time int64
	for customer := p.First; customer < p.Nodes; customer++ {
		visit := &p.Visits[customer]
		if delivery, time = max(delivery, visit.Load.In), max(time, visit.Time.Finish()); visit.Time.Latest < p.Never() {
			time = max(time, visit.Time.Latest)
		}
	}
	return fixedPointFor(maxSegment * min(delivery, 1<<60)), fixedPointFor(time)
}

// giver holds a row's intervals for one, two and three customers, each repeated in every field.
type giver struct {
	least, most         [maxSegment]uint64
	leastRest, mostRest int32
}

func (g *giver) set(v *intervals) {
	for a := range maxSegment {
		shift := fieldBits * (a + 1)
		g.least[a], g.most[a] = uint64(uint16(v.least>>shift))*eachField, uint64(uint16(v.most>>shift))*eachField
	}
	g.leastRest, g.mostRest = v.leastRest, v.mostRest
}

// setTimes is set for time. A cut that gives nothing must be left before the row's first customer is due.
func (g *giver) setTimes(v *intervals, due uint16) {
	g.set(v)
	for a := range g.most {
		g.most[a] = g.most[a]&^(1<<fieldBits-1) | uint64(due)
	}
}

// keepMeeting leaves each cell the variants whose intervals meet, and returns the cells that have any.
func (g *giver) keepMeeting(cells []cell, byCut []intervals) []cell {
	left := 0
	for _, c := range cells {
		// A difference keeps its field's sign unless it is negative. The product gathers the signs at 4a + b.
		const gather = 1<<48 | 1<<33 | 1<<18 | 1<<3
		v := &byCut[c.y]
		least, most := v.least, v.most
		one := (g.most[0] - least) & (most - g.least[0]) & signs
		two := (g.most[1] - least) & (most - g.least[1]) & signs
		three := (g.most[2] - least) & (most - g.least[2]) & signs
		tails := uint32(^((g.mostRest - v.leastRest) | (v.mostRest - g.leastRest))) >> 31
		c.list &= tensor.Shortlist(uint32((one>>11|two>>7|three>>3)*gather>>48) | tails)
		cells[left] = c
		left += oneIf(c.list != 0)
	}
	return cells[:left]
}
