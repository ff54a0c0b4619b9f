package draft

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Construct routes the unserved customers, rank by rank, and commits. It starts
// from savings where they apply, and inserts the rest. Once ctx has ended it only
// strings them onto spare vehicles, which takes next to no time.
//
// Weights that are not strict let it break limits to serve a required customer,
// unless the instance lets it leave out one that no vehicle can serve. Optional
// customers break none, and stay only if they pay.
func (d *Draft) Construct(ctx context.Context) {
	waiting, left := slices.Clone(d.unserved), []int32(nil)
	if d.ranks != nil {
		slices.SortStableFunc(waiting, func(a, b int32) int { return cmp.Compare(d.ranks[a], d.ranks[b]) })
	}
	for len(waiting) > 0 {
		count := slices.IndexFunc(waiting, func(customer int32) bool { return d.ranks != nil && d.ranks[customer] != d.ranks[waiting[0]] })
		if count < 0 {
			count = len(waiting)
		}
		d.unserved = append(d.unserved[:0], waiting[:count]...)
		if d.p.Required(waiting[0]) {
			d.constructRequired(ctx)
		} else {
			d.constructOptional(ctx)
		}
		waiting, left = waiting[count:], append(left, d.unserved...)
	}
	d.unserved = left
	d.Commit()
}

func (d *Draft) constructRequired(ctx context.Context) {
	var hopeless []int32
	if d.p.Instance.AllowUnserved && !d.weights.Strict {
		hopeless = d.setAside(d.hopeless)
	}
	if d.routeUnserved(ctx); !d.weights.Strict {
		d.pileOn()
	}
	d.unserved = append(d.unserved, hopeless...)
}

// hopeless reports whether no vehicle can serve a customer first.
func (d *Draft) hopeless(customer int32) bool {
	for kind := range int32(len(d.p.Vehicles)) {
		_, excess := d.p.Judge(kind, d.join(0, d.p.Vehicles[kind].Started, []int32{customer}))
		if within(excess, d.unavoidable[kind]) && d.p.MayServe(kind, customer) {
			return false
		}
	}
	return true
}

// setAside takes some customers off the list of the unserved, and returns them.
func (d *Draft) setAside(chosen func(customer int32) bool) (aside []int32) {
	d.unserved = slices.DeleteFunc(d.unserved, func(customer int32) bool {
		if chosen(customer) {
			aside = append(aside, customer)
			return true
		}
		return false
	})
	return aside
}

// constructOptional serves all that have a prize, since many may pay for a trip
// that none pays for alone. It then drops the customers and routes that do not pay.
func (d *Draft) constructOptional(ctx context.Context) {
	defer d.SetWeights(d.weights)
	d.SetWeights(exact.Weights{Strict: true})
	worthless := d.setAside(func(customer int32) bool { return d.p.Prizes[customer] == 0 })
	added := slices.Clone(d.unserved)
	d.routeUnserved(ctx)
	for dropped := true; dropped && ctx.Err() == nil; {
		dropped = false
		for _, customer := range added {
			dropped = (d.Routed(customer) && d.dropIfDear(d.stops[customer].position)) || dropped
		}
	}
	addedTo := make([]int, len(d.routes))
	for _, customer := range added {
		if d.Routed(customer) {
			addedTo[d.stops[customer].route]++
		}
	}
	for index, count := range addedTo {
		if r := &d.routes[index]; count > 0 && count == len(r.visits) && r.cost >= r.prizes {
			d.shorten(int32(index), nil, d.join(1, r.visits))
		}
	}
	d.unserved = append(d.unserved, worthless...)
}

func (d *Draft) dropIfDear(at position) bool {
	r, i := &d.routes[at.route], int(at.index)
	without := *d.head(r, i)
	d.p.Append(&without, d.tail(r, i+1))
	return r.cost-d.vehicle(r).Cost(&without) > d.p.Prizes[r.visits[i]] &&
		d.shorten(at.route, d.join(0, r.visits[:i], r.visits[i+1:]), d.join(1, r.visits[i:i+1]))
}

// routeUnserved serves as many as the weights allow.
func (d *Draft) routeUnserved(ctx context.Context) {
	if kind, only := d.spareKind(); only && d.routeOf(kind) == none && len(d.unserved) > 0 && ctx.Err() == nil {
		d.mergeBySavings(ctx, kind)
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
		d.sortUnserved()
		for _, customer := range d.unserved {
			if !d.serve(customer, 0, Unlimited, routeEnds) && !d.serve(customer, 0, Unlimited, everywhere) {
				left = append(left, customer)
			}
		}
		waiting = waiting[count:]
		d.refit()
		d.Commit()
	}
	d.unserved = slices.Concat(left, d.stringUp(waiting))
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
			if i := slices.IndexFunc(list, func(near int32) bool { return waits[near] }); i >= 0 {
				visit(list[i])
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
			if count := d.feasiblePrefix(int32(kind), customers); count > most {
				best, most = kind, count
			}
		}
		if most == 0 {
			left, customers = append(left, customers[0]), customers[1:]
			continue
		}
		d.rewrite(d.vacantRoute(), int32(best), customers[:most])
		customers = customers[most:]
	}
	return left
}

// feasiblePrefix returns a number of leading customers that a vehicle can serve in order, and one more not.
func (d *Draft) feasiblePrefix(kind int32, customers []int32) int {
	fails := func(count int) bool {
		_, excess := d.p.Judge(kind, customers[:count])
		return excess != exact.Excess{}
	}
	good, bad := 0, 1
	for bad <= len(customers) && !fails(bad) {
		good, bad = bad, 2*bad
	}
	return good + sort.Search(min(bad, len(customers)+1)-good-1, func(i int) bool { return fails(good + 1 + i) })
}

// pileOn shares the unserved customers out among the routes, whatever that breaks.
func (d *Draft) pileOn() {
	if kind, _ := d.spareKind(); d.Routes == 0 && kind != none {
		d.openRoute(kind)
	}
	routesLeft := d.Routes
	for index := range int32(len(d.routes)) {
		if r := &d.routes[index]; len(r.visits) > 0 && len(d.unserved) > 0 {
			stay := len(d.unserved) - (len(d.unserved)+routesLeft-1)/routesLeft
			d.rewrite(index, r.kind, d.join(0, r.visits, d.unserved[stay:]))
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
