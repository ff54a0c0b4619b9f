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
}

// mergeBySavings routes the customers of a draft with no routes and one vehicle
// type by Clarke and Wright's method, over pairs of neighbours. If the fleet is
// too small, the shortest routes are left unserved.
func (d *Draft) mergeBySavings(ctx context.Context) {
	p := d.p
	c := chains{p: p, v: &p.Vehicles[0], beside: make([][2]int32, p.Nodes), ends: slices.Clone(p.Visits)}
	for _, bucket := range d.savings(ctx) {
		if ctx.Err() != nil {
			return
		}
		slices.SortFunc(bucket, func(a, b saving) int {
			if a.amount != b.amount {
				return cmp.Compare(b.amount, a.amount)
			}
			return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
		})
		for _, s := range bucket {
			c.join(s.from, s.to)
		}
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
		if whole := p.Route(c.v, visits); d.allows(c.v.Excess(&whole)) && d.spare[0] > 0 {
			d.rewrite(d.vacantRoute(), 0, visits)
			d.oldStops = d.oldStops[:0] // Construct commits
		} else {
			d.unserved = append(d.unserved, visits...)
		}
	}
}

// savings returns the savings in buckets, the largest first, so that sorting them can be interrupted.
func (d *Draft) savings(ctx context.Context) [][]saving {
	const bucketBits = 10
	p, v := d.p, &d.p.Vehicles[0]
	out, home, waits := make([]int64, p.Nodes), make([]int64, p.Nodes), make([]bool, p.Nodes)
	for _, node := range d.unserved {
		out[node], home[node], waits[node] = p.Distance.At(v.Start.Last, node), p.Distance.At(node, v.End.First), true
	}
	most := slices.Max(out) + slices.Max(home)
	shift := max(bits.Len64(uint64(most))-bucketBits, 0)
	buckets := make([][]saving, 1<<bucketBits)
	for i, from := range d.unserved {
		if i%256 == 0 && ctx.Err() != nil {
			break
		}
		for _, near := range d.neighbors(from) {
			to, leg := near.node, int64(near.distance)
			if !waits[to] || p.Reversible() && !p.Open && to < from && near.distance < d.neighbors(to)[d.width-1].distance {
				continue // the pair is on the other's list too
			}
			if !p.Symmetric || p.WideLegs {
				leg = p.Distance.At(from, to)
			}
			if amount := home[from] + out[to] - leg; v.Rate*amount+v.Fixed >= 0 {
				bucket := &buckets[(most-max(amount, 0))>>shift]
				*bucket = append(*bucket, saving{amount, from, to})
			}
		}
	}
	return buckets
}

// Node zero is a depot, so it marks a free side.
func (c *chains) isEnd(customer int32) bool { return c.beside[customer][1] == 0 }

// join puts the chain that starts with to behind the one that ends with from, if the result is feasible.
func (c *chains) join(from, to int32) {
	if !c.isEnd(from) || !c.isEnd(to) {
		return
	}
	head, tail := c.ends[from], c.ends[to]
	if head.First == tail.First {
		return
	}
	if c.p.Reversible() && head.Last != from {
		head = head.Reversed()
	}
	if c.p.Reversible() && tail.First != to {
		tail = tail.Reversed()
	}
	if head.Last != from || tail.First != to {
		return
	}
	c.p.Append(&head, &tail)
	whole := c.v.Start
	c.p.Append(&whole, &head)
	c.p.Append(&whole, &c.v.End)
	if c.v.Excess(&whole) != (exact.Excess{}) {
		return
	}
	c.ends[head.First], c.ends[head.Last] = head, head
	c.beside[from], c.beside[to] = [2]int32{to, c.beside[from][0]}, [2]int32{from, c.beside[to][0]}
}

func (c *chains) walk(first int32) []int32 {
	var visits []int32
	for before, at := int32(0), first; at != 0; before, at = at, c.beside[at][0]^c.beside[at][1]^before {
		visits = append(visits, at)
	}
	return visits
}
