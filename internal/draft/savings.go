package draft

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// saving is what serving to straight after from saves over going by the depot.
type saving struct {
	amount   int64
	from, to int32
}

// chains holds the routes of Clarke and Wright's method while they grow.
type chains struct {
	p *exact.Problem
	v *exact.Vehicle
	// beside holds each customer's two neighbours in no order, so that reversing a chain is free.
	beside [][2]int32
	// ends holds the attributes of each chain at its first and its last customer.
	ends []exact.Segment
	// cargo holds that of each chain at its first customer, and one more for scratch.
	cargo []int64
}

// mergeBySavings routes the unserved customers on one vehicle type, by Clarke
// and Wright's method over pairs of neighbours. If the fleet is too small, the
// shortest routes are left unserved.
func (d *Draft) mergeBySavings(ctx context.Context, kind int32) {
	p := d.p
	c := chains{p: p, v: &p.Vehicles[kind], beside: make([][2]int32, p.Nodes), ends: slices.Clone(p.Visits)}
	for node := range p.Nodes {
		c.cargo = append(c.cargo, p.CargoOf(node)...)
	}
	c.cargo = append(c.cargo, p.CargoOf(0)...)
	// The lists of a dense group lead to customers that are soon inside its chain.
	// So the ends that are left look for neighbours among themselves, until none joins.
	ends := slices.Clone(d.unserved)
	c.joinAll(ctx, ends, d.near)
	for joined := true; joined && ctx.Err() == nil; {
		ends = slices.DeleteFunc(ends, func(customer int32) bool { return !c.isEnd(customer) })
		joined = c.joinAll(ctx, ends, d.nearestAmong(ctx, ends))
	}
	if ctx.Err() != nil {
		return
	}
	var routes [][]int32
	for _, customer := range d.unserved {
		if c.isEnd(customer) && c.ends[customer].First == customer {
			routes = append(routes, c.walk(customer))
		}
	}
	slices.SortStableFunc(routes, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	d.unserved = d.unserved[:0]
	for _, visits := range routes {
		if _, excess := p.Judge(kind, visits); d.spare[kind] > 0 && excess == (exact.Excess{}) {
			d.rewrite(d.vacantRoute(), kind, visits)
		} else {
			d.unserved = append(d.unserved, visits...)
		}
	}
}

// nearestAmong returns neighbour lists that hold only some customers. They are empty if ctx ends.
func (d *Draft) nearestAmong(ctx context.Context, customers []int32) [][]int32 {
	const width = 24
	first, lists := d.p.First, make([][]int32, d.p.Nodes)
	among, err := d.p.Restrict(customers).Nearest(ctx, width, d.threads)
	for i := 0; err == nil && i < len(customers); i++ {
		list := among[int(first)+i]
		for j, other := range list {
			list[j] = customers[other-first]
		}
		lists[customers[i]] = list
	}
	return lists
}

// joinAll tries the savings between some ends, the largest first, and reports whether any joined.
func (c *chains) joinAll(ctx context.Context, ends []int32, lists [][]int32) (joined bool) {
	for _, bucket := range c.savings(ctx, ends, lists) {
		if ctx.Err() != nil {
			return false
		}
		bucket = slices.DeleteFunc(bucket, func(s saving) bool { return !c.isEnd(s.from) || !c.isEnd(s.to) })
		slices.SortFunc(bucket, func(a, b saving) int {
			if a.amount != b.amount {
				return cmp.Compare(b.amount, a.amount)
			}
			return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
		})
		for _, s := range bucket {
			joined = c.join(s.from, s.to) || joined
		}
	}
	return joined
}

// savings returns the savings in buckets, the largest first, so that sorting them can be interrupted.
func (c *chains) savings(ctx context.Context, ends []int32, lists [][]int32) [][]saving {
	const bucketBits = 10
	p, v := c.p, c.v
	out, home, waits := make([]int64, p.Nodes), make([]int64, p.Nodes), make([]bool, p.Nodes)
	for _, node := range ends {
		out[node], home[node], waits[node] = p.Distance.At(v.Start.Last, node), p.Distance.At(node, v.End.First), true
	}
	most := slices.Max(out) + slices.Max(home)
	shift := max(bits.Len64(uint64(most))-bucketBits, 0)
	buckets := make([][]saving, 1<<bucketBits)
	for i, from := range ends {
		if i%256 == 0 && ctx.Err() != nil {
			break
		}
		for _, to := range lists[from] {
			if amount := home[from] + out[to] - p.Distance.At(from, to); waits[to] && v.LegRate*amount+v.Fixed >= 0 {
				bucket := &buckets[(most-max(amount, 0))>>shift]
				*bucket = append(*bucket, saving{amount, from, to})
			}
		}
	}
	return buckets
}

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
	if !c.isEnd(from) || !c.isEnd(to) || c.ends[from].First == c.ends[to].First {
		return false
	}
	head, tail, cargo := c.ends[from], c.ends[to], c.cargoAt(c.p.Nodes)
	copy(cargo, c.cargoAt(head.First))
	c.p.AppendCargo(cargo, c.cargoAt(tail.First))
	if c.p.Reversible() && head.Last != from {
		head = head.Reversed()
	}
	if c.p.Reversible() && tail.First != to {
		tail = tail.Reversed()
	}
	if head.Last != from || tail.First != to {
		return false
	}
	both := head
	c.p.Append(&both, &tail)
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
	copy(c.cargoAt(both.First), cargo)
	c.beside[from], c.beside[to] = [2]int32{to, c.beside[from][0]}, [2]int32{from, c.beside[to][0]}
	return true
}

func (c *chains) walk(first int32) []int32 {
	var visits []int32
	for before, at := int32(0), first; at != 0; before, at = at, c.beside[at][0]^c.beside[at][1]^before {
		visits = append(visits, at)
	}
	return visits
}
