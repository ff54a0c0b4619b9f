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
	"math"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Problem is a scaled instance. It is never changed once built, so any number
// of goroutines may share it.
type Problem struct {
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
	Visits   []Segment
	Vehicles []Vehicle
	// LongestLeg bounds every entry of Distance.
	LongestLeg int64

	bounds  Excess    // no solution exceeds its limits by more
	natural Penalties // what a unit of each excess is worth, roughly
}

// Features says which attributes the instance needs, so that no one pays for the rest.
type Features struct {
	Pickups     bool // loads rise as well as fall
	Windows     bool // the time attributes matter
	MaxDuration bool // some vehicle's duration is limited; implies Windows
	MaxWork     bool // some vehicle's travel plus service time is limited
	MaxDistance bool // some vehicle's distance is limited, or some leg has no road
	Open        bool // some route ends at the sink
	MixedRates  bool // vehicle types differ in cost per distance
	MixedEnds   bool // vehicle types differ in where or by when they end
	Symmetric   bool // every leg is the same both ways
	WideLegs    bool // sums of a few legs need 64 bits
	WideWords   bool // attributes need 64 bits
}

// Timed reports whether travel times matter.
func (f Features) Timed() bool { return f.Windows || f.MaxWork }

// Reversible reports whether a reversed segment keeps its attributes.
func (f Features) Reversible() bool { return f.Symmetric && !f.Windows && !f.Pickups }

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
	// A route costs Fixed + Rate × distance.
	Fixed, Rate                                 int64
	Capacity, MaxDuration, MaxWork, MaxDistance int64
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
	s := newSurvey(inst)
	p := &Problem{
		Instance: inst, First: int32(inst.FirstCustomer()), Nodes: int32(len(inst.Nodes)),
		Features: s.features, Scale: s.scale(),
		Visits: make([]Segment, len(inst.Nodes)), Vehicles: make([]Vehicle, len(inst.Fleet)),
	}
	p.measureLegs(s)
	p.bounds = Excess{
		Overload: up(s.load.total, p.Scale.Load) + int64(p.Nodes),
		Lateness: 2 * (up(s.time.total, p.Scale.Time) + 8*int64(p.Nodes)),
		Overrun:  2 * int64(p.Nodes+1) * p.LongestLeg,
	}
	p.bounds.Overtime = 2 * p.bounds.Lateness
	p.WideLegs = p.LongestLeg >= narrowLeg || p.Time.Wide != nil
	p.WideWords = p.WideLegs || max(p.bounds.Overload, p.Never(), p.bounds.Overrun/2) >= narrowWord
	for i, v := range inst.Fleet {
		p.Vehicles[i] = p.scaleVehicle(s, v)
		first, this := &p.Vehicles[0], &p.Vehicles[i]
		p.MixedRates = p.MixedRates || this.Rate != first.Rate
		p.MixedEnds = p.MixedEnds || this.End != first.End
	}
	for node := p.First; node < p.Nodes; node++ {
		p.Visits[node] = p.scaleCustomer(s, node)
	}
	p.natural = s.naturalPenalties()
	return p, nil
}

// Never returns a time that no route reaches.
func (p *Problem) Never() int64 { return p.bounds.Lateness / 2 }

func (p *Problem) scaleVehicle(s *survey, v vrp.VehicleType) Vehicle {
	customers := max(p.Instance.Customers(), 1)
	scaled := Vehicle{
		Count: customers,
		Fixed: int64(math.Round(v.FixedCost * p.Scale.Cost)),
		Rate:  max(int64(math.Round(v.Rate()*p.Scale.Cost/p.Scale.Distance)), 1),

		Capacity:    limit(v.Capacity, s.load.total, p.Scale.Load, p.bounds.Overload),
		MaxDuration: limit(s.maxDuration(v), s.horizon, p.Scale.Time, p.Never()),
		MaxWork:     limit(s.maxWork(v), s.horizon, p.Scale.Time, p.Never()),
		MaxDistance: limit(orNever(v.MaxDistance), s.longestRoute, p.Scale.Distance, p.bounds.Overrun/2),
	}
	if v.Count > 0 {
		scaled.Count = min(v.Count, customers)
	}
	if s.roadless {
		scaled.MaxDistance = min(scaled.MaxDistance, p.LongestLeg-1)
	}
	start, end := s.ends(v)
	scaled.Start = p.scaleVisit(s, int32(v.Depot), p.Instance.Nodes[v.Depot].Service, start)
	scaled.End = p.scaleVisit(s, int32(v.End()), 0, end)
	if v.Open {
		scaled.End.First, scaled.End.Last = p.Nodes, p.Nodes
	}
	return scaled
}

func (p *Problem) scaleCustomer(s *survey, number int32) Segment {
	node := p.Instance.Nodes[number]
	visit := p.scaleVisit(s, number, node.Service, boundsOf(node.Window))
	// Validation has shown that the customer fits; rounding must not undo that.
	var largest int64
	for i := range p.Vehicles {
		largest = max(largest, p.Vehicles[i].Capacity)
	}
	in, out := min(up(node.Delivery, p.Scale.Load), largest), min(up(node.Pickup, p.Scale.Load), largest)
	visit.Load = Load{In: in, Out: out, Peak: max(in, out)}
	return visit
}

func (p *Problem) scaleVisit(s *survey, node int32, service float64, window vrp.Window) Segment {
	visit := Segment{First: node, Last: node}
	if p.MaxWork {
		visit.Work = up(service, p.Scale.Time)
	}
	if p.Windows {
		origin := down(s.origin, p.Scale.Time)
		latest := p.Never()
		if window.Latest < s.origin+s.horizon {
			latest = max(down(window.Latest, p.Scale.Time)-origin, -1)
		}
		// A window narrower than one step opens a step early and is left a step late.
		earliest := max(up(window.Earliest, p.Scale.Time)-origin, 0)
		visit.Time = Time{
			Duration: up(service, p.Scale.Time) + min(max(earliest-latest, 0), 1),
			Earliest: min(earliest, latest), Latest: latest,
		}
	}
	return visit
}

// limit scales an upper bound. One that no route can reach becomes never, so
// that 1e9, MaxInt64 and +Inf all mean the same.
func limit(value, reachable, scale float64, never int64) int64 {
	if value >= reachable {
		return never
	}
	return down(value, scale)
}
