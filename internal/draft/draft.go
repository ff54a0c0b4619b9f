// Package draft holds a solution that is cheap to edit on the host: the inner
// loop of ruin and recreate.
//
// Routes are doubly linked lists, so that an edit costs the same on a route of
// any length unless times or pickups must be passed along it. Every write goes
// to a journal, from which Rollback restores the last commit. All arithmetic is
// in the integers of package exact. Nothing here checks its arguments.
package draft

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// nowhere is the route of a customer that is unserved or not part of the draft.
const nowhere = 0

// stop is a customer, or one of the two ends of a route. Customers have their
// node numbers, and the ends follow.
type stop struct {
	prev, next int32
	route      int32
	site       int32 // the node
	in, out    int64 // distances from prev and to next
}

// unrouted makes a stop fail every bound on the cost of an insertion beside it.
const unrouted = -1 << 60

type route struct {
	room int64 // capacity less deliveries
	rate int64
	size int32
	kind int32 // index of the vehicle type

	distance, work int64
	cost           int64
	excess         exact.Excess

	touched bool // since the last commit
	stale   bool // changed since the last Keep
}

// Totals sums the routes of a draft.
type Totals struct {
	Cost   int64
	Excess exact.Excess
	Routes int
}

// Draft is an editable solution, or an editable part of one.
type Draft struct {
	*Tables
	Totals
	random

	weights exact.Weights
	// deterrents are the weights in bounds: the real ones, or huge ones if strict.
	deterrents exact.Weights

	stops    []stop
	routes   []route
	vacancy  int32 // no route before this one is empty
	spare    []int // vehicles left, by type
	members  []int32
	unserved []int32

	// Attributes by stop, each kept only if the problem needs it.
	clocks []clock
	peaks  []peak
	spans  []span

	journal
	kept keepsake

	cursor, lingering int // the state of nextSeed

	gaps    []int32 // the stops before the strings last removed
	lent    []int
	scratch [2][]int32
}

// New returns a draft with no customers.
func New(t *Tables, seed uint64) *Draft {
	p := t.p
	d := &Draft{Tables: t, random: random(seed), stops: make([]stop, p.Nodes), spare: make([]int, len(p.Vehicles))}
	if p.Timed() {
		d.clocks = make([]clock, p.Nodes)
	}
	if p.Pickups {
		d.peaks = make([]peak, p.Nodes)
	}
	if p.MaxDuration {
		d.spans = make([]span, p.Nodes)
	}
	for node := range p.Nodes {
		d.stops[node] = stop{site: node, in: unrouted, out: unrouted}
		if p.Timed() {
			d.clocks[node].setVisit(&p.Visits[node])
		}
	}
	d.addRoute()
	d.routes[nowhere].rate = 1
	d.SetWeights(exact.Weights{Strict: true})
	d.Load(nil, nil, d.spare)
	return d
}

// Seed restarts the draft's random choices.
func (d *Draft) Seed(seed uint64) { d.random, d.lingering = random(seed), 0 }

// SetWeights sets the price of each excess.
func (d *Draft) SetWeights(w exact.Weights) {
	d.weights, d.deterrents = w, w
	if w.Strict {
		d.deterrents = d.heaviest
	}
}

// Change returns by how much cost plus penalties has risen since the last commit.
func (d *Draft) Change() int64 {
	return d.Cost - d.committed.Cost + d.weights.Penalty(d.Excess.Minus(d.committed.Excess))
}

// Unserved returns the customers that wait for a route, until the next edit.
func (d *Draft) Unserved() []int32 { return d.unserved }

// Spare returns the vehicles that are left, by type, until the next edit.
func (d *Draft) Spare() []int { return d.spare }

// Routed reports whether a route visits the customer.
func (d *Draft) Routed(customer int32) bool { return d.stops[customer].route != nowhere }

func (d *Draft) start(r int32) int32 { return d.p.Nodes + 2*r }
func (d *Draft) end(r int32) int32   { return d.p.Nodes + 2*r + 1 }

func (d *Draft) vehicle(r *route) *exact.Vehicle { return &d.p.Vehicles[r.kind] }

func (d *Draft) addRoute() {
	d.routes = append(d.routes, route{})
	d.stops = append(d.stops, stop{}, stop{})
	if d.clocks != nil {
		d.clocks = append(d.clocks, clock{}, clock{})
	}
	if d.peaks != nil {
		d.peaks = append(d.peaks, peak{}, peak{})
	}
	if d.spans != nil {
		d.spans = append(d.spans, span{}, span{})
	}
}

// vacantRoute returns the first route with no customers.
func (d *Draft) vacantRoute() int32 {
	for int(d.vacancy) < len(d.routes) && d.routes[d.vacancy].size > 0 {
		d.vacancy++
	}
	if int(d.vacancy) == len(d.routes) {
		d.addRoute()
	}
	return d.vacancy
}

// visits appends the customers from stop first up to, and without, stop last.
func (d *Draft) visits(list []int32, first, last int32) []int32 {
	for at := first; at != last; at = d.stops[at].next {
		list = append(list, at)
	}
	return list
}

func (d *Draft) routeVisits(list []int32, r int32) []int32 {
	if d.routes[r].size == 0 {
		return list
	}
	return d.visits(slices.Grow(list, int(d.routes[r].size)), d.stops[d.start(r)].next, d.end(r))
}
