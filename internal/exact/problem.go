// Package exact restates an instance in integers, and holds the algebra of
// route segments.
//
// Scaling happens here and nowhere else. From then on a route's penalised cost
// is a pure integer function of its attributes, so differences are exact,
// descent cannot cycle, and two back ends either agree or have a bug. Where a
// value must be rounded, it is rounded against us: what is feasible in these
// integers is feasible in the user's own numbers.
package exact

import (
	"fmt"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Problem is a scaled instance. It is never changed once built, so any number
// of goroutines may share it.
type Problem struct {
	// Instance is nil for a problem made by Restrict.
	Instance *vrp.Instance
	// Customers are the nodes from First up to Nodes. Node number Nodes is the
	// sink, where open routes end: it is no distance from anywhere.
	First, Nodes int32

	Features
	Scale Scale
	// Distance and Time are the same object when travel time follows from distance.
	Distance, Time *Legs
	// Inbound is Distance transposed. A scan from one node then stays in that
	// node's rows, and so in the processor's cache.
	Inbound *Legs
	// Visits holds each customer as a segment, by node number.
	Visits []Segment
	// Prizes holds what leaving each customer out costs, by node number.
	Prizes   []int64
	Vehicles []Vehicle
	// LongestLeg bounds every entry of Distance.
	LongestLeg int64
	// Shortcut bounds how much shorter than a leg it can be to go by a third node.
	Shortcut int64
	// Surcharges is nil unless the problem comes from Surcharged.
	Surcharges *Surcharges

	whole    *vrp.Instance // which Restrict keeps
	cargo    []int64       // of every node, end to end
	optional []bool
	never    int64
	steps    [Rules]float64 // in one of the user's units of each excess
	bounds   Excess         // no solution exceeds its limits by more
	natural  Penalties
	// speed is a typical leg's distance over its time, in steps.
	speed float64
}

// Features says which attributes the instance needs, so that no one pays for the rest.
type Features struct {
	overtimeFeatures
	overrunFeatures
	stopFeatures

	ExtraLoads int // loads beyond the first
	ClassWords int // words that hold a bit for each class of vehicle; zero without Skills

	Pickups    bool // loads rise as well as fall
	Windows    bool // the time attributes matter
	Skills     bool // some vehicle type may not serve some customer
	TimeCost   bool // some vehicle pays for duration or driving time
	Started    bool // some route has begun
	Optional   bool // some customer is not Required
	Open       bool // some route ends at the sink
	MixedRates bool // vehicle types differ in Tariff
	MixedEnds  bool // vehicle types differ in where or when they end
	Symmetric  bool // every leg is the same both ways
	WideLegs   bool // sums of a few legs need 64 bits
	WideWords  bool // attributes need 64 bits

	HasSurcharges bool // single legs may cost extra
}

// Timed reports whether travel times matter.
func (f *Features) Timed() bool { return f.Windows || f.CountsWork() }

// Reversible reports whether a reversed segment keeps its attributes.
func (f *Features) Reversible() bool { return f.Symmetric && !f.Windows && !f.Pickups }

// Scale gives the number of integer steps in one of the user's units.
type Scale struct {
	Cost, Distance, Load, Time float64
}

// Vehicle is a scaled vehicle type. A limit that it lacks holds a value that no route reaches.
type Vehicle struct {
	// Start and End are the visits to its depots, which carry its shift.
	Start, End Segment
	// Count is the size of the fleet, and at most the number of customers.
	Count int
	// Started holds the customers with whom its one route must begin.
	Started []int32

	// A route costs Fixed + Rate × distance + DurationRate × duration + TravelRate × driving time.
	Fixed, Rate, DurationRate, TravelRate int64
	// LegRate is what a step of distance is sure to cost: Rate, plus the other
	// two at the quickest pace of any leg.
	LegRate int64
	// Tariff is the first vehicle type that has the same three rates.
	Tariff int32

	// Capacity bounds the first load, and Capacities the others.
	Capacity   int64
	Capacities []int64
	timeLimits
	distanceLimit
	stopLimit
	class uint32
}

const (
	// Below these bounds, 32-bit arithmetic cannot overflow.
	narrowLeg  = 1 << 27
	narrowWord = 1 << 30
)

// New validates and scales an instance, which must not change afterwards.
func New(inst *vrp.Instance) (*Problem, error) {
	if err := inst.Validate(); err != nil {
		return nil, err
	}
	if (inst.Distances != nil || inst.Durations != nil) && len(inst.Nodes) > MostTableNodes {
		return nil, fmt.Errorf("%w: its matrices have %d nodes, and the limit is %d; give coordinates instead",
			vrp.ErrInvalidInstance, len(inst.Nodes), MostTableNodes)
	}
	s, nodes := newSurvey(inst), len(inst.Nodes)
	p := &Problem{
		Instance: inst, whole: inst, First: int32(inst.FirstCustomer()), Nodes: int32(nodes), Features: s.features, Scale: s.scale(),
		Visits: make([]Segment, nodes), Prizes: make([]int64, nodes), optional: make([]bool, nodes),
		cargo: make([]int64, nodes*s.features.CargoWords()),
	}
	p.measureLegs(s)
	p.WideLegs = p.LongestLeg >= narrowLeg || p.Time.Wide != nil
	p.WideWords = p.WideLegs
	for node := p.First; node < p.Nodes; node++ {
		p.Visits[node] = visitTo(node)
	}
	for _, v := range inst.Fleet {
		p.addVehicle(v)
	}
	p.speed = s.distance.typical / s.time.typical * p.Scale.Distance / p.Scale.Time
	p.restateCosts()
	for index, rule := range rules {
		g := rule.gauge(s, p.Scale)
		p.steps[index], p.natural[index], p.bounds[index] = g.scale, s.dearestTrip()/g.typical, rule.restate(p, s)
	}
	for t := range p.Vehicles {
		p.MixedEnds = p.MixedEnds || p.Vehicles[t].End != p.Vehicles[0].End
	}
	return p, nil
}

func visitTo(node int32) Segment { return Segment{First: node, Last: node} }

func (p *Problem) addVehicle(user vrp.VehicleType) {
	v := Vehicle{Start: visitTo(int32(user.Depot)), End: visitTo(int32(user.End())), Count: max(p.Instance.Customers(), 1)}
	if user.Count > 0 {
		v.Count = min(user.Count, v.Count)
	}
	if user.Open {
		v.End, p.Open = visitTo(p.Nodes), true
	}
	for _, customer := range user.StartedVisits() {
		v.Started, p.Started = append(v.Started, int32(customer)), true
	}
	p.Vehicles = append(p.Vehicles, v)
}

// reach notes a value that some attribute may take.
func (p *Problem) reach(value int64) { p.WideWords = p.WideWords || value >= narrowWord }

// limit scales an upper bound. One that no route can reach becomes never, so
// that 1e9, MaxInt64 and +Inf all mean the same.
func limit(value, reachable, scale float64, never int64) int64 {
	if value >= reachable {
		return never
	}
	return down(value, scale)
}
