// Package draft holds a solution that is cheap to edit on the host, for
// construction and for ruin and recreate.
//
// Every edit gives a route new visits, and package exact judges them. A journal
// holds the routes as they were at the last commit. Nothing here checks its arguments.
package draft

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// position is a gap in a route, or the customer after it.
type position struct{ route, index int32 }

// stop is where a customer is served, with the distances of its two legs.
type stop struct {
	position
	in, out int64
}

// none is the route of a customer that is unserved or not part of the draft.
const none = -1

// Totals sums the routes of a draft.
type Totals struct {
	// Cost includes the prizes of the unserved.
	Cost   int64
	Excess exact.Excess
	Routes int
}

// Draft is an editable solution, or an editable part of one.
type Draft struct {
	*Tables
	Totals
	random
	journal

	weights  exact.Weights
	routes   []route
	stops    []stop // by customer
	vacancy  int32  // no route before this one is empty
	spare    []int  // vehicles left, by type
	members  []int32
	unserved []int32
	kept     snapshot

	gaps    []position // where strings were last removed
	lent    []int
	scratch [3][]int32
}

// New returns a draft with no customers.
func New(t *Tables, seed uint64) *Draft {
	return &Draft{
		Tables: t, random: random(seed), weights: exact.Weights{Strict: true},
		stops: slices.Repeat([]stop{{position: position{route: none}}}, int(t.p.Nodes)), spare: make([]int, len(t.p.Vehicles)),
	}
}

// Seed restarts the draft's random choices.
func (d *Draft) Seed(seed uint64) { d.random = random(seed) }

// SetWeights sets the price of each excess. If they are strict, no edit but Remove makes one grow.
func (d *Draft) SetWeights(w exact.Weights) { d.weights = w }

// Change returns by how much cost plus penalties has risen since the last commit.
func (d *Draft) Change() int64 {
	return d.Cost - d.committed.Cost + d.weights.Penalty(d.Excess.Minus(d.committed.Excess))
}

// Unserved returns the customers that wait for a route, until the next edit.
func (d *Draft) Unserved() []int32 { return d.unserved }

// Spare returns the vehicles that are left, by type, until the next edit.
func (d *Draft) Spare() []int { return d.spare }

// Routed reports whether a route visits the customer.
func (d *Draft) Routed(customer int32) bool { return d.stops[customer].route != none }

// allows reports whether a vehicle type may be given a route with an excess.
// What its started customers break by themselves does not count against others.
func (d *Draft) allows(kind int32, excess exact.Excess) bool {
	return !d.weights.Strict || within(excess, d.unavoidable[kind])
}

func within(excess, most exact.Excess) bool {
	for rule := range excess {
		if excess[rule] > most[rule] {
			return false
		}
	}
	return true
}

// admits is allows for a list of visits.
func (d *Draft) admits(kind int32, visits []int32) bool {
	_, excess := d.p.Judge(kind, visits)
	return d.allows(kind, excess)
}

// vacantRoute returns the first route with no customers.
func (d *Draft) vacantRoute() int32 {
	for int(d.vacancy) < len(d.routes) && len(d.routes[d.vacancy].visits) > 0 {
		d.vacancy++
	}
	if int(d.vacancy) == len(d.routes) {
		// The memory of a route from before the last Load is used again.
		d.routes = slices.Grow(d.routes, 1)[:d.vacancy+1]
		r := &d.routes[d.vacancy]
		*r = route{visits: r.visits[:0], heads: r.heads[:0], tails: r.tails[:0]}
	}
	return d.vacancy
}

// join concatenates lists in one of the scratch buffers.
func (d *Draft) join(buffer int, parts ...[]int32) []int32 {
	list := d.scratch[buffer][:0]
	for _, part := range parts {
		list = append(list, part...)
	}
	d.scratch[buffer] = list
	return list
}
