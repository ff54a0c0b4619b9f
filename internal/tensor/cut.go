package tensor

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Cut is the gap after a route's start or after a customer. Its ID is the
// customer's number, or Nodes + the route's index, so it outlives other moves.
type Cut struct {
	Gate
	ID, Route int32
	// Index and Left count the customers before and after the cut.
	Index, Left int32
	// Free is the longest segment after the cut that may move, or Locked.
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

// Locked is the Free of a cut before a started customer, where nothing may enter either.
const Locked = -1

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
	if words := p.CargoWords(); words > 0 {
		s.fillCargo(route)
		route.Excess = route.Excess.Plus(p.CargoExcess(vehicle, route.cargoAt(last, words)))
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
		if i < len(p.Vehicles[route.Type].Started) {
			c.Free = Locked
		} else if !s.tabu[c.Next] {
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

// fillCargo stores the cargo of each head and tail of a route.
func (s *State) fillCargo(route *Route) {
	p, cuts := s.Problem, route.Cuts
	route.cargo = append(route.cargo[:0], make([]int64, 2*len(cuts)*p.CargoWords())...)
	for i, customer := range route.Visits {
		head := route.cargoAt(i+1, p.CargoWords())
		copy(head, route.cargoAt(i, len(head)))
		p.AppendCargo(head, p.CargoOf(customer))
	}
	for i, customer := range slices.Backward(route.Visits) {
		tail := route.cargoAt(len(cuts)+i, p.CargoWords())
		copy(tail, p.CargoOf(customer))
		p.AppendCargo(tail, route.cargoAt(len(cuts)+i+1, len(tail)))
	}
}

func (r *Route) cargoAt(index, words int) exact.Cargo { return r.cargo[index*words:][:words] }

// HeadCargo returns the cargo of the customers before a cut.
func (s *State) HeadCargo(c *Cut) exact.Cargo {
	return s.Routes[c.Route].cargoAt(int(c.Index), s.Problem.CargoWords())
}

// TailCargo returns the cargo of the customers after a cut.
func (s *State) TailCargo(c *Cut) exact.Cargo {
	route := &s.Routes[c.Route]
	return route.cargoAt(len(route.Cuts)+int(c.Index), s.Problem.CargoWords())
}

// AppendAheadCargo appends the cargo of each segment after a cut, shortest first, to an empty list.
func (s *State) AppendAheadCargo(list exact.Cargo, c *Cut) exact.Cargo {
	p, words := s.Problem, s.Problem.CargoWords()
	for a, customer := range c.Nodes[1 : 1+min(c.Left, MaxSegment)] {
		if a == 0 {
			list = append(list, p.CargoOf(customer)...)
			continue
		}
		list = append(list, list[len(list)-words:]...)
		p.AppendCargo(list[len(list)-words:], p.CargoOf(customer))
	}
	return list
}
