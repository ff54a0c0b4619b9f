package solve

import (
	"math"
	"math/rand/v2"
)

// The last bit of math.Log and math.Exp differs between processors, and one
// flipped decision gives other routes. These use only operations that IEEE 754
// fixes. Throughout the package, float64() around a product forbids fusing it
// with an addition.

// log returns the natural logarithm of a positive number, to about ten digits.
func log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	z := (fraction - math.Sqrt2/2) / (fraction + math.Sqrt2/2)
	squared, sum := z*z, 0.0
	for _, term := range [...]float64{1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1} {
		sum = float64(sum*squared) + term
	}
	return float64(2*z*sum) + float64((float64(exponent)-0.5)*math.Ln2)
}

// exp is the inverse of log.
func exp(x float64) float64 {
	doublings := math.Round(x / math.Ln2)
	rest, sum := x-float64(doublings*math.Ln2), 1.0
	for k := 10.0; k > 0; k-- {
		sum = 1 + sum*rest/k
	}
	return math.Ldexp(sum, int(doublings))
}

// between moves from a to b by equal ratios as share goes from 0 to 1.
func between(a, b, share float64) float64 { return a * exp(float64(share*log(b/a))) }

// exponential draws from the exponential distribution with mean one.
func exponential(rng *rand.Rand) float64 { return -log(1 - float64(rng.Float64())) }
