package descent

import (
	"context"
	"math/bits"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// committer applies the moves that a round has found.
type committer struct {
	splicer
	visits [2][]int32
	ranks  []uint64
}

// sort orders moves by the power of two of their gain, largest first, and then by row. A device does
// that in linear time. Each rank ends with its move's index.
func (c *committer) sort(found []move) []uint64 {
	c.ranks = c.ranks[:0]
	for i := range found {
		c.ranks = append(c.ranks, uint64(bits.LeadingZeros64(uint64(-found[i].Score)))<<(2*idBits)|uint64(found[i].x)<<idBits|uint64(i))
	}
	slices.Sort(c.ranks)
	return c.ranks
}

const idBits = 28

// commit applies, in order, up to most of the moves: each whose cuts are still there, and that still
// gains as the routes now are. It returns how many it applied.
func (c *committer) commit(ctx context.Context, found []move, most int) (applied int) {
	const movesBetweenChecks = 256
	for i, rank := range c.sort(found) {
		if applied == most || (i%movesBetweenChecks == movesBetweenChecks-1 && ctx.Err() != nil) {
			break
		}
		m := &found[rank&(1<<idBits-1)]
		if c.awake.add(m.x); c.stillGains(m) {
			c.apply(m)
			applied++
		}
	}
	c.keepSpares()
	return applied
}

func (c *committer) stillGains(m *move) bool {
	x, y, v := &c.cuts[m.x], &c.cuts[m.y], m.variant
	switch gap := y.index - x.index; {
	case x.route == none || y.route == none || x.next != m.xNext || y.next != m.yNext:
		return false
	case max(c.routes[x.route].changed, c.routes[y.route].changed) < c.round:
		return true
	case x.free < v.A || y.free < v.B || (x.route == y.route) != v.Operator.Within():
		return false
	case x.route == y.route && gap < max(v.A, 1):
		return false
	case v.Form == tensor.Star:
		if c.edges != nil && !c.areJoined(x.route, y.route) {
			return false
		}
		m.xPlace, m.yPlace = c.shortestPlace(y.nodes[1], x).index, c.shortestPlace(x.nodes[1], y).index
	}
	return c.evaluate(m) < 0
}

func (c *committer) apply(m *move) {
	splices := c.splice(m)
	var routes [2]int32
	var heads, tails [2]int
	for i, s := range splices {
		head, tail := &c.cuts[s.head], &c.cuts[s.tail]
		c.visits[i] = append(c.visits[i][:0], c.routes[head.route].visits()[:head.index]...)
		c.visits[i] = append(append(c.visits[i], s.middle...), c.routes[tail.route].visits()[tail.index:]...)
		routes[i], heads[i], tails[i] = head.route, int(head.index)+1, int(tail.left)
	}
	for i, r := range routes[:len(splices)] {
		route := &c.routes[r]
		c.used[route.vehicleType] += min(len(c.visits[i]), 1) - min(len(route.visits()), 1)
		if c.spares[route.vehicleType] == r {
			c.spares[route.vehicleType], c.spared = none, c.round
		}
		if c.rewrite(r, c.visits[i], heads[i], tails[i]); len(c.visits[i]) == 0 {
			c.vacate(r)
		}
	}
}
