package exact

type overrunFeatures struct {
	MaxDistance bool // some vehicle's distance is limited, or some leg has no road
}

type distanceLimit struct{ MaxDistance int64 }

func (v *Vehicle) overrun(route *Segment) int64 { return max(route.Distance-v.MaxDistance, 0) }

func (s *survey) distanceLimits() {
	s.features.MaxDistance = s.roadless
	for _, v := range s.inst.Fleet {
		if orNever(v.MaxDistance) < s.longestRoute {
			s.features.MaxDistance = true
			s.distance.see(v.MaxDistance)
		}
	}
}

func (s *survey) distanceGauge(scale Scale) gauge {
	return gauge{scale.Distance, s.distance.typical, 2 * s.longestRoute}
}

func (p *Problem) restateDistanceLimits(s *survey) (bound int64) {
	longest := int64(p.Nodes+1) * p.LongestLeg
	p.reach(longest)
	for t, v := range p.Instance.Fleet {
		most := limit(orNever(v.MaxDistance), s.longestRoute, p.Scale.Distance, longest)
		if s.roadless {
			// A missing road is longer than any real route, and so breaks this limit.
			most = min(most, p.LongestLeg-1)
		}
		p.Vehicles[t].MaxDistance = most
	}
	return 2 * longest
}

func (f *Features) limitsDistance() bool { return f.MaxDistance }
