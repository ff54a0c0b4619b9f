package descent

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

type route struct {
	// changed is the last round in which the route or its score changed.
	changed     int32
	vehicleType int32
	// A route with customers scores at least its fixed cost, the cost of its service, and rate times its
	// distance. slack is what it scores beyond that, and so the most that a move saves here beyond
	// distance. A move that empties the route saves unused too.
	rate, slack, unused int64
	// room is the capacity that the deliveries leave.
	room, score int64
	vehicle     *exact.Vehicle
	// cuts holds the IDs in order, so all but the first are the customers. An idle route has none.
	cuts []int32
}

func (r *route) visits() []int32 { return r.cuts[min(len(r.cuts), 1):] }

// plan is one solution, with all that is known of its moves.
type plan struct {
	*Model
	state *tensor.State
	// byBestMoves is how the descent in hand goes, and converged how the last one ended.
	byBestMoves, converged bool
	weights                exact.Weights
	rates
	// tight says that the bounds are the scores.
	tight  bool
	routes []route
	spares []int32 // by vehicle type, as in [tensor.State]
	used   []int   // routes with customers, by vehicle type
	served int
	// spared is the last round in which a spare came or went.
	spared int32
	// swept is the last round over all rows, if what it found still holds.
	swept int32
	// Only scores up to the cutoff are wanted, which takes at least a discount in distance. lifted is the
	// last round that had a lower one.
	cutoff, discount int64
	lifted           int32
	// recent holds, without edges, the routes that have changed in the last recentRounds.
	recent []int32

	// By cut ID.
	cuts         []cut
	spans        []span
	rows         []row
	kept         [kinds][]keptMove
	cargo        []int64
	cargoWords   int
	marks        []mark
	loads, times []intervals
	// dues holds the end of an interval of time: when the next customer is due.
	dues []uint16
	// unmarked holds the routes whose marks are out of date.
	unmarked []int32

	// round never goes back, so stamps from one descent hold in the next.
	round int32
	awake awake
	memory
	scratch []int32
}

func newPlan(m *Model) *plan {
	return &plan{Model: m, used: make([]int, len(m.problem.Vehicles)), cargoWords: m.problem.CargoWords()}
}

// grow makes room for so many routes.
func (p *plan) grow(routes int) {
	p.routes = extend(p.routes, routes)
	had, ids := len(p.cuts), int(p.problem.Nodes)+routes
	p.cuts, p.spans, p.rows, p.cargo = extend(p.cuts, ids), extend(p.spans, ids), extend(p.rows, ids), extend(p.cargo, 2*ids*p.cargoWords)
	p.marks, p.loads, p.awake.words = extend(p.marks, ids), extend(p.loads, ids), extend(p.awake.words, ids/64+1)
	if p.problem.Windows {
		p.times, p.dues = extend(p.times, ids), extend(p.dues, ids)
	}
	for id := had; id < ids; id++ {
		p.cuts[id].route, p.marks[id].route = none, none
	}
}

// extend lengthens a slice, with some to spare when it has to move.
func extend[T any](values []T, length int) []T {
	if length > cap(values) {
		values = slices.Grow(values, length+length/64-len(values))
	}
	return values[:max(length, len(values))]
}

