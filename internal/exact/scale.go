package exact

import (
	"cmp"
	"math"
)

// inexact is the number of decimals of a value that no usable scale makes whole.
const inexact = 10

// quantity describes all the values of one kind: distances, loads or times.
type quantity struct {
	// Times 10^digits and the factor, which is prime to ten or unset, every value is whole.
	digits  int
	factor  int64
	typical float64 // a usual value
	largest float64 // the longest leg; zero for loads
	total   float64 // bounds the attribute of any route
	offset  float64 // is taken off after scaling, so it must survive that
}

func (q *quantity) exact() bool { return q.digits < inexact }

// whole returns the least scale that makes every value whole.
func (q *quantity) whole() float64 { return math.Pow10(q.digits) * float64(cmp.Or(q.factor, 1)) }

// fits reports whether every value can be made whole with room to spare.
func (q *quantity) fits() bool { return q.exact() && max(q.total, q.typical)*q.whole() <= comfortable }

func (q *quantity) see(value float64) {
	for q.exact() && !isWhole(float64(value*q.whole())) {
		q.digits++
	}
}

// seeFraction is see for values such as minutes counted in hours, which no decimals make whole.
func (q *quantity) seeFraction(value float64) {
	if !q.exact() || isWhole(float64(value*q.whole())) {
		return
	}
	const plainDecimals, mostFactor = 1e6, 1 << 12
	if !isWhole(float64(value * plainDecimals)) {
		if factor := lcm(q.factor, primeToTen(denominator(value))); factor <= mostFactor {
			q.factor = factor
		}
	}
	q.see(value)
}

// merge makes the values of another quantity whole too.
func (q *quantity) merge(other quantity) {
	q.digits, q.factor = max(q.digits, other.digits), lcm(q.factor, other.factor)
}

// What a total leaves of 64 bits is the range of costs and penalty weights.
const (
	comfortable = 1 << 46
	utmost      = 1 << 53
	utmostCost  = 1 << 58
)

// scale returns the least that makes every value whole. Failing that, it
// returns the finest power of ten that keeps totals below roomy and legs in 32
// bits, and goes beyond those only to give a typical value six digits.
func (q *quantity) scale(roomy float64) float64 {
	total := max(q.total, q.typical)
	scale := max(powerBelow(min(roomy/total, (narrowLeg-8)/max(q.largest, q.typical))), powerBelow(1e6/q.typical), 1)
	if q.fits() || (q.exact() && q.whole() < scale) {
		scale = q.whole()
	}
	if most := utmost / (total + q.offset); scale > most {
		return powerBelow(most)
	}
	return scale
}

// sharedLegs describes distances together with times, counted in the distance covered meanwhile.
func (s *survey) sharedLegs() quantity {
	legs := s.distance
	legs.merge(s.paced)
	legs.total, legs.offset = max(legs.total, s.time.total*s.speed()), s.time.offset*s.speed()
	return legs
}

func (s *survey) scale() Scale {
	const roomyLegs = 1 << 44
	legs, shared := s.distance, s.shared && s.features.Timed()
	if shared {
		legs = s.sharedLegs()
	}
	scale := Scale{Load: s.load.scale(narrowWord), Distance: legs.scale(roomyLegs), Time: 1}
	if shared {
		scale.Time = scale.Distance * s.speed()
	} else if s.features.Timed() {
		times := s.time
		times.merge(s.clock)
		if scale.Time = times.scale(roomyLegs); !times.exact() || scale.Time != times.whole() {
			scale.Time = s.clockScale(scale.Time)
		}
	}
	// Beside a huge fixed cost, rates keep their digits only if distances give up some.
	costs := s.costs(scale)
	for !legs.exact() && scale.Distance*legs.typical > 1e3 && scale.Distance*costs.perStep()*costs.total > utmostCost {
		scale.Distance /= 10
	}
	if shared {
		if scale.Time = scale.Distance * s.speed(); !s.distance.exact() {
			// Distances are rounded whatever their scale, so let it be times that come out whole.
			scale.Time = s.clockScale(scale.Time)
			scale.Distance = scale.Time / s.speed()
		}
	}
	scale.Cost = s.costScale(scale)
	return scale
}

// clockScale returns a scale of time near the given one at which windows,
// services and limits are whole, and legs too if they take whole minutes or seconds.
func (s *survey) clockScale(scale float64) float64 {
	clock := s.clock
	if !clock.exact() {
		clock = quantity{}
	}
	if s.speed() != 1 || clock.factor > 1 {
		// Powers of ten hold all of 3600 but its nine.
		seconds := clock
		if seconds.merge(quantity{digits: 4, factor: 9}); seconds.whole() <= scale {
			clock = seconds
		}
	}
	step := clock.whole()
	if step > scale {
		if (s.time.total+s.time.offset)*step <= comfortable && s.clock.exact() {
			return step
		}
		step = powerBelow(scale / 10)
	}
	for 100*step <= scale {
		step *= 10
	}
	return math.Floor(scale/step) * step
}

// denominator returns the least whole number that makes x whole, found by its
// continued fraction, or zero if there is no small one.
func denominator(x float64) int64 {
	const most = 1 << 30
	before, q := 0.0, 1.0
	for rest := x - math.Floor(x); q <= most; rest -= math.Floor(rest) {
		if isWhole(float64(x * q)) {
			return int64(q)
		}
		rest = 1 / rest
		before, q = q, float64(math.Floor(rest)*q)+before
	}
	return 0
}

func primeToTen(n int64) int64 {
	for _, prime := range [...]int64{2, 5} {
		for n > 0 && n%prime == 0 {
			n /= prime
		}
	}
	return n
}

// lcm takes zero for one.
func lcm(a, b int64) int64 {
	a, b = max(a, 1), max(b, 1)
	divisor := a
	for rest := b; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	return a / divisor * b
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
