package tga_test

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// oracle scores a move by making it with plain slices and calling the checker.
// It shares no code with the evaluator.
type oracle struct {
	t          require.TestingT
	inst       *vrp.Instance
	routes     []vrp.Route
	penalties  tga.Penalties
	tabu       []int
	reports    map[string]verdict
	edgeCosts  map[[2]int]float64
	reversible bool
}

type verdict struct {
	vrp.RouteReport
	roadless bool
}

// effect is what a move does. It is unpriced if a missing road takes part,
// which the evaluator prices in its own way.
type effect struct {
	score, cost float64
	excess      vrp.Excess
	unpriced    bool
}

var noEffect = effect{score: math.Inf(1)}

func newOracle(t require.TestingT, inst *vrp.Instance, ev *tga.Evaluator, tabu []int) *oracle {
	return &oracle{t, inst, ev.Routes(), ev.Penalties(), tabu, map[string]verdict{}, map[[2]int]float64{}, ev.Standard()&tga.TwoOpt != 0}
}

func (o *oracle) check(route vrp.Route) verdict {
	key := fmt.Sprint(route)
	if _, known := o.reports[key]; !known {
		report, err := vrp.Check(o.inst, vrp.Solution{Routes: []vrp.Route{route}})
		require.NoError(o.t, err)
		roadless := slices.ContainsFunc(report.Violations, func(v vrp.Violation) bool { return v.Rule == vrp.RuleRoad })
		o.reports[key] = verdict{report.Routes[0], roadless}
	}
	return o.reports[key]
}

// effect takes the new visits of each changed route.
func (o *oracle) effect(changed map[int][]int) effect {
	var e effect
	for r, visits := range changed {
		old := o.routes[r]
		if started := o.inst.Fleet[old.Type].StartedVisits(); !slices.Equal(visits[:min(len(started), len(visits))], started) {
			return noEffect
		}
		if len(changed) == 1 && o.sameTrip(old, visits) {
			return noEffect
		}
		e.score += o.edgeCost(old.Type, visits) - o.edgeCost(old.Type, old.Visits)
		for _, customer := range visits {
			e.cost -= o.inst.Nodes[customer].Prize
		}
		for _, customer := range old.Visits {
			e.cost += o.inst.Nodes[customer].Prize
		}
		was, is := o.check(o.routes[r]), o.check(vrp.Route{Type: o.routes[r].Type, Visits: visits})
		if o.penalties.FeasibleOnly && (is.roadless || is.Excess != vrp.Excess{}) {
			return noEffect
		}
		e.unpriced = e.unpriced || was.roadless || is.roadless
		e.cost += is.Cost - was.Cost
		e.excess.Overload += is.Excess.Overload - was.Excess.Overload
		e.excess.Lateness += is.Excess.Lateness - was.Excess.Lateness
		e.excess.Overtime += is.Excess.Overtime - was.Excess.Overtime
		e.excess.Overrun += is.Excess.Overrun - was.Excess.Overrun
		e.excess.ExtraStops += is.Excess.ExtraStops - was.Excess.ExtraStops
		e.excess.Mismatch += is.Excess.Mismatch - was.Excess.Mismatch
	}
	w := o.penalties
	e.score += e.cost + w.Overload*e.excess.Overload + w.Lateness*e.excess.Lateness +
		w.Overtime*e.excess.Overtime + w.Overrun*e.excess.Overrun + w.ExtraStops*e.excess.ExtraStops + w.Mismatch*e.excess.Mismatch
	if changed == nil {
		return noEffect
	}
	return e
}

// sameTrip reports whether new visits are the old ones, or a round trip backwards where that makes no difference.
func (o *oracle) sameTrip(old vrp.Route, visits []int) bool {
	backwards, v := slices.Clone(visits), o.inst.Fleet[old.Type]
	slices.Reverse(backwards)
	return slices.Equal(old.Visits, visits) || (o.reversible && !v.Open && v.End() == v.Depot && slices.Equal(old.Visits, backwards))
}

func (o *oracle) stops(vehicleType int, visits []int) []int {
	v := o.inst.Fleet[vehicleType]
	if v.Open {
		return slices.Concat([]int{v.Depot}, visits)
	}
	return slices.Concat([]int{v.Depot}, visits, []int{v.End()})
}

func (o *oracle) edgeCost(vehicleType int, visits []int) (cost float64) {
	stops := o.stops(vehicleType, visits)
	for i := range stops[1:] {
		cost += o.edgeCosts[[2]int{stops[i], stops[i+1]}]
	}
	return cost
}