// load takes over a state's solution, and keeps what is known of the routes that are as store left them.
func (p *plan) load(s *tensor.State, d tensor.Descent) {
	p.byBestMoves = !d.ManyMoves
	p.round++
	p.liftCutoff()
	p.weights, p.rates, p.tight = s.Weights, p.ratesOf(s.Weights), p.tightUnder(s.Weights)
	p.state, p.spares = s, append(p.spares[:0], s.Spares...)
	news := p.recall(s, d.Operators)
	p.grow(len(s.Routes))
	p.unmarked = p.unmarked[:0]
	for r := range p.routes {
		if !news.kept(r) {
			p.vacate(int32(r))
		}
	}
	for id := 0; news.eased && id < len(p.rows); id++ {
		for kind, last := range p.rows[id].found {
			if last.tempted {
				p.rows[id].found[kind] = finding{}
			}
		}
	}
	if p.routes, p.served = p.routes[:len(s.Routes)], 0; news.eased || !p.converged {
		p.swept = 0
	}
	clear(p.used)
	for r := range int32(len(s.Routes)) {
		from := &s.Routes[r]
		p.used[from.Type] += min(len(from.Visits), 1)
		p.served += len(from.Visits)
		switch p.assign(r, from.Type); {
		case len(from.Visits) == 0 && s.Spares[from.Type] != r:
		case !news.kept(int(r)):
			p.scratch = translate(p.scratch[:0], from.Visits, p.inner)
			if p.rewrite(r, p.scratch, 0, 0); len(from.Visits) == 0 {
				p.spared = p.round
			}
		case news.repriced(int(r)):
			if p.judge(r); len(from.Visits) == 0 {
				p.spared = p.round
			}
		case news.reweighted || !p.converged:
			p.unmarked = append(p.unmarked, r)
		}
	}
}

// store hands the solution back.
func (p *plan) store(converged bool) {
	p.converged = converged
	p.state.Adopt(len(p.routes), func(r int) (int32, []int32) {
		p.scratch = translate(p.scratch[:0], p.routes[r].visits(), p.outer)
		return p.routes[r].vehicleType, p.scratch
	}, p.spares)
	p.remember(p.state)
}

func (p *plan) assign(r, vehicleType int32) {
	p.routes[r].vehicleType, p.routes[r].vehicle = vehicleType, &p.problem.Vehicles[vehicleType]
}

// vacate makes a route idle.
func (p *plan) vacate(r int32) {
	route := &p.routes[r]
	for _, id := range route.cuts {
		p.cuts[id].route, p.marks[id] = none, mark{route: none}
	}
	route.cuts = route.cuts[:0]
}

// judge sets all that depends on the whole route or on the weights.
func (p *plan) judge(r int32) {
	route := &p.routes[r]
	vehicle, first := route.vehicle, route.cuts[0]
	whole := vehicle.Start
	p.problem.Append(&whole, &p.spans[first].tail)
	if route.changed != p.round {
		p.unmarked = append(p.unmarked, r)
	}
	route.changed, route.rate, route.score = p.round, vehicle.LegRate, 0
	if len(route.cuts) > 1 {
		route.score, _ = p.score(vehicle, &whole, p.tailCargo(first))
	}
	service := whole.Work - whole.Travel - vehicle.Start.Work
	route.slack = route.score - vehicle.Fixed - route.rate*whole.Distance - p.ServiceRate*service
	route.unused = vehicle.Fixed + route.rate*p.problem.Distance.At(vehicle.Start.Last, vehicle.End.First)
	route.room = vehicle.Capacity - whole.Load.In
}

// score returns the penalised cost of a route with customers, and whether a move may make such a route.
func (p *plan) score(vehicle *exact.Vehicle, whole *exact.Segment, cargo exact.Cargo) (score int64, allowed bool) {
	excess := vehicle.Excess(whole)
	if len(cargo) > 0 {
		excess = excess.Plus(p.problem.CargoExcess(vehicle, cargo))
	}
	return vehicle.Cost(whole) + p.weights.Penalty(excess), p.weights.Allows(excess)
}

// keepSpares gives each vehicle type an empty route while the fleet has one, as [tensor.State] does.
func (p *plan) keepSpares() {
	for t, spare := range p.spares {
		if v := &p.problem.Vehicles[t]; spare >= 0 || p.used[t] >= v.Count || len(v.Started) > 0 {
			continue
		}
		r := int32(0)
		for int(r) < len(p.routes) && len(p.routes[r].cuts) > 0 {
			r++
		}
		p.grow(int(r) + 1)
		p.assign(r, int32(t))
		p.spares[t], p.spared = r, p.round
		p.rewrite(r, nil, 0, 0)
	}
}
