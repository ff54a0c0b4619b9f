package draft

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// chains holds the routes of Clarke and Wright's method while they grow.
type chains struct {
	p *exact.Problem
	v *exact.Vehicle
	// beside holds each customer's two neighbours in no order, so that reversing a chain is free.
	beside [][2]int32
	// ends holds the attributes of each chain at its first and its last customer.
	ends []exact.Segment
	// asHead holds the deliveries of the chain that may end with each customer, and asTail of the
	// one that may start with it. Where there is none, they are more than a vehicle carries.
	asHead, asTail []int64
	// cargo holds that of each chain at its first customer, and one more for scratch.
	cargo []int64
}

// newChains starts a chain for each customer of a problem, whose visits it takes over.
func newChains(p *exact.Problem, kind int32) *chains {
	c := &chains{p: p, v: &p.Vehicles[kind], beside: make([][2]int32, p.Nodes), ends: p.Visits, asHead: make([]int64, p.Nodes)}
	for node := range p.Nodes {
		c.asHead[node], c.cargo = p.Visits[node].Load.In, append(c.cargo, p.CargoOf(node)...)
	}
	c.asTail, c.cargo = c.asHead, append(c.cargo, p.CargoOf(0)...)
	if !p.Reversible() {
		c.asTail = slices.Clone(c.asHead)
	}
	return c
}

// mayJoin is a filter for join. A pair that it refuses stays refused, however the chains grow.
func (c *chains) mayJoin(from, to int32) bool { return c.asHead[from]+c.asTail[to] <= c.v.Capacity }

// Node zero is a depot, so it marks a free side.
func (c *chains) isEnd(customer int32) bool { return c.beside[customer][1] == 0 }

func (c *chains) cargoAt(node int32) exact.Cargo {
	words := c.p.CargoWords()
	return c.cargo[int(node)*words:][:words]
}

// trip returns the route that serves a chain.
func (c *chains) trip(chain *exact.Segment) exact.Segment {
	whole := c.v.Start
	c.p.Append(&whole, chain)
	c.p.Append(&whole, &c.v.End)
	return whole
}

// join puts the chain that starts with to behind the one that ends with from,
// if the result is feasible, and reports whether it did.
func (c *chains) join(from, to int32) bool {
	if !c.mayJoin(from, to) || c.ends[from].First == c.ends[to].First {
		return false
	}
	head, tail, cargo := c.ends[from], c.ends[to], c.cargoAt(c.p.Nodes)
	copy(cargo, c.cargoAt(head.First))
	c.p.AppendCargo(cargo, c.cargoAt(tail.First))
	if head.Last != from {
		head = head.Reversed()
	}
	if tail.First != to {
		tail = tail.Reversed()
	}
	both := head
	if c.p.Append(&both, &tail); both.Time.Warp > 0 {
		return false
	}
	whole := c.trip(&both)
	if c.v.Excess(&whole) != (exact.Excess{}) || c.p.CargoExcess(c.v, cargo) != (exact.Excess{}) {
		return false
	}
	// Waiting may cost more than the distance saves.
	if c.v.DurationRate > 0 {
		if one, other := c.trip(&head), c.trip(&tail); c.v.Cost(&whole) > c.v.Cost(&one)+c.v.Cost(&other) {
			return false
		}
	}
	c.ends[both.First], c.ends[both.Last] = both, both
	c.asHead[from], c.asTail[to] = c.v.Capacity+1, c.v.Capacity+1
	c.asTail[both.First], c.asHead[both.Last] = both.Load.In, both.Load.In
	copy(c.cargoAt(both.First), cargo)
	c.beside[from], c.beside[to] = [2]int32{to, c.beside[from][0]}, [2]int32{from, c.beside[to][0]}
	return true
}

func (c *chains) walk(first int32) []int32 {
	visits := make([]int32, 0, c.ends[first].Stops)
	for before, at := int32(0), first; at != 0; before, at = at, c.beside[at][0]^c.beside[at][1]^before {
		visits = append(visits, at)
	}
	return visits
}
