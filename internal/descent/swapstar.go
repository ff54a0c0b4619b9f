package descent

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

var swapStar = tensor.Variant{Operator: tensor.SwapStarOperator, Form: tensor.Star, A: 1, B: 1}

// partner is a route that may trade with the one in hand, with its cuts copied out for a quick scan.
type partner struct {
	*route
	stops []stop
}

// stop is a node after a route's start, with the legs that lead to it from one and two nodes back.
type stop struct {
	node        int32
	leg, bypass int64
}

// priceStars finds the best SWAP* of each customer of a route.
func (w *pricer) priceStars(r int32) {
	own := &w.routes[r]
	if len(own.cuts) < 2 {
		return
	}
	earliest := w.round
	for _, id := range own.cuts {
		if w.cuts[id].free > 0 {
			earliest = min(earliest, w.begin(id, starring))
		}
	}
	w.findPartners(r, earliest)
	for _, id := range own.cuts {
		x := &w.cuts[id]
		if x.free == 0 {
			continue
		}
		since := w.begin(id, starring)
		for _, other := range w.partners {
			if other.changed >= since {
				w.swapStars(x, other)
			}
		}
		w.end(starring)
	}
}

// findPartners collects the routes that may trade with one, and have changed since a round: all, or those
// that an edge joins to it.
func (w *pricer) findPartners(r, since int32) {
	w.partners, w.stops, w.joinedRoutes = w.partners[:0], w.stops[:0], extend(w.joinedRoutes, len(w.routes)+1)
	w.listedRoutes = w.listedRoutes[:0]
	for other := 0; w.edges == nil && other < len(w.routes); other++ {
		w.listedRoutes = append(w.listedRoutes, int32(other))
	}
	for i := 1; w.edges != nil && i < len(w.routes[r].cuts); i++ {
		w.listRoutes(w.edges.Into.Of(w.routes[r].cuts[i]))
		w.listRoutes(w.edges.OutOf.Of(w.routes[r].cuts[i]))
	}
	for _, other := range w.listedRoutes {
		if w.joinedRoutes[other+1] = 0; other != r && other != none && len(w.routes[other].cuts) > 1 && w.routes[other].changed >= since {
			w.addPartner(&w.routes[other])
		}
	}
}

// listRoutes adds the routes of some customers that are not listed yet.
func (w *pricer) listRoutes(customers []int32) {
	count, marks, joined := len(w.listedRoutes), w.marks, w.joinedRoutes
	listed := extend(w.listedRoutes, count+len(customers))
	for _, customer := range customers {
		r := marks[customer].route
		listed[count] = r
		count, joined[r+1] = count+1-int(joined[r+1]), 1
	}
	w.listedRoutes = listed[:count]
}

// areJoined reports whether an edge joins two routes.
func (p *plan) areJoined(r, other int32) bool {
	inOther := func(neighbor int32) bool { return p.cuts[neighbor].route == other }
	return slices.ContainsFunc(p.routes[r].visits(), func(customer int32) bool {
		return slices.ContainsFunc(p.edges.Into.Of(customer), inOther) || slices.ContainsFunc(p.edges.OutOf.Of(customer), inOther)
	})
}

func (w *pricer) addPartner(other *route) {
	first, bypass := len(w.stops), int64(0)
	for _, id := range other.cuts {
		c := &w.cuts[id]
		w.stops, bypass = append(w.stops, stop{c.nodes[1], c.drop[0], bypass}), c.bypass[1]
	}
	w.partners = append(w.partners, partner{other, w.stops[first:]})
}

// swapStars trades the customer after x with each customer of another route.
//
// The change in the cost of distance has a term for each customer's journey. A move belongs to the row
// with the smaller term, so twice that term bounds it before the other is known.
func (w *pricer) swapStars(x *cut, other partner) {
	own, customer := &w.routes[x.route], x.nodes[1]
	slack, saved := own.slack+other.slack, own.rate*x.saving(1)
	least := 2 * (other.rate*w.leastAdded(customer, other) - saved)
	if least > w.threshold+slack {
		return
	}
	var shortest places
	for _, id := range other.cuts {
		y := &w.cuts[id]
		room := w.threshold + slack - w.PerOverload*overload(own, other.route, y.carry[1]-x.carry[1])
		if y.free == 0 || least > room {
			continue
		}
		if !shortest.known {
			shortest = w.shortestPlaces(customer, other.route)
		}
		there := w.placeWithout(customer, &shortest, y)
		outward := other.rate*there.added - saved
		if 2*outward > room {
			continue
		}
		here := w.shortestPlace(y.nodes[1], x)
		if inward := own.rate*here.added - other.rate*y.saving(1); outward <= inward && outward+inward <= room {
			m := move{variant: &swapStar, x: w.x, y: id, xPlace: here.index, yPlace: there.index}
			m.Score = w.evaluate(&m)
			w.keep(&m)
		}
	}
}

// leastAdded returns the least distance that a customer adds to a route, beside its stops or in place of one.
func (w *pricer) leastAdded(customer int32, to partner) int64 {
	from, into := w.problem.Distance, w.problem.Inbound
	// These are the legs to the customer from one and two nodes back.
	least, arrival, earlier := int64(math.MaxInt64), into.At(customer, to.vehicle.Start.Last), 4*w.problem.LongestLeg
	if from == into && from.Narrow != nil {
		legs := from.Narrow[customer*from.Size:]
		for _, s := range to.stops {
			leg := int64(legs[s.node])
			least, arrival, earlier = min(least, leg+min(arrival-s.leg, earlier-s.bypass)), leg, arrival
		}
		return least
	}
	for _, s := range to.stops {
		leg := from.At(customer, s.node)
		if least, arrival, earlier = min(least, leg+min(arrival-s.leg, earlier-s.bypass)), leg, arrival; from != into {
			arrival = into.At(customer, s.node)
		}
	}
	return least
}

// place is a cut, by index, with the distance that a customer would add there.
type place struct {
	added int64
	index int32
}

// places is a customer's three shortest places in a route. A departure spoils two at most, so one of
// them is still the best of the old places.
type places struct {
	top   [3]place
	known bool
}

func (p *plan) shortestPlaces(customer int32, in *route) places {
	nowhere := place{added: math.MaxInt64}
	first, second, third, from, into := nowhere, nowhere, nowhere, p.problem.Distance, p.problem.Inbound
	for i, id := range in.cuts {
		c := &p.cuts[id]
		switch next := (place{into.At(customer, c.nodes[0]) + from.At(customer, c.nodes[1]) - c.drop[0], int32(i)}); {
		case next.added >= third.added || c.asSecond == 0:
		case next.added >= second.added:
			third = next
		case next.added >= first.added:
			second, third = next, second
		default:
			first, second, third = next, first, second
		}
	}
	return places{[...]place{first, second, third}, true}
}

// placeWithout returns the first of a customer's shortest places, once the one after y has left.
func (p *plan) placeWithout(customer int32, shortest *places, y *cut) place {
	best := place{p.problem.Inbound.At(customer, y.nodes[0]) + p.problem.Distance.At(customer, y.nodes[2]) - y.bypass[1], y.index}
	for _, old := range shortest.top {
		if old.index != y.index && old.index != y.index+1 && (old.added < best.added || (old.added == best.added && old.index < best.index)) {
			best = old
		}
	}
	return best
}

// shortestPlace is placeWithout for one departure alone.
func (p *plan) shortestPlace(customer int32, y *cut) place {
	shortest := p.shortestPlaces(customer, &p.routes[y.route])
	return p.placeWithout(customer, &shortest, y)
}
