package vrp

import (
	"fmt"
	"slices"
)

// Reason is why a customer is in no route.
type Reason string

// The reasons. The first five hold whatever the other customers' routes are.
const (
	ReasonSkill    Reason = "no vehicle has the skill"
	ReasonTooLarge Reason = "too large for any vehicle"
	ReasonNoRoad   Reason = "no road leads there and back"
	ReasonTooFar   Reason = "too far for any vehicle"
	ReasonTime     Reason = "cannot be reached in time"
	ReasonNoRoom   Reason = "no room left in the fleet" // it fits in no route, and in no spare vehicle
	ReasonPrize    Reason = "not worth its prize"       // it is optional, and would fit
	ReasonOmitted  Reason = "left out although it fits" // it is required, and would fit
)

// Unserved is a customer in no route.
type Unserved struct {
	// Node indexes Instance.Nodes.
	Node   int
	Reason Reason
	// Message begins with the reason and adds the particulars. It does not name the customer.
	Message string
}

// explain gives a reason for each of the unserved customers.
func explain(inst *Instance, sol Solution, routes []RouteReport, unserved []int) []Unserved {
	if len(unserved) == 0 {
		return nil
	}
	// With a depot for each vehicle, looking for every detour would outlast the search for routes.
	const mostLegs, searchesOfOneDepot = 40_000_000, 4
	alone, among := newReach(inst, max(mostLegs/len(inst.Nodes)/len(inst.Nodes), searchesOfOneDepot)), newRoom(inst, sol, routes)
	alone.commit()
	started := inst.startedCustomers()
	list := make([]Unserved, len(unserved))
	for i, node := range unserved {
		reason, cause := ReasonOmitted, "it belongs to a started route"
		if !started[node] {
			reason, cause = alone.obstacle(node)
		}
		if reason == "" {
			reason, cause = among.reason(node)
		}
		list[i] = Unserved{Node: node, Reason: reason, Message: string(reason) + ": " + cause}
	}
	return list
}

// room looks for a place in a solution for one more customer.
type room struct {
	inst *Instance
	// routes holds an empty route for each type with a spare vehicle, and then the solution's.
	routes []roomyRoute
	// effort is how many more stops may be looked at. It keeps the checker near-linear.
	effort int
}

type roomyRoute struct {
	Route
	excess Excess
	// early is the schedule of a vehicle that leaves as soon as it may.
	early []Stop
	// delivered and collected total each load.
	delivered, collected [MostLoads]float64
}

func newRoom(inst *Instance, sol Solution, reports []RouteReport) *room {
	used := make([]int, len(inst.Fleet))
	var spare, driven []roomyRoute
	for i, route := range sol.Routes {
		if len(route.Visits) > 0 {
			used[route.Type]++
			driven = append(driven, inst.newRoomyRoute(route, reports[i].Excess))
		}
	}
	for i, v := range inst.Fleet {
		if (v.Count == 0 || used[i] < v.Count) && len(v.StartedVisits()) == 0 {
			spare = append(spare, inst.newRoomyRoute(Route{Type: i}, Excess{}))
		}
	}
	return &room{inst: inst, routes: append(spare, driven...), effort: 2_000_000}
}

func (inst *Instance) newRoomyRoute(route Route, broken Excess) roomyRoute {
	start, _ := inst.startWindow(inst.Fleet[route.Type])
	r := roomyRoute{Route: route, excess: broken, early: inst.drive(route, start).stops}
	for _, node := range route.Visits {
		for load := range inst.Loads() {
			delivery, pickup := inst.Nodes[node].Load(load)
			r.delivered[load] += delivery
			r.collected[load] += pickup
		}
	}
	return r
}

// reason says why a customer who is not hopeless is left out.
func (r *room) reason(node int) (Reason, string) {
	customer := r.inst.Nodes[node]
	fits, known := r.fits(node)
	switch {
	case !customer.Required() && (fits || !known):
		return ReasonPrize, fmt.Sprintf("leaving it out costs %.10g", customer.Prize)
	case fits:
		return ReasonOmitted, "a vehicle could take it"
	}
	return ReasonNoRoom, "the vehicles that could serve it are full or busy"
}

func (r *room) fits(node int) (fits, known bool) {
	for i := range r.routes {
		route := &r.routes[i]
		if r.effort--; r.effort < 0 && len(route.Visits) > 0 {
			return false, false
		}
		if r.holds(route, node) && r.hasPlace(route, node) {
			return true, true
		}
	}
	return false, r.effort >= 0
}

// holds applies the tests that do not depend on the customer's place in the route.
func (r *room) holds(route *roomyRoute, node int) bool {
	v := &r.inst.Fleet[route.Type]
	for load := range r.inst.Loads() {
		delivery, pickup := r.inst.Nodes[node].Load(load)
		if excess(max(route.delivered[load]+delivery, route.collected[load]+pickup), v.CapacityFor(load)+route.excess.Overload) > 0 {
			return false
		}
	}
	return (v.MaxStops == 0 || len(route.Visits) < v.MaxStops) && r.inst.MayServe(route.Type, node)
}

// hasPlace reports whether the customer can join the route without making any violation worse.
func (r *room) hasPlace(route *roomyRoute, node int) bool {
	for place := len(r.inst.Fleet[route.Type].StartedVisits()); place <= len(route.Visits); place++ {
		if r.effort--; r.effort < 0 && place > 0 {
			return false
		}
		if !r.timely(route, place, node) {
			continue
		}
		r.effort -= len(route.Visits)
		trial := checker{inst: r.inst, silent: true}
		longer := Route{Type: route.Type, Visits: slices.Concat(route.Visits[:place], []int{node}, route.Visits[place:])}
		if trial.checkRoute(0, longer).Excess.within(route.excess) {
			return true
		}
	}
	return false
}

// timely reports whether the customer and the stop after it have roads and are
// on time. It rules out most places without driving the route.
func (r *room) timely(route *roomyRoute, place, node int) bool {
	inst, before := r.inst, route.early[place]
	opens, closes := inst.Nodes[node].Window.Bounds()
	arrival := before.Departure + inst.Duration(before.Node, node)
	if excess(arrival, min(closes, NoRoad)) > 0 {
		return false
	}
	if place+1 == len(route.early) {
		return true
	}
	after := route.early[place+1]
	_, closes = inst.Nodes[after.Node].Window.Bounds()
	arrival = max(arrival, opens) + inst.Nodes[node].Service + inst.Duration(node, after.Node)
	return excess(arrival, min(closes+after.Lateness, NoRoad)) == 0
}
