package draft

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Construct routes the unserved customers and commits. It starts from savings
// where they apply, and inserts the rest. Once ctx has ended it only strings
// them onto spare vehicles, which takes next to no time.
func (d *Draft) Construct(ctx context.Context) {
	if d.Routes == 0 && len(d.spare) == 1 && len(d.unserved) > 0 && ctx.Err() == nil {
		d.mergeBySavings(ctx)
	}
	if ctx.Err() == nil {
		d.sortUnserved()
		d.gatherUnserved()
	}
	const batch = 16
	waiting, left := slices.Clone(d.unserved), []int32(nil)
	for len(waiting) > 0 && ctx.Err() == nil {
		count := min(batch, len(waiting))
		d.unserved = append(d.unserved[:0], waiting[:count]...)
		d.Recreate(0, Unlimited)
		waiting, left = waiting[count:], append(left, d.unserved...)
		d.Commit()
	}
	d.unserved = slices.Concat(left, d.stringUp(waiting))
	if !d.weights.Strict {
		d.pileOn()
	}
	d.Commit()
}

// gatherUnserved reorders a long queue so that neighbours follow each other.
// Insertion fills one route before it opens the next, so in any other order
// each route would get customers from all over the map.
func (d *Draft) gatherUnserved() {
	const few = 100
	if len(d.unserved) <= few {
		return
	}
	waits := make([]bool, d.p.Nodes)
	for _, customer := range d.unserved {
		waits[customer] = true
	}
	var order, path []int32
	visit := func(customer int32) {
		waits[customer], order, path = false, append(order, customer), append(path, customer)
	}
	for _, first := range d.unserved {
		if waits[first] {
			visit(first)
		}
		for len(path) > 0 {
			list := d.neighbors(path[len(path)-1])
			if i := slices.IndexFunc(list, func(near neighbor) bool { return waits[near.node] }); i >= 0 {
				visit(list[i].node)
			} else {
				path = path[:len(path)-1]
			}
		}
	}
	d.unserved = order
}

// stringUp fills spare vehicles with customers in order of place, and returns those left over.
func (d *Draft) stringUp(customers []int32) (left []int32) {
	d.sortByPlace(customers)
	for len(customers) > 0 {
		best, most := 0, 0
		for kind, spare := range d.spare {
			if spare == 0 {
				continue
			}
			if count := d.feasiblePrefix(&d.p.Vehicles[kind], customers); count > most {
				best, most = kind, count
			}
		}
		if most == 0 {
			left, customers = append(left, customers[0]), customers[1:]
			continue
		}
		d.rewrite(d.vacantRoute(), int32(best), customers[:most])
		d.oldStops, customers = d.oldStops[:0], customers[most:] // Construct commits
	}
	return left
}

func (d *Draft) feasiblePrefix(v *exact.Vehicle, customers []int32) int {
	head := v.Start
	for i, customer := range customers {
		d.p.Append(&head, &d.p.Visits[customer])
		whole := head
		if d.p.Append(&whole, &v.End); v.Excess(&whole) != (exact.Excess{}) {
			return i
		}
	}
	return len(customers)
}

// pileOn shares the unserved customers out among the routes, whatever that breaks.
func (d *Draft) pileOn() {
	if kind := slices.IndexFunc(d.spare, func(spare int) bool { return spare > 0 }); d.Routes == 0 && kind >= 0 {
		d.openRoute(int32(kind))
	}
	routesLeft := d.Routes
	for index := range int32(len(d.routes)) {
		if r := &d.routes[index]; r.size > 0 && len(d.unserved) > 0 {
			stay := len(d.unserved) - (len(d.unserved)+routesLeft-1)/routesLeft
			d.rewrite(index, r.kind, append(d.routeVisits(nil, index), d.unserved[stay:]...))
			d.unserved = d.unserved[:stay]
			routesLeft--
		}
	}
}

// sortByPlace sorts customers along a Z-order curve through their coordinates.
func (d *Draft) sortByPlace(customers []int32) {
	if len(customers) == 0 {
		return
	}
	const levels = 15
	nodes := d.p.Instance.Nodes
	left, bottom, right, top := nodes[0].X, nodes[0].Y, nodes[0].X, nodes[0].Y
	for i := range nodes {
		left, bottom, right, top = min(left, nodes[i].X), min(bottom, nodes[i].Y), max(right, nodes[i].X), max(top, nodes[i].Y)
	}
	span := max(right-left, top-bottom, 1e-9)
	keys := make([]uint64, len(customers))
	for i, customer := range customers {
		x, y := uint64((nodes[customer].X-left)/span*(1<<levels-1)), uint64((nodes[customer].Y-bottom)/span*(1<<levels-1))
		for bit := range levels {
			keys[i] |= (x>>bit&1)<<(2*bit) | (y>>bit&1)<<(2*bit+1)
		}
		keys[i] = keys[i]<<32 | uint64(customer)
	}
	slices.Sort(keys)
	for i, key := range keys {
		customers[i] = int32(uint32(key))
	}
}
