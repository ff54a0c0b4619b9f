package descent

import (
	"math"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// A move scores at least the cost of its change in distance, plus the penalties of the routes that it
// makes, less the slack of the routes that it changes. The bounds count only the two penalties that bar
// most moves, and say "surely not". The judge has the last word on the rest.

// rates is what the bounds charge. It is Rates in plan.cl.
type rates struct {
	// If no excess is allowed, they charge all that they can without overflow.
	PerOverload, PerLateness int64
	// ServiceRate is the least that any vehicle pays for a step of service, which no move does away with.
	ServiceRate int64
	// MostRate is the most that any pays for a step of distance, and at least one.
	MostRate int64
	// These say how much excess a step of score may pay for, in the terms of [intervals].
	OverloadPerScore, LatenessPerScore float32
}

// Intervals are wide enough for weights so many times lower, so that what they rule out outlasts such a change.
const lenience = 2

func (m *Model) ratesOf(weights exact.Weights) rates {
	if weights.Strict {
		weights = m.problem.Weights(exact.Penalties{exact.Overload: math.Inf(1), exact.Lateness: math.Inf(1)})
	}
	perScore := func(rule exact.Rule, point fixedPoint) float32 {
		// The thousandth covers the rounding of floats.
		return float32(min(1.001*lenience*math.Ldexp(1, int(point.Up-point.Down))/float64(weights.Of[rule]), mostRest))
	}
	r := rates{
		weights.Of[exact.Overload], weights.Of[exact.Lateness], math.MaxInt64, 1,
		perScore(exact.Overload, m.loadPoint), perScore(exact.Lateness, m.timePoint),
	}
	for t := range m.problem.Vehicles {
		v := &m.problem.Vehicles[t]
		r.ServiceRate, r.MostRate = min(r.ServiceRate, v.DurationRate), max(r.MostRate, v.LegRate)
	}
	return r
}

// tightUnder reports whether the bounds are the scores themselves, as they are where routes are alike and
// have nothing but distance, deliveries and windows. Pricing then leaves the judge to the commit.
func (m *Model) tightUnder(weights exact.Weights) bool {
	f := m.problem.Features
	plain := exact.Features{Windows: f.Windows, Started: f.Started, Optional: f.Optional, Open: f.Open, Symmetric: f.Symmetric, WideLegs: f.WideLegs, WideWords: f.WideWords}
	return f == plain && !weights.Strict
}

// overload is the least of two routes once the first has gained so much delivery from the second.
func overload(first, second *route, gained int64) int64 {
	return max(gained-first.room, 0) + max(-gained-second.room, 0)
}

// oneIf compiles to no branch. Which way a bound falls cannot be predicted, and a wrong guess costs more
// than the arithmetic of a whole cell.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// boundless is an allowance that lets every move through, and that a few more can be added to.
const boundless = 1 << 61

// allowanceFor returns the least change in distance that costs more than a slack, or zero if there is none.
func allowanceFor(slack, rate int64) int64 {
	switch {
	case slack <= 0:
		return 0
	case rate == 0:
		return boundless
	}
	return slack/rate + 1
}
