package exact

import (
	"math"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Time holds the paper's four time attributes.
type Time struct {
	Duration int64 // T_D: travel, service and waiting
	Earliest int64 // T_E: the first start that gives the least duration and warp
	Latest   int64 // T_L: the last such start
	Warp     int64 // T_V: lateness that no start avoids
}

// Merge returns the times of a, a leg of the given travel time, and b.
func (a Time) Merge(travel int64, b Time) Time {
	// The paper adds waiting here too, but Duration already holds it.
	offset := a.Duration - a.Warp + travel
	wait := max(b.Earliest-offset-a.Latest, 0)
	warp := max(a.Earliest+offset-b.Latest, 0)
	return Time{
		Duration: a.Duration + travel + wait + b.Duration,
		Earliest: max(a.Earliest, b.Earliest-offset) - wait,
		Latest:   min(a.Latest, b.Latest-offset) + warp,
		Warp:     a.Warp + warp + b.Warp,
	}
}

// Finish returns the earliest time at which the segment can be left.
func (a Time) Finish() int64 { return a.Earliest + a.Duration - a.Warp }

// ends returns when a vehicle may start and when it may end.
func (s *survey) ends(v vrp.VehicleType) (start, end vrp.Window) {
	shift, depot := boundsOf(v.Shift), boundsOf(s.inst.Nodes[v.Depot].Window)
	start = vrp.Window{Earliest: max(shift.Earliest, depot.Earliest), Latest: min(shift.Latest, depot.Latest)}
	end.Latest = shift.Latest
	if !v.Open {
		depot = boundsOf(s.inst.Nodes[v.End()].Window)
		end = vrp.Window{Earliest: depot.Earliest, Latest: min(shift.Latest, depot.Latest)}
	}
	return start, end
}

func boundsOf(w *vrp.Window) vrp.Window {
	earliest, latest := w.Bounds()
	return vrp.Window{Earliest: earliest, Latest: latest}
}

func (s *survey) windows() {
	inst := s.inst
	var windows []vrp.Window
	s.origin = math.Inf(1)
	for _, v := range inst.Fleet {
		start, end := s.ends(v)
		windows = append(windows, start, end)
		s.origin = min(s.origin, start.Earliest)
	}
	busy := float64(len(inst.Nodes)+1) * s.time.largest
	for i := range inst.Nodes {
		node := &inst.Nodes[i]
		busy += node.Service
		s.seeTime(node.Service)
		if i >= inst.FirstCustomer() {
			windows = append(windows, boundsOf(node.Window))
		}
	}
	firstClose := math.Inf(1)
	for _, w := range windows {
		firstClose = min(firstClose, max(w.Latest-s.origin, 0))
		s.longestWait = max(s.longestWait, w.Earliest-s.origin)
	}
	// With time warp a vehicle can wait anew at every stop, though never from before the first window closes.
	s.horizon = busy + s.longestWait + float64(float64(len(inst.Nodes))*max(s.longestWait-firstClose, 0))
	for _, w := range windows {
		s.seeTime(w.Earliest)
		if w.Latest < s.origin+s.longestWait+busy {
			s.features.Windows = true
		}
		if w.Latest < s.origin+s.horizon {
			s.seeTime(w.Latest)
		}
	}
}

func (s *survey) timeGauge(scale Scale) gauge {
	return gauge{scale.Time, s.time.typical, 4 * s.time.total}
}

// Never returns a time that no route reaches.
func (p *Problem) Never() int64 { return p.never }

func (p *Problem) restateWindows(s *survey) (bound int64) {
	p.never = up(s.time.total, p.Scale.Time) + 8*int64(p.Nodes)
	p.reach(p.never)
	if !p.Windows {
		return 2 * p.never
	}
	nodes := p.Instance.Nodes
	for node := p.First; node < p.Nodes; node++ {
		p.Visits[node].Time = p.visitTime(s, nodes[node].Service, boundsOf(nodes[node].Window))
	}
	for t, v := range p.Instance.Fleet {
		start, end := s.ends(v)
		p.Vehicles[t].Start.Time = p.visitTime(s, nodes[v.Depot].Service, start)
		// A depot that opens after the shift is waited for, and the route is that much late.
		late := max(end.Earliest-end.Latest, 0)
		end.Latest = max(end.Earliest, end.Latest)
		p.Vehicles[t].End.Time = p.visitTime(s, 0, end)
		p.Vehicles[t].End.Time.Warp = up(late, p.Scale.Time)
	}
	return 2 * p.never
}

func (p *Problem) visitTime(s *survey, service float64, window vrp.Window) Time {
	origin := down(s.origin, p.Scale.Time)
	latest := p.never
	if window.Latest < s.origin+s.horizon {
		latest = max(down(window.Latest, p.Scale.Time)-origin, -1)
	}
	// A window narrower than one step opens a step early and is left a step late.
	earliest := max(up(window.Earliest, p.Scale.Time)-origin, 0)
	return Time{
		Duration: up(service, p.Scale.Time) + min(max(earliest-latest, 0), 1),
		Earliest: min(earliest, latest), Latest: latest,
	}
}

func (f *Features) limitsLateness() bool { return f.Windows }
