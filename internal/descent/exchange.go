package descent

import (
	"encoding/binary"
	"math"
	"slices"
	"unsafe"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// phase is how far a plan on the device has come. The kernels use the same numbers.
type phase int32

const (
	_ phase = iota // loading
	_              // pricing
	_              // committing
	converged
	stopped
)

// header starts what the host and the device exchange about a plan. It is Header in plan.cl.
type header struct {
	Weights [exact.Rules]int64
	Strict  int64
	rates
	Cutoff, Discount     int64
	LoadPoint, TimePoint fixedPoint
	// Step counts the launches of commit that have run since the write with this Stamp.
	Stamp, Step, PricedStep int32
	Phase                   phase
	// Cold says that the device knows nothing of the member's plan.
	Member, Cold, Eased, Tight int32
	Between, Within            tensor.Shortlist
	Stars, BestMoves, MaxMoves int32
	limits
	Routes, Served, Round, Rounds, Moves int32
	Scope                                scope
	Turns, Probing                       int32
	_                                    [13]int32 // the kernels' own
	// Surcharges is where their table is among the exchanges, in 64-bit words.
	Surcharges int64
	// Cells and Lanes count, for the GPU shape, the cells that pricing has looked at and the lanes that it took.
	Cells, Lanes uint32
}

// limits bounds the work of one launch.
type limits struct {
	TasksPerStep, CommitsPerStep int32
	// In the CPU shape, a plan's own item prices rounds of up to RowsAlone rows, and RowsPerStep rows in all.
	RowsAlone, RowsPerStep int32
}

var headerInts = binary.Size(header{}) / 4

// layout is where things are in a plan's exchange, which is a slice of ints: as plan_of in plan.cl.
type layout struct {
	nodes, types, mostRoutes, ids int
}

func layoutOf(p *exact.Problem) layout {
	vehicles := 0
	for t := range p.Vehicles {
		vehicles += p.Vehicles[t].Count
	}
	l := layout{nodes: int(p.Nodes), types: len(p.Vehicles), mostRoutes: min(vehicles, tensor.IDs(p)-int(p.Nodes))}
	l.ids = (l.nodes + l.mostRoutes + 7) &^ 7
	return l
}

func even(count int) int { return (count + 1) &^ 1 }

func (l layout) ints() int { return headerInts + even(l.types+l.mostRoutes+l.ids+l.nodes/32+1) }

type exchange struct {
	*header
	// types is by route, and links holds the customer after each cut.
	spares, types, links, tabus []int32
}

func (l layout) exchange(all []int32, slot int) exchange {
	ints := all[slot*l.ints():][:l.ints()]
	e := exchange{header: (*header)(unsafe.Pointer(&ints[0]))} //nolint:gosec // the slice is long enough, and aligned
	e.spares, ints = ints[headerInts:][:l.types], ints[headerInts+l.types:]
	e.types, e.links, e.tabus = ints[:l.mostRoutes], ints[l.mostRoutes:][:l.ids], ints[l.mostRoutes+l.ids:]
	return e
}

// These mark a route's type, as in schedule.cl.
const kept, repriced = 1 << 30, 1 << 29

// pack writes a state's routes, and returns the most customers in one.
func (e exchange) pack(m *Model, s *tensor.State, news *news) (longest int) {
	*e.header = header{
		Weights: s.Weights.Of, Strict: int64(oneIf(s.Weights.Strict)), rates: m.ratesOf(s.Weights),
		Cutoff: tensor.Improving, LoadPoint: m.loadPoint, TimePoint: m.timePoint,
		Member: int32(s.Member), Eased: int32(oneIf(news.eased)), Tight: int32(oneIf(m.tightUnder(s.Weights))), Routes: int32(len(s.Routes)),
	}
	copy(e.spares, s.Spares)
	for r := range s.Routes {
		route, id := &s.Routes[r], s.Problem.Nodes+int32(r)
		e.types[r] = route.Type | int32(kept*oneIf(news.kept(r))|repriced*oneIf(news.repriced(r)))
		for _, customer := range route.Visits {
			e.links[id], id = m.inner[customer], m.inner[customer]
		}
		e.links[id], e.Served, longest = none, e.Served+int32(len(route.Visits)), max(longest, len(route.Visits))
	}
	clear(e.tabus)
	for customer := s.Problem.First; s.TabuVersion > 0 && customer < s.Problem.Nodes; customer++ {
		e.tabus[customer/32] |= int32(oneIf(s.Tabu(m.outer[customer]))) << (customer % 32)
	}
	return longest
}

// sound reports whether the exchange holds a solution of a state's customers. Seen is scratch, by node.
func (e exchange) sound(m *Model, s *tensor.State, seen []bool) bool {
	p, left := s.Problem, 0
	if int(e.Routes) < len(s.Routes) || int(e.Routes) > len(e.types) {
		return false
	}
	for r := range s.Routes {
		for _, customer := range s.Routes[r].Visits {
			seen[m.inner[customer]] = true
			left++
		}
	}
	for r, vehicleType := range e.types[:e.Routes] {
		if vehicleType < 0 || int(vehicleType) >= len(e.spares) {
			return false
		}
		for customer := e.links[int(p.Nodes)+r]; customer != none; customer = e.links[customer] {
			if customer < 0 || customer >= p.Nodes || !seen[customer] {
				return false
			}
			seen[customer] = false
			left--
		}
	}
	return left == 0 && !slices.ContainsFunc(e.spares, func(spare int32) bool { return spare < none || spare >= e.Routes })
}

// route appends a route's visits to a list.
func (e exchange) route(m *Model, r int, visits []int32) []int32 {
	for customer := e.links[int(m.problem.Nodes)+r]; customer != none; customer = e.links[customer] {
		visits = append(visits, m.outer[customer])
	}
	return visits
}

// ask says how to descend.
func (e exchange) ask(d tensor.Descent) {
	variants := tensor.VariantsOf(d.Operators)
	e.Between, e.Within, e.Stars = variants.Between, variants.Within, int32(oneIf(d.Operators.Has(tensor.SwapStarOperator)))
	e.MaxMoves, e.BestMoves = int32(min(d.MaxMoves, math.MaxInt32)), int32(oneIf(!d.ManyMoves))
	if d.ManyMoves {
		e.Scope, e.Turns, e.Probing = firstRound.scope, firstRound.turns, 1
	}
}

func (e exchange) progress() tensor.Progress {
	return tensor.Progress{Moves: int(e.Moves), Rounds: int(e.Rounds), Converged: e.Phase == converged}
}
