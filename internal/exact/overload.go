package exact

import (
	"math"
	"slices"
)

// Load holds the paper's three load attributes.
type Load struct {
	In   int64 // L_I: carried into the segment, to be delivered
	Out  int64 // L_O: picked up in the segment and carried out
	Peak int64 // L_M: the most on board at once
}

// Merge returns the load of a followed by b.
func (a Load) Merge(b Load) Load {
	return Load{In: a.In + b.In, Out: a.Out + b.Out, Peak: max(a.Peak+b.In, a.Out+b.Peak)}
}

func (a Load) overload(capacity int64) int64 { return max(a.Peak-capacity, 0) }

const loadWords = 3

// Load returns one of the extra loads, counted from zero.
func (c Cargo) Load(extra int) Load {
	words := c[loadWords*extra:][:loadWords]
	return Load{In: words[0], Out: words[1], Peak: words[2]}
}

func (c Cargo) setLoad(extra int, load Load) {
	words := c[loadWords*extra:][:loadWords]
	words[0], words[1], words[2] = load.In, load.Out, load.Peak
}

// loads gives all loads one scale, so that their excesses add up. The typical
// value is that of the finest load, which then is neither rounded away nor cheap to exceed.
func (s *survey) loads() {
	inst := s.inst
	s.features.ExtraLoads = inst.Loads() - 1
	s.load.typical = math.Inf(1)
	demands := make([]float64, len(inst.Nodes))
	for load := range inst.Loads() {
		var total float64
		for i := range inst.Nodes {
			delivery, pickup := inst.Nodes[i].Load(load)
			s.load.see(delivery)
			s.load.see(pickup)
			demands[i] = max(delivery, pickup)
			total += demands[i]
			s.features.Pickups = s.features.Pickups || pickup > 0
		}
		for _, v := range inst.Fleet {
			if v.CapacityFor(load) < total {
				s.load.see(v.CapacityFor(load))
			}
		}
		if total > 0 {
			s.load.typical = min(s.load.typical, median(demands))
		}
		s.load.total, s.loadTotals = s.load.total+total, append(s.loadTotals, total)
	}
	if s.load.total == 0 {
		s.load.typical = 1
	}
}

func (s *survey) loadGauge(scale Scale) gauge { return gauge{scale.Load, s.load.typical, s.load.total} }

func (p *Problem) restateLoads(s *survey) (bound int64) {
	inst := p.Instance
	bound = up(s.load.total, p.Scale.Load) + int64(p.Nodes)*int64(inst.Loads())
	p.reach(bound)
	for load, total := range s.loadTotals {
		var largest float64
		for t, v := range inst.Fleet {
			largest = max(largest, v.CapacityFor(load))
			if capacity := limit(v.CapacityFor(load), total, p.Scale.Load, bound); load == 0 {
				p.Vehicles[t].Capacity = capacity
			} else {
				p.Vehicles[t].Capacities = append(p.Vehicles[t].Capacities, capacity)
			}
		}
		scaled := func(amount float64) int64 {
			if amount > largest {
				return up(amount, p.Scale.Load)
			}
			// Rounding must not leave a customer who fits a vehicle with none.
			return min(up(amount, p.Scale.Load), limit(largest, total, p.Scale.Load, bound))
		}
		for node := p.First; node < p.Nodes; node++ {
			delivery, pickup := inst.Nodes[node].Load(load)
			in, out := scaled(delivery), scaled(pickup)
			if visit := (Load{In: in, Out: out, Peak: max(in, out)}); load == 0 {
				p.Visits[node].Load = visit
			} else {
				p.CargoOf(node).setLoad(load-1, visit)
			}
		}
	}
	return bound
}

// limitsLoad relies on a capacity that no route reaches being the rule's bound.
func (p *Problem) limitsLoad() bool {
	binds := func(capacity int64) bool { return capacity < p.bounds[Overload] }
	return slices.ContainsFunc(p.Vehicles, func(v Vehicle) bool { return binds(v.Capacity) || slices.ContainsFunc(v.Capacities, binds) })
}