func (o *oracle) insertion(customer int, at tga.Position) map[int][]int {
	visits := o.routes[at.Route].Visits
	return map[int][]int{at.Route: slices.Concat(visits[:at.Index], []int{customer}, visits[at.Index:])}
}

func (o *oracle) barred(customers ...int) bool {
	return slices.ContainsFunc(customers, func(c int) bool { return slices.Contains(o.tabu, c) })
}

// move returns the routes that a move changes, or nil if there is no such move.
func (o *oracle) move(op tga.Operator, from, to tga.Position) map[int][]int {
	if (op&tga.Within != 0) != (from.Route == to.Route) || from == to {
		return nil
	}
	first, second := o.routes[from.Route].Visits, o.routes[to.Route].Visits
	i, j := from.Index, to.Index
	switch op {
	case tga.TwoOpt:
		return o.twoOpt(from.Route, min(i, j), max(i, j))
	case tga.TwoOptStar:
		if o.barred(first[i:min(i+1, len(first))]...) || o.barred(second[j:min(j+1, len(second))]...) {
			return nil
		}
		return o.pair(from, to, slices.Concat(first[:i], second[j:]), slices.Concat(second[:j], first[i:]))
	}
	a, b := segmentLengths(op)
	if i+a > len(first) || j+b > len(second) || o.barred(first[i:i+a]...) || o.barred(second[j:j+b]...) {
		return nil
	}
	given, taken := slices.Clone(first[i:i+a]), slices.Clone(second[j:j+b])
	if op&tga.Reversed != 0 {
		slices.Reverse(given)
		slices.Reverse(taken)
	}
	switch {
	case op == tga.SwapStar:
		return o.pair(from, to, o.shortest(from, taken[0]), o.shortest(to, given[0]))
	case from.Route != to.Route:
		return o.pair(from, to, slices.Concat(first[:i], taken, first[i+a:]), slices.Concat(second[:j], given, second[j+b:]))
	case j+b <= i:
		return map[int][]int{from.Route: slices.Concat(first[:j], given, first[j+b:i], taken, first[i+a:])}
	case i+a+1-min(b, 1) <= j:
		return map[int][]int{from.Route: slices.Concat(first[:i], taken, first[i+a:j], given, first[j+b:])}
	}
	return nil
}

// segmentLengths reads them from the operator's name.
func segmentLengths(op tga.Operator) (a, b int) {
	if op == tga.SwapStar {
		return 1, 1
	}
	digits := strings.TrimFunc(op.String(), func(r rune) bool { return r < '0' || r > '9' }) + "0"
	return int(digits[0] - '0'), int(digits[1] - '0')
}

func (o *oracle) twoOpt(r, i, j int) map[int][]int {
	visits := slices.Clone(o.routes[r].Visits)
	if j-i < 2 || o.barred(visits[i], visits[j-1]) {
		return nil
	}
	slices.Reverse(visits[i:j])
	return map[int][]int{r: visits}
}

// pair rules out moves that leave the solution as it was, but for direction.
func (o *oracle) pair(from, to tga.Position, first, second []int) map[int][]int {
	was, other := o.routes[from.Route], o.routes[to.Route]
	same := func(a, b []int) bool {
		return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	if same(first, was.Visits) || (was.Type == other.Type && same(first, other.Visits)) {
		return nil
	}
	return map[int][]int{from.Route: first, to.Route: second}
}

// shortest replaces the customer after a position with another, at the first
// place that makes the route shortest.
func (o *oracle) shortest(at tga.Position, customer int) []int {
	route := o.routes[at.Route]
	vehicle, rest := o.inst.Fleet[route.Type], slices.Concat(route.Visits[:at.Index], route.Visits[at.Index+1:])
	var best []int
	least := math.Inf(1)
	if at.Index < len(vehicle.StartedVisits()) {
		return rest // which is refused
	}
	for i := len(vehicle.StartedVisits()); i <= len(rest); i++ {
		visits := slices.Concat(rest[:i], []int{customer}, rest[i:])
		stops := o.stops(route.Type, visits)
		var length float64
		for k := range stops[1:] {
			leg := o.inst.Distance(stops[k], stops[k+1])
			if math.IsInf(leg, 1) {
				leg = 1e6
			}
			length += leg
		}
		if length < least-1e-7 {
			best, least = visits, length
		}
	}
	return best
}
