package anneal

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/search"
)

// plan is a part's routes while Go anneals them. Proposals only read it.
type plan struct {
	*part
	tables
	// edges holds each route's edges in order, stride apart.
	edges  []edge
	worked []int32 // beside edges, if there are spans
	routes []sharedRoute
	// rooms is by resource and then by route. A last route, closed, stands for the unserved.
	rooms  []int64
	places []place
	// loads holds the first demand of each customer and of those before it.
	loads []int64
	// spares holds an empty route of each vehicle type, and missing the required customers who are unserved.
	spares, missing []int32

	// claimed marks the routes, and then the unserved customers, that the round's winners have changed.
	claimed     []bool
	temperature int64
	proposals   []*proposal
	// now and best grade the plan and the best that it has been.
	now, best search.Grade
	*outcome

	visits  []int32
	scratch [2][]int32
	// shortlist holds the edges that have passed a scan's first filter.
	shortlist []int32
}

type sharedRoute struct {
	verdict
	slack int64
	size  int32
	span  span
}

// place is where a customer is: its route, and the edge that leaves it.
type place struct {
	route, edge int32
	// reach is the length of the longer of its two edges.
	reach int32
}

// load lays out the plan of a part, reusing its memory. It leaves the tables alone.
func (p *plan) load(part *part) {
	routes := int32(len(part.vehicles))
	*p = plan{
		part: part, tables: p.tables, worked: resize(p.worked, count(part.spans)*routes*part.stride),
		edges: resize(p.edges, routes*part.stride), routes: make([]sharedRoute, routes),
		rooms: make([]int64, (routes+1)*part.resources), places: make([]place, part.customers), loads: make([]int64, part.customers),
		claimed: make([]bool, routes+1+part.customers),
		outcome: part.untouched(),
	}
	p.rooms[routes] = closed
	for customer := range p.places {
		p.places[customer].route = routes
	}
	for index := range routes {
		p.layOut(index)
	}
	for customer := range p.customers {
		if p.places[customer].route == routes {
			p.countAbsence(customer, 1)
		}
	}
	p.listSpares()
	p.listMissing()
	p.best = p.now
}

func (p *plan) layOut(index int32) {
	v, visits := &p.vehicles[index], p.follow(p.scratch[0][:0], p.links, index)
	r := route{vehicle: v, index: index, edges: p.edges[index*p.stride:][:len(visits)+1], rooms: slices.Clone(v.capacities), slack: v.mostTime}
	if r.link(visits); p.spans {
		r.worked = p.worked[index*p.stride:]
	}
	for _, customer := range visits {
		p.carry(&r, customer, 1)
	}
	for i := 0; i < len(r.edges) && (r.size > 0 || r.frozen); i++ {
		e := &r.edges[i]
		if e.length = int32(p.problem.Distance.At(p.nodes[e.from], p.nodes[e.to]) >> p.distanceShift); p.timed {
			e.travel = int32(p.problem.Time.At(p.nodes[e.from], p.nodes[e.to]) >> p.timeShift)
			r.slack -= int64(e.travel)
		}
	}
	p.passTimes(&r, 0, r.size)
	r.verdict = p.judge(&r, none, none)
	p.now.Cost, p.now.Penalty = p.now.Cost+r.cost, p.now.Penalty+r.penalty
	p.install(&r)
}

func resize[T int32 | edge](list []T, length int32) []T {
	return slices.Grow(list[:0], int(length))[:length]
}

// install writes a proposal's route into the plan.
func (p *plan) install(r *route) {
	first, link, load := r.index*p.stride, p.customers+r.index, int64(0)
	for at, i := int32(0), int32(0); i <= r.size; at, i = r.edges[at].next, i+1 {
		e := &p.edges[first+i]
		if *e = r.edges[at]; p.spans {
			p.worked[first+i] = r.worked[at]
		}
		if e.prev, e.next = i-1, i+1; i > 0 {
			load += p.demands[e.from*p.resources]
			p.places[e.from], p.loads[e.from] = place{r.index, first + i, max(e.length, p.edges[first+i-1].length)}, load
			p.lastLinks[link], link = e.from, e.from
		}
	}
	p.edges[first+r.size].next, p.lastLinks[link] = none, none
	p.routes[r.index] = sharedRoute{r.verdict, r.slack, r.size, r.span}
	for i, room := range r.rooms {
		p.rooms[i*(len(p.routes)+1)+int(r.index)] = room
	}
}

// record logs a route for the pool, while there is room.
func (p *plan) record(r *route) {
	if r.size > 0 && r.penalty == 0 && int32(len(p.log))+r.size+2 <= p.logRoom {
		p.log = r.appendVisits(append(p.log, r.index, r.size), 0, none)
	}
}

// countAbsence grades a customer's leaving the plan, with sign 1, or entering it, with -1. It reports whether the customer is required.
func (p *plan) countAbsence(customer int32, sign int64) bool {
	p.now.Cost, p.now.Loss = p.now.Cost+sign*p.prizes[customer], p.now.Loss+sign*p.ranks[customer]
	return p.ranks[customer] > 0
}

func (p *plan) listMissing() {
	p.missing = p.missing[:0]
	for customer := range p.customers {
		if int(p.places[customer].route) == len(p.routes) && p.ranks[customer] > 0 {
			p.missing = append(p.missing, customer)
		}
	}
}

// listSpares passes over an empty route that is like the last one listed.
func (p *plan) listSpares() {
	p.spares = p.spares[:0]
	kind := int32(none)
	for index := range p.routes {
		if v := &p.vehicles[index]; p.routes[index].size == 0 && (v.frozen || v.kind != kind) {
			if p.spares = append(p.spares, int32(index)); !v.frozen {
				kind = v.kind
			}
		}
	}
}
