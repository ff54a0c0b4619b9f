package exact

import (
	"math"
	"math/bits"
	"slices"
)

// Cost returns what a route with customers costs, penalties aside.
func (v *Vehicle) Cost(route *Segment) int64 {
	// Without Windows no one waits, and a route lasts as long as its work.
	duration := max(route.Time.Duration, route.Work)
	return v.Fixed + v.Rate*route.Distance + v.DurationRate*duration + v.TravelRate*route.Travel + route.Surcharge
}

// LegSurplus returns what driving a leg costs beyond LegRate × its distance. It is never negative.
func (p *Problem) LegSurplus(v *Vehicle, from, to int32) int64 {
	return (v.DurationRate+v.TravelRate)*p.Time.At(from, to) - (v.LegRate-v.Rate)*p.Distance.At(from, to) + p.Surcharges.At(from, to)
}

// quickestPace returns the time and the distance of the leg with the least ratio of the two.
func (p *Problem) quickestPace() (time, distance uint64) {
	if p.Time == p.Distance || !p.TimeCost {
		return 1, 1
	}
	time, distance = 1, 0
	for from := range p.Nodes {
		for to := range p.Nodes {
			t, d := uint64(p.Time.At(from, to)), uint64(p.Distance.At(from, to))
			high, low := bits.Mul64(t, distance)
			if bestHigh, bestLow := bits.Mul64(time, d); high < bestHigh || (high == bestHigh && low < bestLow) {
				time, distance = t, d
			}
		}
	}
	if distance == 0 {
		return 0, 1
	}
	return time, distance
}

// Required reports whether a customer is not optional.
func (p *Problem) Required(customer int32) bool { return !p.optional[customer] }

func (s *survey) costFeatures() {
	f := &s.features
	for _, v := range s.inst.Fleet {
		f.TimeCost = f.TimeCost || v.DurationCost > 0 || v.TravelCost > 0
		f.Windows = f.Windows || (v.DurationCost > 0 && s.longestWait > 0)
	}
	for node := s.inst.FirstCustomer(); node < len(s.inst.Nodes); node++ {
		f.Optional = f.Optional || !s.inst.Nodes[node].Required()
	}
}

// dearestTrip returns the most that a vehicle and one typical leg cost.
func (s *survey) dearestTrip() (cost float64) {
	for _, v := range s.inst.Fleet {
		cost = max(cost, v.FixedCost+float64(v.Rate()*s.distance.typical)+float64((v.DurationCost+v.TravelCost)*s.time.typical))
	}
	return cost
}

func (p *Problem) restateCosts() {
	rate := func(cost, scale float64) int64 {
		if cost == 0 {
			return 0
		}
		return max(int64(math.Round(cost*p.Scale.Cost/scale)), 1)
	}
	time, distance := p.quickestPace()
	for t, user := range p.Instance.Fleet {
		v := &p.Vehicles[t]
		v.Fixed, v.Rate = int64(math.Round(user.FixedCost*p.Scale.Cost)), rate(user.Rate(), p.Scale.Distance)
		v.DurationRate, v.TravelRate = rate(user.DurationCost, p.Scale.Time), rate(user.TravelCost, p.Scale.Time)
		v.LegRate = v.Rate + int64(uint64(v.DurationRate+v.TravelRate)*time/distance)
		v.Tariff = int32(slices.IndexFunc(p.Vehicles, func(o Vehicle) bool {
			return o.Rate == v.Rate && o.DurationRate == v.DurationRate && o.TravelRate == v.TravelRate
		}))
		p.MixedRates = p.MixedRates || v.Tariff > 0
	}
	for node := p.First; node < p.Nodes; node++ {
		customer := &p.Instance.Nodes[node]
		p.Prizes[node], p.optional[node] = rate(customer.Prize, 1), !customer.Required()
	}
}

// costs describes what the fleet charges. Rates of time count by the distance that has as many steps.
type costs struct {
	rates             quantity
	cheapest, dearest float64 // of the rates that are not zero
	total             float64 // bounds the cost of a solution
}

func (s *survey) costs(scale Scale) costs {
	c := costs{cheapest: math.Inf(1)}
	pace := scale.Distance / scale.Time
	for _, v := range s.inst.Fleet {
		for _, rate := range [...]float64{v.Rate(), v.DurationCost * pace, v.TravelCost * pace} {
			if rate > 0 {
				c.rates.see(rate)
				c.cheapest, c.dearest = min(c.cheapest, rate), max(c.dearest, rate)
			}
		}
		distance, time := max(s.distance.total, s.distance.typical), max(s.time.total, s.time.typical)
		// Every route of a solution may have to wait.
		time += float64(float64(len(s.inst.Nodes)) * s.longestWait)
		driving := float64(2*distance*v.Rate()) + float64(2*time*(v.DurationCost+v.TravelCost))
		c.total = max(c.total, driving+float64(float64(len(s.inst.Nodes))*v.FixedCost))
	}
	for i := range s.inst.Nodes {
		c.total += s.inst.Nodes[i].Prize
	}
	return c
}

// perStep returns the fewest steps of cost for each of distance that tell the
// rates apart: a lone rate becomes one, and several get up to six digits.
func (c costs) perStep() float64 {
	if c.cheapest == c.dearest {
		return 1 / c.cheapest
	}
	if !c.rates.exact() {
		return 1e6 / c.cheapest
	}
	return min(c.rates.whole(), 1e6/c.cheapest)
}

// costScale makes the costs whole if there is room, and then adds digits so
// that penalty weights can be fractions.
func (s *survey) costScale(scale Scale) float64 {
	c := s.costs(scale)
	whole := c.rates
	if s.distance.exact() {
		for _, v := range s.inst.Fleet {
			whole.see(v.FixedCost * scale.Distance)
		}
		for i := range s.inst.Nodes {
			whole.see(s.inst.Nodes[i].Prize * scale.Distance)
		}
	}
	cost := scale.Distance * whole.whole()
	if !whole.exact() || cost*c.total > comfortable {
		cost = scale.Distance * c.perStep()
	}
	finest, room := 100*max(scale.Load, scale.Time, scale.Distance), math.Inf(1)
	for _, rule := range rules {
		// A natural weight has three digits, whatever the units, and a steep one cannot overflow.
		g := rule.gauge(s, scale)
		natural := s.dearestTrip() / g.typical
		finest, room = max(finest, 100*g.scale/natural), min(room, utmostCost/(Steep*natural*g.total))
	}
	if !whole.exact() {
		finest = max(finest, 1e6*scale.Distance/c.cheapest)
	}
	for cost < finest && 10*cost <= min(room, comfortable/c.total) {
		cost *= 10
	}
	// Rates that are rounded anyway give way to steep weights, down to four digits.
	for !c.rates.exact() && cost > room && cost*c.cheapest/scale.Distance >= 5e4 {
		cost /= 10
	}
	return min(cost, utmostCost/c.total)
}
