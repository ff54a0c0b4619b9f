package memetic

import "math"

// bandit chooses among arms by UCB1. Rewards are scaled by the largest so far.
type bandit struct {
	pulls, rewards []float64
	total, largest float64
	last           int
}

func newBandit(arms int) bandit {
	return bandit{pulls: make([]float64, arms), rewards: make([]float64, arms), largest: math.SmallestNonzeroFloat64}
}

// pull returns an arm not yet tried, or else the one with the highest upper confidence bound.
func (b *bandit) pull() int {
	highest := math.Inf(-1)
	for arm, pulls := range b.pulls {
		bound := math.Inf(1)
		if pulls > 0 {
			bound = b.rewards[arm]/b.largest/pulls + math.Sqrt(2*max(log(b.total), 0)/pulls)
		}
		if bound > highest {
			b.last, highest = arm, bound
		}
	}
	b.pulls[b.last]++
	b.total++
	return b.last
}

// reward credits the last pull with a gain of zero or more.
func (b *bandit) reward(gain float64) {
	b.rewards[b.last] += gain
	b.largest = max(b.largest, gain)
}

// log returns the natural logarithm of a positive number, to about ten digits.
// The last bit of math.Log differs between processors.
func log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	z := (fraction - math.Sqrt2/2) / (fraction + math.Sqrt2/2)
	squared, sum := z*z, 0.0
	for _, term := range [...]float64{1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1} {
		sum = float64(sum*squared) + term
	}
	return float64(2*z*sum) + float64((float64(exponent)-0.5)*math.Ln2)
}
