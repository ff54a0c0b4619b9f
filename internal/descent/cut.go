package descent

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

const (
	maxSegment = tensor.MaxSegment
	none       = -1 // no route, or no customer
	// bothDirections times a shortlist of unreversed variants adds the reversed ones.
	bothDirections = 0x10001
)

// cut is the gap after a route's start or after a customer, with the ID that [tensor.Cut] has. What pricing
// reads most comes first, in one line of the cache.
type cut struct {
	// drop[a] is the leg after the next a customers.
	drop [maxSegment + 1]int64
	// allowance is the least rise in distance that the route's slack cannot pay for.
	allowance int64
	// nodes holds the node before the cut and those after it, padded with the end depot.
	nodes [maxSegment + 2]int32
	route int32

	// touched is the last round in which the nodes changed, and joined the last in which the route did.
	touched, joined int32
	// index and left count the customers before and after the cut, and next is the first of the latter.
	index, left, next int32
	// free counts the customers after the cut that may move.
	free int32
	// asFirst and asSecond are the variants that the cut allows in each role. Among the started
	// customers it allows none.
	asFirst, asSecond tensor.Shortlist
	// rest is the delivery of all that follow.
	rest int64
	// reach is the longest drop after a free segment, and gain the most that a route saves by losing one.
	reach, gain int64
	// carried holds carry as the terms of [intervals].
	carried uint64
	// bypass[a] is the leg that would skip the next a customers, and carry[a] their delivery.
	bypass, carry [maxSegment + 1]int64
}

// span holds the attributes of a route up to a cut, and from it on.
type span struct {
	head, tail exact.Segment
}

// rewrite gives a route new visits, and wakes the rows beside its new legs. So many of its first cuts
// have the head that they had, and so many of its last the tail.
func (p *plan) rewrite(r int32, visits []int32, sameHeads, sameTails int) {
	route := &p.routes[r]
	route.cuts = append(append(route.cuts[:0], p.problem.Nodes+r), visits...)
	for i := sameHeads; i < len(route.cuts); i++ {
		p.extendHead(route, i)
	}
	for i := len(visits) - sameTails; i >= 0; i-- {
		p.extendTail(route, i)
		c := &p.cuts[route.cuts[i]]
		if c.left, c.rest = int32(len(visits)-i), p.spans[route.cuts[i]].tail.Load.In; i+maxSegment+1 >= sameHeads {
			p.refresh(route, i)
		}
	}
	for i := sameHeads; i < len(route.cuts); i++ {
		c := &p.cuts[route.cuts[i]]
		if c.index = int32(i); c.route != r {
			c.route, c.joined = r, p.round
		}
	}
	p.judge(r)
}

func (p *plan) extendHead(r *route, i int) {
	id := r.cuts[i]
	head := &p.spans[id].head
	if i == 0 {
		*head = r.vehicle.Start
	} else {
		*head = p.spans[r.cuts[i-1]].head
		p.problem.Append(head, &p.problem.Visits[id])
	}
	if p.cargoWords > 0 && i > 0 {
		copy(p.headCargo(id), p.headCargo(r.cuts[i-1]))
		p.problem.AppendCargo(p.headCargo(id), p.problem.CargoOf(id))
	}
}

func (p *plan) extendTail(r *route, i int) {
	id := r.cuts[i]
	tail := &p.spans[id].tail
	if i == len(r.cuts)-1 {
		*tail = r.vehicle.End
		clear(p.tailCargo(id))
		return
	}
	next := r.cuts[i+1]
	*tail = p.problem.Visits[next]
	p.problem.Append(tail, &p.spans[next].tail)
	if p.cargoWords > 0 {
		copy(p.tailCargo(id), p.problem.CargoOf(next))
		p.problem.AppendCargo(p.tailCargo(id), p.tailCargo(next))
	}
}

func (p *plan) headCargo(id int32) exact.Cargo {
	return p.cargo[2*int(id)*p.cargoWords:][:p.cargoWords]
}
func (p *plan) tailCargo(id int32) exact.Cargo {
	return p.cargo[(2*int(id)+1)*p.cargoWords:][:p.cargoWords]
}

// refresh sets a cut's nodes and, if they are new, all that follows from them. The cuts after it are fresh.
func (p *plan) refresh(r *route, i int) {
	id, end := r.cuts[i], r.vehicle.End.First
	c := &p.cuts[id]
	nodes, next := [...]int32{p.spans[id].head.Last, end, end, end, end}, int32(none)
	if c.left > 0 {
		next = r.cuts[i+1]
		after := &p.cuts[next].nodes
		nodes[1], nodes[2], nodes[3], nodes[4] = after[0], after[1], after[2], after[3]
	}
	if c.route != none && c.nodes == nodes {
		return
	}
	if c.route != none && c.left > 0 && (c.nodes[1] != nodes[1] || c.nodes[2] != nodes[2]) {
		p.awake.add(id)
	}
	c.nodes, c.next, c.touched, c.free, c.asFirst, c.asSecond = nodes, next, p.round, 0, 0, 0
	if i >= len(r.vehicle.Started) {
		if c.left > 0 && !p.state.Tabu(p.outer[next]) {
			c.free = min(p.cuts[next].free+1, maxSegment)
		}
		c.allow(i > 0 && p.state.Tabu(p.outer[id]))
	}
	p.measure(r.cuts[i:])
}

// allow is the paper's mask B, as far as one cut decides it.
func (c *cut) allow(afterTabu bool) {
	const everyA = 0x1111
	c.asFirst, c.asSecond = bothDirections*(16<<(4*c.free)-1), bothDirections*everyA*(2<<c.free-1)
	if c.free == 0 {
		c.asFirst &^= tensor.TailsBit | tensor.ReverseBit
	}
	if c.free == 0 && c.left > 0 {
		c.asSecond &^= tensor.TailsBit
	}
	if afterTabu {
		c.asSecond &^= tensor.ReverseBit
	}
}

// measure fills in the legs, loads and service of the first of some cuts.
func (p *plan) measure(cuts []int32) {
	problem, c := p.problem, &p.cuts[cuts[0]]
	c.drop[0], c.carried, c.reach, c.gain = problem.Distance.At(c.nodes[0], c.nodes[1]), 0, 0, -4*problem.LongestLeg
	for a := 1; a <= maxSegment; a++ {
		if a > int(c.free) {
			c.drop[a], c.bypass[a], c.carry[a] = 0, 0, 0
			continue
		}
		c.drop[a], c.bypass[a] = p.cuts[cuts[a]].drop[0], problem.Distance.At(c.nodes[0], c.nodes[a+1])
		c.carry[a] = c.carry[a-1] + problem.Visits[cuts[a]].Load.In
		c.carried |= p.loadPoint.term(c.carry[a]) << (fieldBits * a)
		c.reach, c.gain = max(c.reach, c.drop[a]), max(c.gain, c.saving(a))
	}
}

// saving returns by how much the legs around the next a customers exceed the leg that would skip them.
func (c *cut) saving(a int) int64 { return c.drop[0] + c.drop[a] - c.bypass[a] }
