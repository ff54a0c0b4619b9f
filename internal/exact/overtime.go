package exact

import "math"

type overtimeFeatures struct {
	MaxDuration bool // some vehicle's duration is limited; implies Windows
	MaxWork     bool // some vehicle's travel plus service time is limited
}

type timeLimits struct{ MaxDuration, MaxWork int64 }

func (v *Vehicle) overtime(route *Segment) int64 {
	return max(route.Time.Duration-v.MaxDuration, 0) + max(route.Work-v.MaxWork, 0)
}

// CountsWork reports whether segments keep their Work.
func (f *Features) CountsWork() bool { return f.MaxWork || f.TimeCost }

// LimitsTime reports whether some vehicle's duration or work is limited.
func (f *Features) LimitsTime() bool { return f.MaxDuration || f.MaxWork }

func (s *survey) timeLimits() {
	f := &s.features
	binds := func(limit float64) bool {
		if orNever(limit) >= s.horizon {
			return false
		}
		s.seeTime(limit)
		return true
	}
	for _, v := range s.inst.Fleet {
		f.MaxDuration = binds(v.MaxDuration) || f.MaxDuration
		f.MaxWork = binds(v.MaxWork) || f.MaxWork
	}
	if s.foldDuration = f.MaxDuration && !f.MaxWork && !f.Windows && s.longestWait == 0; s.foldDuration {
		f.MaxDuration, f.MaxWork = false, true
	}
	f.Windows = f.Windows || f.MaxDuration
}

func (p *Problem) restateTimeLimits(s *survey) (bound int64) {
	nodes := p.Instance.Nodes
	for t, v := range p.Instance.Fleet {
		duration, work := orNever(v.MaxDuration), orNever(v.MaxWork)
		if s.foldDuration {
			duration, work = math.Inf(1), duration
		}
		scaled := &p.Vehicles[t]
		scaled.MaxDuration = limit(duration, s.horizon, p.Scale.Time, p.never)
		scaled.MaxWork = limit(work, s.horizon, p.Scale.Time, p.never)
		if p.CountsWork() {
			scaled.Start.Work = up(nodes[v.Depot].Service, p.Scale.Time)
		}
	}
	for node := p.First; p.CountsWork() && node < p.Nodes; node++ {
		p.Visits[node].Work = up(nodes[node].Service, p.Scale.Time)
	}
	return 4 * p.never
}
