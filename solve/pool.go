package solve

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// column is a feasible route with its cost. It never changes.
type column struct {
	vrp.Route
	cost float64
	key  uint64
}

// pool collects the cheapest route seen for each vehicle type and set of customers.
type pool struct {
	columns []column
	index   map[uint64]int32
	// known is a pool that is only read, and whose routes need not be collected again.
	known *pool
}

// keyOf ignores the order of the visits. A collision only loses a route.
func keyOf(route vrp.Route) uint64 {
	key := uint64(route.Type)
	for _, customer := range route.Visits {
		x := uint64(customer) * 0x9e3779b97f4a7c15
		x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
		key += x ^ x>>29
	}
	return key
}

func (p *pool) has(key uint64, cost float64) bool {
	if p == nil {
		return false
	}
	at, ok := p.index[key]
	return ok && p.columns[at].cost <= cost || p.known.has(key, cost)
}

// collect copies a route into the pool, unless one as good is known.
func (p *pool) collect(route vrp.Route, cost float64) {
	if key := keyOf(route); !p.has(key, cost) {
		route.Visits = slices.Clone(route.Visits)
		p.put(column{route, cost, key})
	}
}

func (p *pool) put(c column) {
	if at, ok := p.index[c.key]; ok {
		p.columns[at] = c
		return
	}
	if p.index == nil {
		p.index = map[uint64]int32{}
	}
	p.index[c.key], p.columns = int32(len(p.columns)), append(p.columns, c)
}

// absorb takes in the routes of another pool. When it is full, it forgets the oldest third.
func (p *pool) absorb(other *pool) {
	const most = 300_000
	for _, c := range other.columns {
		if !p.has(c.key, c.cost) {
			p.put(c)
		}
	}
	if len(p.columns) > most {
		kept := p.columns[most/3:]
		*p = pool{}
		for _, c := range kept {
			p.put(c)
		}
	}
}
