package anneal

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// This file restates the rules for the filters, always in the customer's favour.

// stop is a customer as the filters see it.
type stop struct {
	opens, closes, service int32
	// near and anchors start its lists, which end where the next customer's start.
	near, anchors int32
	keys          [orderCount]uint16
}

// vehicle is a route's fixed part: its type, and the customers that no proposal moves.
type vehicle struct {
	kind int32
	// head and tail are frozen nodes of the problem, which the judge drives too.
	head, tail []int32
	frozen     bool
	// start and end are the part's nodes between which customers may go.
	start, end            int32
	ready, due            int32
	fixed, rate, timeRate int64
	overloadWeight        int64
	// capacities and mostTime are what the frozen customers leave.
	capacities []int64
	mostTime   int64
	// These bound a span: the work on either side of the free customers, and the times of the two ends.
	workBefore, workAfter, startCloses, endOpens, mostDuration int32
}

// filters says which filters a job uses, and whether they cover all its rules.
type filters struct {
	windows, spans, skills bool
	// restricted says that there are skills or further resources to check.
	restricted bool
	// judged says that the judge must see every insertion.
	judged bool
	// leastWeight is the least price of overload, or zero if the first capacity is hard.
	leastWeight int64
}

// always is later than any time in a filter.
const always = 1 << 29

// filtersFor turns off the filter of each rule that is soft.
func (m *model) filtersFor(job *Job) filters {
	p, soft := m.problem, &job.Soft.Of
	f := filters{windows: p.Windows && soft[exact.Lateness] == 0, skills: p.Skills && soft[exact.Mismatch] == 0, leastWeight: soft[exact.Overload]}
	f.spans = f.windows && p.MaxDuration && soft[exact.Overtime] == 0
	relaxed := m.resources > 1 && soft[exact.Overload] > 0
	f.restricted = f.skills || m.resources > 1 && !relaxed
	f.judged = relaxed || f.windows != p.Windows || f.skills != p.Skills || p.Pickups || p.MaxDistance ||
		p.LimitsTime() && soft[exact.Overtime] > 0
	for kind := range p.Vehicles {
		f.judged = f.judged || p.Vehicles[kind].DurationRate > 0
	}
	return f
}

// demandsOf appends what a customer takes of each resource: the deliveries of
// each load, then its pickups, then one of the vehicle's stops.
func demandsOf(demands []int64, p *exact.Problem, customer int32) []int64 {
	for load := range 1 + p.ExtraLoads {
		visit := p.Visits[customer].Load
		if load > 0 {
			visit = p.CargoOf(customer).Load(load - 1)
		}
		if demands = append(demands, visit.In); p.Pickups {
			demands = append(demands, visit.Out)
		}
	}
	if p.MaxStops {
		demands = append(demands, 1)
	}
	return demands
}

// capacitiesOf returns what a vehicle has of each resource.
func capacitiesOf(p *exact.Problem, v *exact.Vehicle) (capacities []int64) {
	for _, capacity := range append([]int64{v.Capacity}, v.Capacities...) {
		if capacities = append(capacities, capacity); p.Pickups {
			capacities = append(capacities, capacity)
		}
	}
	if p.MaxStops {
		capacities = append(capacities, int64(v.MaxStops))
	}
	return capacities
}

func (p *part) stopOf(node int32) stop {
	visit := &p.problem.Visits[node]
	s := stop{closes: always, service: int32(max(visit.Time.Duration, visit.Work) >> p.timeShift), keys: p.keys[node]}
	if p.windows {
		s.opens, s.closes = int32(visit.Time.Earliest>>p.timeShift), int32(visit.Time.Latest>>p.timeShift)
	}
	return s
}

// vehicleOf leaves start and end as nodes of the problem.
func (p *part) vehicleOf(kind int32, head, tail []int32) vehicle {
	problem := p.problem.Problem
	own := &problem.Vehicles[kind]
	v := vehicle{
		kind: kind, head: head, tail: tail, frozen: len(head)+len(tail) > 0, due: always, mostTime: math.MaxInt64 / 2,
		rate: own.Rate << p.distanceShift, timeRate: (own.DurationRate + own.TravelRate) << p.timeShift, capacities: capacitiesOf(problem, own),
	}
	if v.overloadWeight = p.leastWeight; p.job.OverloadWeights != nil {
		v.overloadWeight = p.job.OverloadWeights[min(len(p.vehicles), len(p.job.Routes))]
	}
	if !v.frozen {
		v.fixed = own.Fixed
	}
	start, end := v.ends(problem)
	for _, customer := range slices.Concat(head, tail) {
		for i, demand := range demandsOf(make([]int64, 0, 2*vrp.MostLoads+1), problem, customer) {
			v.capacities[i] -= demand
		}
	}
	if v.start, v.end = start.Last, end.First; p.windows {
		v.ready, v.due = int32(start.Time.Finish()>>p.timeShift), int32(end.Time.Latest>>p.timeShift)
		if own.End.Time.Warp > 0 && !v.frozen {
			v.due = none // it is late wherever it goes
		}
	}
	if problem.LimitsTime() && p.job.Soft.Of[exact.Overtime] == 0 {
		v.mostTime = (min(own.MaxWork, own.MaxDuration) - start.Work - end.Work) >> p.timeShift
	}
	if p.spans {
		scaled := func(time int64) int32 { return int32(time >> p.timeShift) }
		v.workBefore, v.workAfter = scaled(start.Time.Duration-start.Time.Warp), scaled(end.Time.Duration-end.Time.Warp)
		// A window's end loses its low bits against the customer.
		v.startCloses, v.endOpens, v.mostDuration = scaled(start.Time.Latest), scaled(end.Time.Earliest), scaled(own.MaxDuration)+count(p.timeShift > 0)
	}
	return v
}

// ends returns the segments that come before and after the customers who may move.
func (v *vehicle) ends(p *exact.Problem) (start, end exact.Segment) {
	start, end = p.Vehicles[v.kind].Start, p.Vehicles[v.kind].End
	for _, customer := range v.head {
		p.Append(&start, &p.Visits[customer])
	}
	for _, customer := range slices.Backward(v.tail) {
		rest := end
		end = p.Visits[customer]
		p.Append(&end, &rest)
	}
	return start, end
}

// surplusPenalty is what a route pays for overload beyond the job's soft weight.
func (v *vehicle) surplusPenalty(p *part, excess exact.Excess) int64 {
	return (v.overloadWeight - p.leastWeight) * excess[exact.Overload]
}
