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
}

func (q *quantity) see(value float64) {
	for q.digits < inexact && !isWhole(value*math.Pow10(q.digits)) {
		q.digits++
	}
}

// scale returns the power of ten that makes every value whole. Failing that,
// it returns the finest that keeps totals below roomy and legs in 32 bits, and
// goes beyond those only to give a typical value five digits.
func (q *quantity) scale(roomy float64) float64 {
	// What a total leaves of 64 bits is the range of costs and penalty weights.
	const comfortable, utmost = 1 << 46, 1 << 53
	total := max(q.total, q.typical)
	whole := math.Pow10(q.digits)
	if q.digits < inexact && total*whole <= comfortable {
		return whole
	}
	scale := powerBelow(min(roomy/total, (narrowLeg-8)/max(q.largest, q.typical)))
	scale = max(scale, powerBelow(1e6/q.typical), 1)
	if q.digits < inexact {
		scale = min(scale, whole)
	}
	return min(scale, powerBelow(utmost/total))
}

func (s *survey) scale() Scale {
	const roomyLegs = 1 << 44
	scale := Scale{Load: s.load.scale(narrowWord)}
	if s.sharedLegs() && s.features.Timed() {
		// Count time in the distance covered meanwhile, and one table serves for both.
		both := s.distance
		both.digits, both.total = max(both.digits, s.time.digits), max(both.total, s.time.total*s.speed())
		scale.Distance = both.scale(roomyLegs)
		scale.Time = scale.Distance * s.speed()
	} else {
		scale.Distance, scale.Time = s.distance.scale(roomyLegs), 1
		if s.features.Timed() {
			scale.Time = s.time.scale(roomyLegs)
		}
	}
	scale.Cost = s.costScale(scale)
	return scale
}

// costScale makes the vehicles' costs whole, and then adds digits so that
// penalty weights can be fractions.
func (s *survey) costScale(scale Scale) float64 {
	const comfortable, utmost = 1 << 46, 1 << 58
	var costs quantity
	cheapest := math.Inf(1)
	for _, v := range s.inst.Fleet {
		costs.see(v.Rate())
		costs.see(v.FixedCost * scale.Distance)
		cheapest = min(cheapest, v.Rate())
		distance := max(s.distance.total, 1/scale.Distance)
		costs.total = max(costs.total, float64(2*distance*v.Rate())+float64(float64(len(s.inst.Nodes))*v.FixedCost))
	}
	cost := scale.Distance * math.Pow10(costs.digits)
	if costs.digits == inexact {
		cost = scale.Distance * max(min(powerBelow(1e9/cheapest), powerBelow(comfortable/costs.total/scale.Distance)),
			powerBelow(1e6/cheapest))
	}
	for cost < 100*max(scale.Load, scale.Time, scale.Distance) && 10*cost*costs.total <= comfortable {
		cost *= 10
	}
	return min(cost, powerBelow(utmost/costs.total))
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
