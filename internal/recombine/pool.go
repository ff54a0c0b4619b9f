package recombine

import (
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// column is a feasible route with its cost. It never changes.
type column struct {
	search.Route
	cost float64
	key  uint64
}

// Pool collects the cheapest route seen for each vehicle type and set of customers.
type Pool struct {
	columns []column
	index   map[uint64]int32
	// known is a pool that is only read, and whose routes need not be collected again.
	known *Pool
}

// keyOf ignores the order of the visits. A collision only loses a route.
func keyOf(route search.Route) uint64 {
	key := uint64(route.Type)
	for _, customer := range route.Visits {
		x := uint64(customer) * 0x9e3779b97f4a7c15
		x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
		key += x ^ x>>29
	}
	return key
}

func (p *Pool) has(key uint64, cost float64) bool {
	if p == nil {
		return false
	}
	at, ok := p.index[key]
	return ok && p.columns[at].cost <= cost || p.known.has(key, cost)
}

// Collect takes in feasible routes, unless as good ones are known.
func (p *Pool) Collect(g *search.Grader, routes []search.Route) {
	for _, route := range routes {
		cost, _ := g.Judge(route.Type, route.Visits)
		if key := keyOf(route); !p.has(key, float64(cost)) {
			p.put(column{route, float64(cost), key})
		}
	}
}

// Branch returns an empty pool for one thread, which passes over what p has. Until it is absorbed, p must not change.
func (p *Pool) Branch() *Pool { return &Pool{known: p} }

func (p *Pool) put(c column) {
	if at, ok := p.index[c.key]; ok {
		p.columns[at] = c
		return
	}
	if p.index == nil {
		p.index = map[uint64]int32{}
	}
	p.index[c.key], p.columns = int32(len(p.columns)), append(p.columns, c)
}

// Absorb takes in the routes of another pool. When it is full, it forgets the oldest third.
func (p *Pool) Absorb(other *Pool) {
	const most = 300_000
	for _, c := range other.columns {
		if !p.has(c.key, c.cost) {
			p.put(c)
		}
	}
	if len(p.columns) > most {
		kept := p.columns[most/3:]
		*p = Pool{}
		for _, c := range kept {
			p.put(c)
		}
	}
}
