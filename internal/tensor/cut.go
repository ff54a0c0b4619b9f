package tensor

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Gate is the least that must be known of two cuts to rule out, from two legs,
// every exchange and 2-opt* between them.
//
// It rests on a bound that all back ends use. Between routes that pay the same
// Rate, a move's score is at least Rate × its change in distance, less the Slack
// of its two cuts.
type Gate struct {
	// Node and Next are the nodes on either side of the cut.
	Node, Next int32
	// Leg is the distance from Node to Next.
	Leg int64
	// Reach is the most that a swap removes here: Leg and the leg after a segment.
	// Inland is the same, leaving out the leg to the end depot.
	Reach, Inland int64
	// Home is the least that a segment from here has to drive to the end depot. A
	// leg to the depot is long, but whatever takes its place pays that.
	Home int64
	// Last is all ones if Next is the end depot, and else zero.
	Last int64
	// Gain is the most that a route shortens by losing a segment here.
	Gain int64
	// Slack is the most that a move here saves beyond distance: penalties it may
	// lift, and the vehicle if it may empty the route.
	Slack int64
}

// Cut is the gap after a route's start or after a customer. Its ID is the
// customer's number, or Nodes + the route's index, so it outlives other moves.
type Cut struct {
	Gate
	ID, Route int32
	// Index and Left count the customers before and after the cut.
	Index, Left int32
	// Free is the longest segment after the cut that may move.
	Free int32
	// Nodes holds Node and the nodes that follow, padded with the end depot.
	Nodes [MaxSegment + 2]int32
	// Drop[a] is the leg that follows the next a customers, and Bypass[a] the leg
	// that would skip them. Past Free, they are far enough out to fail any bound.
	Drop, Bypass [MaxSegment + 1]int64
	// Carry[a] is the delivery of the next a customers, and Carry[0] that of all
	// that follow. Room is the capacity that the route's deliveries leave.
	Carry [MaxSegment + 1]int64
	Room  int64
	// Ready is the earliest departure from Node, and Due the latest arrival at Next.
	Ready, Due int64
	// Busy[a] is the least time that the next a customers take, and Deadline[a]
	// the latest arrival at the tail that follows them.
	Busy, Deadline [MaxSegment + 1]int64
	// Kept[a] is the warp that Slack counts as saved, but that survives if it is
	// a customers who move.
	Kept [MaxSegment + 1]int64
}

// TailFree reports whether all that follows the cut may move.
func (c *Cut) TailFree() bool { return c.Free > 0 || c.Left == 0 }

// Spans holds the segments that begin or end at a cut. They are the only
// entries of the paper's attribute matrices that moves between routes read.
type Spans struct {
	// Head runs from the start depot to the cut, and Tail from it to the end depot.
	Head, Tail exact.Segment
	// Ahead[a-1] is the next a customers.
	Ahead [MaxSegment]exact.Segment
	// Rest is Tail without the depot. It is kept only for problems with MixedEnds.
	Rest exact.Segment
}

// index fills in a route's cuts from its visits: the paper's tensor update.
func (s *State) index(r int32) {
	p, route := s.Problem, &s.Routes[r]
	vehicle, last := &p.Vehicles[route.Type], len(route.Visits)
	route.Cuts = slices.Grow(route.Cuts[:0], last+1)[:last+1]
	route.Spans = slices.Grow(route.Spans[:0], last+1)[:last+1]
	spans := route.Spans

	spans[0].Head = vehicle.Start
	for i, node := range route.Visits {
		spans[i+1].Head = spans[i].Head
		p.Append(&spans[i+1].Head, &p.Visits[node])
	}
	spans[last] = Spans{Head: spans[last].Head, Tail: vehicle.End}
	for i := last - 1; i >= 0; i-- {
		s.extendSpans(&spans[i], &spans[i+1], &p.Visits[route.Visits[i]], last-i)
	}
	route.Whole = spans[last].Head
	p.Append(&route.Whole, &vehicle.End)
	route.Cost, route.Excess = 0, exact.Excess{}
	if last > 0 {
		route.Cost, route.Excess = vehicle.Cost(&route.Whole), vehicle.Excess(&route.Whole)
	}
	for i := last; i >= 0; i-- {
		s.fillCut(r, i)
	}
	s.price(r)
}

// extendSpans makes the spans before a visit from those after it.
func (s *State) extendSpans(before, after *Spans, visit *exact.Segment, left int) {
	p := s.Problem
	before.Tail = *visit
	p.Append(&before.Tail, &after.Tail)
	before.Ahead = [MaxSegment]exact.Segment{*visit}
	for a := 1; a < min(left, MaxSegment); a++ {
		before.Ahead[a] = *visit
		p.Append(&before.Ahead[a], &after.Ahead[a-1])
	}
	if p.MixedEnds {
		if before.Rest = *visit; left > 1 {
			p.Append(&before.Rest, &after.Rest)
		}
	}
}

