package exact

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// survey is what one pass over an instance learns, in the user's units, before
// anything is scaled.
type survey struct {
	inst     *vrp.Instance
	features Features // the part that does not depend on the scale

	distance, load, time quantity
	roadless             bool    // some leg has no road
	longestRoute         float64 // bounds the distance of a route that keeps to roads
	origin               float64 // no vehicle starts sooner
	horizon              float64 // no route ends later, counted from origin
	foldDuration         bool    // no one ever waits, so MaxDuration is measured as work
}

// speed is the factor that turns times into distances where the two share their legs.
func (s *survey) speed() float64 {
	if s.sharedLegs() && s.inst.Speed != 0 {
		return s.inst.Speed
	}
	return 1
}

func (s *survey) sharedLegs() bool { return s.inst.Durations == nil && !s.roadless }

func newSurvey(inst *vrp.Instance) *survey {
	s := &survey{inst: inst}
	s.surveyLegs()
	s.surveyLoads()
	s.surveyTimes()
	return s
}

func (s *survey) surveyLegs() {
	inst, stops := s.inst, float64(len(s.inst.Nodes)+1)
	s.features.Symmetric = true
	fromDepot, timeFromDepot := make([]float64, len(inst.Nodes)), make([]float64, len(inst.Nodes))
	for to := range inst.Nodes {
		fromDepot[to], timeFromDepot[to] = inst.Distance(0, to), inst.Duration(0, to)
	}
	s.distance.typical, s.time.typical = median(fromDepot), median(timeFromDepot)
	if inst.Distances == nil && inst.Durations == nil {
		// Going by the first depot is no shorter, but for rounding.
		s.distance.largest = float64(2*slices.Max(fromDepot)) + float64(3*roundingStep(inst))
		s.distance.digits = roundingDigits(inst)
		s.time.largest = s.distance.largest / s.speed()
	} else {
		s.surveyMatrices()
	}
	s.longestRoute = stops * s.distance.largest
	s.distance.total = s.longestRoute
	if s.roadless {
		s.distance.total *= stops
	}
	s.features.MaxDistance = s.roadless
	for _, v := range inst.Fleet {
		s.features.Open = s.features.Open || v.Open
		if orNever(v.MaxDistance) < s.longestRoute {
			s.features.MaxDistance = true
			s.distance.see(v.MaxDistance)
		}
	}
}

func (s *survey) surveyMatrices() {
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
	if s.sharedLegs() {
		s.time.digits = 0
	}
}

func (s *survey) seeLeg(distance, time float64) {
	if math.IsInf(distance, 1) {
		s.roadless = true
		return
	}
	s.distance.see(distance)
	s.time.see(time)
	s.distance.largest, s.time.largest = max(s.distance.largest, distance), max(s.time.largest, time)
}

func (s *survey) surveyLoads() {
	demands := make([]float64, len(s.inst.Nodes))
	for i, node := range s.inst.Nodes {
		s.load.see(node.Delivery)
		s.load.see(node.Pickup)
		demands[i] = max(node.Delivery, node.Pickup)
		s.load.total += demands[i]
		s.features.Pickups = s.features.Pickups || node.Pickup > 0
	}
	s.load.typical = median(demands)
	for _, v := range s.inst.Fleet {
		if v.Capacity < s.load.total {
			s.load.see(v.Capacity)
		}
	}
}

func (s *survey) surveyTimes() {
	inst, f := s.inst, &s.features
	var windows []vrp.Window
	s.origin = math.Inf(1)
	for _, v := range inst.Fleet {
		start, end := s.ends(v)
		windows = append(windows, start, end)
		s.origin = min(s.origin, start.Earliest)
	}
	busy := float64(len(inst.Nodes)+1) * s.time.largest
	for i, node := range inst.Nodes {
		busy += node.Service
		s.time.see(node.Service * s.speed())
		if i >= inst.FirstCustomer() {
			windows = append(windows, boundsOf(node.Window))
		}
	}
	var longestWait float64
	firstClose := math.Inf(1)
	for _, w := range windows {
		firstClose = min(firstClose, max(w.Latest-s.origin, 0))
		longestWait = max(longestWait, w.Earliest-s.origin)
	}
	// With time warp a vehicle can wait anew at every stop, though never from before the first window closes.
	s.horizon = busy + longestWait + float64(float64(len(inst.Nodes))*max(longestWait-firstClose, 0))
	for _, w := range windows {
		s.time.see(w.Earliest * s.speed())
		if w.Latest < s.origin+longestWait+busy {
			f.Windows = true
		}
		if w.Latest < s.origin+s.horizon {
			s.time.see(w.Latest * s.speed())
		}
	}
	s.surveyTimeLimits(longestWait)
	if f.Timed() {
		s.time.total, s.time.offset = s.horizon, s.origin
	}
}

func (s *survey) surveyTimeLimits(longestWait float64) {
	f := &s.features
	binds := func(limit float64) bool {
		if orNever(limit) >= s.horizon {
			return false
		}
		s.time.see(limit * s.speed())
		return true
	}
	for _, v := range s.inst.Fleet {
		f.MaxDuration = binds(v.MaxDuration) || f.MaxDuration
		f.MaxWork = binds(v.MaxWork) || f.MaxWork
	}
	if s.foldDuration = f.MaxDuration && !f.MaxWork && !f.Windows && longestWait == 0; s.foldDuration {
		f.MaxDuration, f.MaxWork = false, true
	}
	f.Windows = f.Windows || f.MaxDuration
}

func (s *survey) maxDuration(v vrp.VehicleType) float64 {
	if s.foldDuration {
		return math.Inf(1)
	}
	return orNever(v.MaxDuration)
}

func (s *survey) maxWork(v vrp.VehicleType) float64 {
	if s.foldDuration {
		return orNever(v.MaxDuration)
	}
	return orNever(v.MaxWork)
}

// ends returns when a vehicle may start and when it may end.
func (s *survey) ends(v vrp.VehicleType) (start, end vrp.Window) {
	shift, depot := boundsOf(v.Shift), boundsOf(s.inst.Nodes[v.Depot].Window)
	start = vrp.Window{Earliest: max(shift.Earliest, depot.Earliest), Latest: min(shift.Latest, depot.Latest)}
	end.Latest = shift.Latest
	if !v.Open {
		end.Latest = min(end.Latest, boundsOf(s.inst.Nodes[v.End()].Window).Latest)
	}
	return start, end
}

func (s *survey) naturalPenalties() Penalties {
	var rate float64
	for _, v := range s.inst.Fleet {
		rate = max(rate, v.Rate())
	}
	leg := rate * s.distance.typical
	return Penalties{
		Overload: leg / s.load.typical, Lateness: leg / s.time.typical, Overtime: leg / s.time.typical, Overrun: rate,
	}
}

func boundsOf(w *vrp.Window) vrp.Window {
	earliest, latest := w.Bounds()
	return vrp.Window{Earliest: earliest, Latest: latest}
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
