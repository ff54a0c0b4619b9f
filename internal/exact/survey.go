package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// survey is what one pass over an instance learns, in the user's units, before
// anything is scaled.
type survey struct {
	inst     *vrp.Instance
	features Features // the part that does not depend on the scale

	distance, load quantity
	// Time describes the travel times. Clock describes all other times, and paced
	// the distances that are covered in them.
	time, clock, paced quantity
	// shared says that a step of time is a step of distance, so that one table serves for both.
	shared bool

	roadless     bool      // some leg has no road
	longestRoute float64   // bounds the distance of a route that keeps to roads
	loadTotals   []float64 // by load
	origin       float64   // no vehicle starts sooner
	longestWait  float64   // no window opens later, counted from origin
	horizon      float64   // no route ends later, counted from origin
	foldDuration bool      // no one ever waits, so a limit on duration is measured as work
	classes      []uint32  // by vehicle type
	barring      [][]int   // the customers that each class may not serve
}

func newSurvey(inst *vrp.Instance) *survey {
	s := &survey{inst: inst}
	s.legs()
	for _, rule := range rules {
		rule.survey(s)
	}
	s.costFeatures()
	if s.features.Timed() {
		s.time.total, s.time.offset = s.horizon, s.origin
	}
	s.shared = inst.Durations == nil && !s.roadless
	// If no one step makes distances and times both whole, times get a table of their own.
	if s.distance.exact() && s.clock.exact() && (inst.Distances != nil || len(inst.Nodes) <= tableNodes) {
		legs := s.sharedLegs()
		s.shared = s.shared && (!s.features.Timed() || legs.fits())
	}
	return s
}

func (s *survey) speed() float64 { return cmp.Or(s.inst.Speed, 1) }

func (s *survey) seeTime(time float64) {
	s.clock.seeFraction(time)
	s.paced.seeFraction(time * s.speed())
}

func (s *survey) legs() {
	inst, stops := s.inst, float64(len(s.inst.Nodes)+1)
	s.features.Symmetric = true
	s.typicalLegs()
	if inst.Distances == nil && inst.Durations == nil {
		var farthest float64
		for to := range inst.Nodes {
			farthest = max(farthest, inst.Distance(0, to))
		}
		// Going by the first depot is no shorter, but for rounding.
		s.distance.largest = float64(2*farthest) + float64(3*roundingStep(inst))
		s.distance.digits = roundingDigits(inst)
		s.time.largest, s.time.digits = s.distance.largest/s.speed(), inexact
	} else {
		s.matrices()
	}
	s.longestRoute = stops * s.distance.largest
	s.distance.total = s.longestRoute
	if s.roadless {
		s.distance.total *= stops
	}
}

// typicalLegs takes the median of legs that may be driven: for each customer of
// a sample, one from a vehicle's depot and one to another customer.
func (s *survey) typicalLegs() {
	const samples, tries = 1024, 64
	inst := s.inst
	first, customers := inst.FirstCustomer(), inst.Customers()
	var distances, times []float64
	add := func(from, to int) bool {
		distance, time := inst.Distance(from, to), inst.Duration(from, to)
		distances, times = append(distances, distance), append(times, time)
		return distance+time > 0 && !math.IsInf(distance, 1)
	}
	for i := 0; i < customers; i += 1 + customers/samples {
		add(inst.Fleet[i%len(inst.Fleet)].Depot, first+i)
		for try := range min(customers, tries) {
			if add(first+i, first+(i+customers/2+try)%customers) {
				break
			}
		}
	}
	s.distance.typical, s.time.typical = median(distances), median(times)
}

func (s *survey) matrices() {
	inst := s.inst
	for a := range inst.Nodes {
		for b := range a {
			there, back := inst.Distance(a, b), inst.Distance(b, a)
			timeThere, timeBack := inst.Duration(a, b), inst.Duration(b, a)
			s.features.Symmetric = s.features.Symmetric && there == back && timeThere == timeBack
			s.seeLeg(there, timeThere)
			s.seeLeg(back, timeBack)
		}
	}
}

func (s *survey) seeLeg(distance, time float64) {
	if math.IsInf(distance, 1) {
		s.roadless = true
		return
	}
	s.distance.see(distance)
	s.time.seeFraction(time)
	s.distance.largest, s.time.largest = max(s.distance.largest, distance), max(s.time.largest, time)
}

func orNever(limit float64) float64 {
	if limit == 0 {
		return math.Inf(1)
	}
	return limit
}

// median returns the median of the finite positive values, or one if there is none.
func median(values []float64) float64 {
	kept := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 || math.IsInf(v, 1) })
	if len(kept) == 0 {
		return 1
	}
	slices.Sort(kept)
	return kept[len(kept)/2]
}

// roundingDigits returns the decimals of a distance that comes from coordinates.
func roundingDigits(inst *vrp.Instance) int {
	switch {
	case inst.Metric == vrp.PseudoEuclidean || inst.Metric == vrp.Geographical:
		return 0
	case inst.Rounding == vrp.Exact:
		return inexact
	case inst.Rounding == vrp.Trunc1:
		return 1
	case inst.Rounding == vrp.Round3:
		return 3
	}
	return 0
}

func roundingStep(inst *vrp.Instance) float64 { return math.Pow10(-roundingDigits(inst)) }
