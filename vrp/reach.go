package vrp

import (
	"fmt"
	"math"
	"slices"
)

// validateService finds the customers that must be served and cannot be.
func (inst *Instance) validateService() error {
	r, started := newReach(inst, math.MaxInt), inst.startedCustomers()
	var hopeless []*NodeError
	for node := inst.FirstCustomer(); node < len(inst.Nodes); node++ {
		if !inst.mustServe(node) || started[node] {
			continue
		}
		if reason, cause := r.obstacle(node); reason != "" {
			hopeless = append(hopeless, inst.nodeError(node, cause))
		}
	}
	if hopeless != nil {
		return &HopelessError{Customers: hopeless}
	}
	return nil
}

// reach decides whether any vehicle could serve a customer, had it no other.
type reach struct {
	inst  *Instance
	paths shortestPaths
	// committed holds what delays each vehicle type whichever customers it serves.
	// Validation leaves it zero: what such delays make late is a violation to report.
	committed []commitment
}

type commitment struct {
	lastStarted *Stop   // the last stop of a started route
	endOpens    float64 // when the end depot opens
}

func newReach(inst *Instance, searches int) reach {
	return reach{inst, shortestPaths{inst: inst, from: map[origin][]float64{}, searches: searches}, make([]commitment, len(inst.Fleet))}
}

// commit takes started routes and the hours of end depots into account.
func (r reach) commit() {
	for i, v := range r.inst.Fleet {
		if !v.Open {
			r.committed[i].endOpens, _ = r.inst.Nodes[v.End()].Window.Bounds()
		}
		if started := v.StartedVisits(); len(started) > 0 {
			start, _ := r.inst.startWindow(v)
			r.committed[i].lastStarted = &r.inst.drive(Route{Type: i, Visits: started}, start).stops[len(started)]
		}
	}
}

// obstacle says why no vehicle can serve the customer. The reason is empty if one may.
func (r reach) obstacle(node int) (Reason, string) {
	// Neither a matrix nor rounded distances obey the triangle inequality, so
	// a detour may succeed where the direct trip fails.
	if miss, _ := r.nearestMiss(node, r.inst.direct); miss.reason == "" {
		return "", ""
	}
	miss, vehicleType := r.nearestMiss(node, r.paths.length)
	switch miss.reason {
	case "":
		return "", ""
	case ReasonSkill:
		return miss.reason, r.inst.skillCause(node)
	case ReasonTooLarge:
		return miss.reason, r.inst.sizeCause(node, vehicleType)
	case ReasonNoRoad:
		return miss.reason, "no road joins it to the depot"
	default:
		return miss.reason, fmt.Sprintf(miss.format, miss.first, miss.second)
	}
}

// miss is why one vehicle type cannot serve a customer. Few are ever put into words.
type miss struct {
	reason        Reason
	format        string
	first, second float64
}

// closerThan orders misses by the number of tests passed, and then by their margin.
func (m miss) closerThan(other miss) bool {
	tests := []Reason{ReasonSkill, ReasonTooLarge, ReasonNoRoad, ReasonTooFar, ReasonTime}
	if m.reason != other.reason {
		return slices.Index(tests, m.reason) > slices.Index(tests, other.reason)
	}
	return math.Abs(m.first-m.second) < math.Abs(other.first-other.second)
}

// nearestMiss returns the vehicle type that comes closest to serving the customer.
func (r reach) nearestMiss(node int, trip func(origin, int) float64) (nearest miss, vehicleType int) {
	for i := range r.inst.Fleet {
		m := r.try(node, i, trip)
		if m.reason == "" {
			return m, i
		}
		if m.closerThan(nearest) {
			nearest, vehicleType = m, i
		}
	}
	return nearest, vehicleType
}

func (r reach) try(node, vehicleType int, trip func(origin, int) float64) miss {
	inst, v := r.inst, r.inst.Fleet[vehicleType]
	if !inst.MayServe(vehicleType, node) {
		return miss{reason: ReasonSkill}
	}
	if load, demand := inst.oversize(node, vehicleType); load >= 0 {
		return miss{reason: ReasonTooLarge, first: demand, second: v.CapacityFor(load)}
	}
	distance, out, back := trip(origin{depot: v.Depot}, node), trip(origin{depot: v.Depot, timed: true}, node), 0.0
	if !v.Open {
		distance += trip(origin{depot: v.End(), homeward: true}, node)
		back = trip(origin{depot: v.End(), homeward: true, timed: true}, node)
	}
	out += inst.Nodes[v.Depot].Service
	back += inst.Nodes[node].Service
	start, _ := inst.startWindow(v)
	opens, closes := inst.Nodes[node].Window.Bounds()
	arrival := start + out
	if last := r.committed[vehicleType].lastStarted; last != nil && arrival <= closes {
		arrival = last.Departure + trip(origin{depot: last.Node, timed: true}, node)
	}
	end := max(max(arrival, opens)+back, r.committed[vehicleType].endOpens)
	switch {
	case math.IsInf(distance+arrival, 1):
		return miss{reason: ReasonNoRoad}
	case excess(arrival, closes) > 0:
		return miss{ReasonTime, "its window closes at %.10g, but no vehicle can arrive before %.10g", closes, arrival}
	case excess(end, inst.deadline(v)) > 0:
		return miss{ReasonTime, "a route that serves it ends at %.10g at best, but must end by %.10g", end, inst.deadline(v)}
	case beyond(distance, v.MaxDistance) > 0:
		return miss{ReasonTooFar, "serving it takes a distance of %.10g, above the maximum of %.10g", distance, v.MaxDistance}
	}
	for _, most := range []float64{v.MaxDuration, v.MaxWork} {
		if beyond(out+back, most) > 0 {
			return miss{ReasonTime, "serving it takes a time of %.10g, above the maximum of %.10g", out + back, most}
		}
	}
	return miss{}
}

// oversize returns the first load of a customer that an empty vehicle cannot hold, or -1.
func (inst *Instance) oversize(node, vehicleType int) (load int, demand float64) {
	for load := range inst.Loads() {
		delivery, pickup := inst.Nodes[node].Load(load)
		if demand := max(delivery, pickup); excess(demand, inst.Fleet[vehicleType].CapacityFor(load)) > 0 {
			return load, demand
		}
	}
	return -1, 0
}

func (inst *Instance) sizeCause(node, vehicleType int) string {
	load, demand := inst.oversize(node, vehicleType)
	cause := fmt.Sprintf("its demand of %.10g%s is above the capacity of %.10g", demand, inst.loadLabel(load), inst.Fleet[vehicleType].CapacityFor(load))
	if inst.Nodes[node].Needs != nil && len(inst.Fleet) > 1 {
		cause += " of " + inst.describeType(vehicleType) + ", the nearest fit that may serve it"
	}
	return cause
}

// skillCause says why no vehicle type may serve the customer.
func (inst *Instance) skillCause(node int) string {
	needs := inst.Nodes[node].Needs
	for _, skill := range needs.Skills {
		has := func(v VehicleType) bool { return v.Equipment != nil && slices.Contains(v.Equipment.Skills, skill) }
		if !slices.ContainsFunc(inst.Fleet, has) {
			return fmt.Sprintf("it needs the skill %q, which no vehicle has", skill)
		}
	}
	if len(needs.VehicleTypes) > 0 {
		return fmt.Sprintf("it needs the skills %q, and no vehicle type to which it is pinned has them all", needs.Skills)
	}
	return fmt.Sprintf("it needs the skills %q, and no one vehicle has them all", needs.Skills)
}
