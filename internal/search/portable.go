package search

import (
	"math"
)

// The last bit of math.Log and math.Exp differs between processors, and one
// flipped decision gives other routes. These use only operations that IEEE 754
// fixes. Throughout the solvers, float64() around a product forbids fusing it
// with an addition.

// Log returns the natural logarithm of a positive number, to about ten digits.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	z := (fraction - math.Sqrt2/2) / (fraction + math.Sqrt2/2)
	squared, sum := z*z, 0.0
	for _, term := range [...]float64{1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1} {
		sum = float64(sum*squared) + term
	}
	return float64(2*z*sum) + float64((float64(exponent)-0.5)*math.Ln2)
}

// Exp is the inverse of Log.
func Exp(x float64) float64 {
	doublings := math.Round(x / math.Ln2)
	rest, sum := x-float64(doublings*math.Ln2), 1.0
	for k := 10.0; k > 0; k-- {
		sum = 1 + sum*rest/k
	}
	return math.Ldexp(sum, int(doublings))
}

// Between moves from a to b by equal ratios as share goes from 0 to 1.
func Between(a, b, share float64) float64 { return a * Exp(float64(share*Log(b/a))) }
