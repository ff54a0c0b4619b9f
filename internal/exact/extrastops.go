package exact

type stopFeatures struct {
	MaxStops bool // some vehicle's number of customers is limited
}

type stopLimit struct{ MaxStops int32 }

func (v *Vehicle) extraStops(route *Segment) int64 { return int64(max(route.Stops-v.MaxStops, 0)) }

func (s *survey) stopLimits() {
	for _, v := range s.inst.Fleet {
		s.features.MaxStops = s.features.MaxStops || (v.MaxStops > 0 && v.MaxStops < s.inst.Customers())
	}
}

func (s *survey) countGauge(Scale) gauge { return gauge{1, 1, float64(len(s.inst.Nodes))} }

func (p *Problem) restateStopLimits(*survey) (bound int64) {
	for t, v := range p.Instance.Fleet {
		if p.Vehicles[t].MaxStops = p.Nodes; v.MaxStops > 0 {
			p.Vehicles[t].MaxStops = int32(min(v.MaxStops, int(p.Nodes)))
		}
	}
	for node := p.First; node < p.Nodes; node++ {
		p.Visits[node].Stops = 1
	}
	return int64(p.Nodes)
}

func (f *Features) limitsStops() bool { return f.MaxStops }