// fillCut needs the cuts that follow to be filled already.
func (s *State) fillCut(r int32, i int) {
	p, route := s.Problem, &s.Routes[r]
	c, spans, far := &route.Cuts[i], &route.Spans[i], 4*p.LongestLeg
	*c = Cut{
		Gate: Gate{Node: spans.Head.Last, Next: spans.Tail.First},
		ID:   spans.Head.Last, Route: r, Index: int32(i), Left: int32(len(route.Visits) - i),
		Room: p.Vehicles[route.Type].Capacity - route.Whole.Load.In,
	}
	if i == 0 {
		c.ID = p.Nodes + r
	}
	s.CutOf[c.ID] = c
	c.Nodes = [...]int32{c.Node, c.Next, c.Next, c.Next, c.Next}
	if c.Left > 0 {
		after := &route.Cuts[i+1]
		copy(c.Nodes[1:], after.Nodes[:])
		if !s.tabu[c.Next] {
			c.Free = min(after.Free+1, MaxSegment)
		}
	}
	c.Leg = p.Distance.At(c.Node, c.Next)
	c.Carry[0] = spans.Tail.Load.In
	for a := 1; a <= MaxSegment; a++ {
		if a > int(c.Free) {
			c.Drop[a] = -far
			continue
		}
		c.Drop[a], c.Bypass[a] = route.Cuts[i+a].Leg, p.Distance.At(c.Node, c.Nodes[a+1])
		c.Carry[a] = spans.Ahead[a-1].Load.In
	}
	c.fillGate(p, route.Whole.Last)
	if p.Windows {
		c.fillTimes(p, route.Spans[i:])
	}
}

// fillTimes sets no deadline that a move could escape by emptying a route.
func (c *Cut) fillTimes(p *exact.Problem, spans []Spans) {
	never := p.Never()
	c.Ready, c.Due, c.Deadline = spans[0].Head.Time.Finish(), never, [...]int64{never, never, never, never}
	if c.Left > 0 {
		c.Due, c.Deadline[0] = spans[0].Ahead[0].Time.Latest, spans[0].Tail.Time.Latest
	}
	for a := int32(1); a <= c.Free; a++ {
		c.Busy[a] = spans[0].Ahead[a-1].Time.Duration - spans[0].Ahead[a-1].Time.Warp
		if c.Index > 0 || a < c.Left {
			c.Deadline[a] = spans[a].Tail.Time.Latest
		}
	}
}

func (c *Cut) fillGate(p *exact.Problem, end int32) {
	c.Reach, c.Inland, c.Gain = c.Leg, c.Leg, -4*p.LongestLeg
	if c.Left == 0 {
		c.Last = -1
	}
	if !p.MixedEnds {
		c.Home = p.LongestLeg
	}
	for a := int32(1); a <= c.Free; a++ {
		removed := c.Leg + c.Drop[a]
		c.Reach, c.Gain = max(c.Reach, removed), max(c.Gain, removed-c.Bypass[a])
		c.Home = min(c.Home, p.Inbound.At(end, c.Nodes[a]))
		if a < c.Left {
			c.Inland = max(c.Inland, removed)
		}
	}
}

// price sets all that depends on the penalty weights.
func (s *State) price(r int32) {
	p, route := s.Problem, &s.Routes[r]
	penalty := s.Weights.Penalty(route.Excess)
	route.Score = route.Cost + penalty
	for i := range route.Cuts {
		route.Cuts[i].Slack = penalty
		if route.Excess[exact.Lateness] > 0 && !p.MixedEnds {
			route.Cuts[i].Slack -= s.Weights.Of[exact.Lateness] * route.Cuts[i].keepWarp(route.Spans[i:])
		}
	}
	// Any move opens a spare, and only a move at its first cut empties a route.
	vehicle := &p.Vehicles[route.Type]
	unused := vehicle.Fixed + vehicle.Rate*p.Distance.At(vehicle.Start.Last, vehicle.End.First)
	if len(route.Visits) == 0 {
		unused = -unused
	}
	route.Cuts[0].Slack += unused
	s.touch(r)
}

// keepWarp sets Kept, and returns the warp that survives every move at the cut:
// what lies inside a head, a segment or a tail goes wherever that goes.
func (c *Cut) keepWarp(spans []Spans) int64 {
	c.Kept[0] = spans[0].Tail.Time.Warp
	for a := range c.Free {
		c.Kept[a+1] = spans[0].Ahead[a].Time.Warp + spans[a+1].Tail.Time.Warp
	}
	least := slices.Min(c.Kept[:c.Free+1])
	for a := range c.Free + 1 {
		c.Kept[a] -= least
	}
	return spans[0].Head.Time.Warp + least
}
