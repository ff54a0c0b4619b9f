package exact

import "math"

// inexact is the number of decimals of a value that no usable power of ten makes whole.
const inexact = 10

// quantity describes all the values of one kind: distances, loads or times.
type quantity struct {
	digits  int     // decimals that make every value whole, or inexact
	typical float64 // a usual value
	largest float64 // the longest leg; zero for loads
	total   float64 // bounds the attribute of any route
	offset  float64 // is taken off after scaling, so it must survive that
}

func (q *quantity) see(value float64) {
	for q.digits < inexact && !isWhole(float64(value*math.Pow10(q.digits))) {
		q.digits++
	}
}

// What a total leaves of 64 bits is the range of costs and penalty weights.
const (
	comfortable = 1 << 46
	utmost      = 1 << 53
	utmostCost  = 1 << 58
)

// scale returns the power of ten that makes every value whole. Failing that,
// it returns the finest that keeps totals below roomy and legs in 32 bits, and
// goes beyond those only to give a typical value six digits.
func (q *quantity) scale(roomy float64) float64 {
	total := max(q.total, q.typical)
	scale := max(powerBelow(min(roomy/total, (narrowLeg-8)/max(q.largest, q.typical))), powerBelow(1e6/q.typical), 1)
	if whole := math.Pow10(q.digits); q.digits < inexact && (whole < scale || total*whole <= comfortable) {
		scale = whole
	}
	return min(scale, powerBelow(utmost/(total+q.offset)))
}

func (s *survey) scale() Scale {
	const roomyLegs = 1 << 44
	legs, shared := s.distance, s.sharedLegs() && s.features.Timed()
	if shared {
		// Count time in the distance covered meanwhile, and one table serves for both.
		legs.digits, legs.total = max(legs.digits, s.time.digits), max(legs.total, s.time.total*s.speed())
		legs.offset = s.time.offset * s.speed()
	}
	scale := Scale{Load: s.load.scale(narrowWord), Distance: legs.scale(roomyLegs), Time: 1}
	// Beside a huge fixed cost, rates keep their digits only if distances give up some.
	costs := s.costs()
	for legs.digits == inexact && scale.Distance*legs.typical > 1e3 && scale.Distance*costs.perStep()*costs.total > utmostCost {
		scale.Distance /= 10
	}
	switch {
	case shared && s.distance.digits == inexact:
		// Distances are rounded whatever their scale, so let it be times that come out whole.
		step := powerBelow(scale.Distance * s.speed() / 10)
		scale.Time = math.Floor(scale.Distance*s.speed()/step) * step
		scale.Distance = scale.Time / s.speed()
	case shared:
		scale.Time = scale.Distance * s.speed()
	case s.features.Timed():
		scale.Time = s.time.scale(roomyLegs)
	}
	scale.Cost = s.costScale(scale, costs)
	return scale
}

// costs describes what the fleet charges.
type costs struct {
	rates             quantity
	cheapest, dearest float64 // rates
	total             float64 // bounds the cost of a solution
}

func (s *survey) costs() costs {
	c := costs{cheapest: math.Inf(1)}
	for _, v := range s.inst.Fleet {
		c.rates.see(v.Rate())
		c.cheapest, c.dearest = min(c.cheapest, v.Rate()), max(c.dearest, v.Rate())
		distance := max(s.distance.total, s.distance.typical)
		c.total = max(c.total, float64(2*distance*v.Rate())+float64(float64(len(s.inst.Nodes))*v.FixedCost))
	}
	return c
}

// perStep returns the fewest steps of cost for each of distance that tell the
// rates apart: a lone rate becomes one, and several get up to six digits.
func (c costs) perStep() float64 {
	if c.cheapest == c.dearest {
		return 1 / c.cheapest
	}
	if c.rates.digits == inexact {
		return 1e6 / c.cheapest
	}
	return min(math.Pow10(c.rates.digits), 1e6/c.cheapest)
}

// costScale makes the vehicles' costs whole if there is room, and then adds
// digits so that penalty weights can be fractions.
func (s *survey) costScale(scale Scale, c costs) float64 {
	whole := c.rates
	if s.distance.digits < inexact {
		for _, v := range s.inst.Fleet {
			whole.see(v.FixedCost * scale.Distance)
		}
	}
	cost := scale.Distance * math.Pow10(whole.digits)
	if whole.digits == inexact || cost*c.total > comfortable {
		cost = scale.Distance * c.perStep()
	}
	finest := 100 * max(scale.Load, scale.Time, scale.Distance)
	if whole.digits == inexact {
		finest = max(finest, 1e6*scale.Distance/c.cheapest)
	}
	for cost < finest && 10*cost*c.total <= comfortable {
		cost *= 10
	}
	return min(cost, utmostCost/c.total)
}

// powerBelow returns the largest power of ten that is not above x, within
// 1e±100. It avoids logarithms, whose last bit depends on the machine.
func powerBelow(x float64) float64 {
	exponent := 100
	for exponent > -100 && math.Pow10(exponent) > x {
		exponent--
	}
	return math.Pow10(exponent)
}

// isWhole forgives the error of writing a decimal fraction in binary.
func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= 1e-15*math.Abs(x) }

// up scales a value that counts against us.
func up(value, scale float64) int64 { return roundWith(math.Ceil, float64(value*scale)) }

// down scales a value that counts for us.
func down(value, scale float64) int64 { return roundWith(math.Floor, float64(value*scale)) }

func roundWith(round func(float64) float64, x float64) int64 {
	if isWhole(x) {
		return int64(math.Round(x))
	}
	return int64(round(x))
}
