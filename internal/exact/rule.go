package exact

import "math"

// Rule is a kind of limit that a route may break. Each has one file here, and
// one of the same name among the kernels.
type Rule int

// The rules, in the order of the kernels' judge.cl.
const (
	Overload Rule = iota
	Lateness
	Overtime
	Overrun
	ExtraStops
	Mismatch
	Rules // how many there are
)

// gauge says how a rule's excess is measured.
type gauge struct {
	scale   float64 // steps in one of the user's units
	typical float64 // one customer's worth, in the user's units
	total   float64 // about the most that a solution can have
}

// rules holds the steps that every rule takes, in turn, as a problem is built.
var rules = [Rules]struct {
	// survey notes the values that must come out whole, and the features needed.
	survey func(*survey)
	gauge  func(*survey, Scale) gauge
	// restate scales the rule's part of visits and vehicles, and returns an excess that no solution exceeds.
	restate func(*Problem, *survey) (bound int64)
	// binds is false only if no route can break the rule.
	binds func(*Problem) bool
}{
	Overload:   {(*survey).loads, (*survey).loadGauge, (*Problem).restateLoads, (*Problem).limitsLoad},
	Lateness:   {(*survey).windows, (*survey).timeGauge, (*Problem).restateWindows, (*Problem).limitsLateness},
	Overtime:   {(*survey).timeLimits, (*survey).timeGauge, (*Problem).restateTimeLimits, (*Problem).LimitsTime},
	Overrun:    {(*survey).distanceLimits, (*survey).distanceGauge, (*Problem).restateDistanceLimits, (*Problem).limitsDistance},
	ExtraStops: {(*survey).stopLimits, (*survey).countGauge, (*Problem).restateStopLimits, (*Problem).limitsStops},
	Mismatch:   {(*survey).skills, (*survey).countGauge, (*Problem).restateSkills, (*Problem).limitsSkills},
}

// Binds reports whether a route may be able to break a rule. If none can, the rule's weight changes no score.
func (p *Problem) Binds(rule Rule) bool { return rules[rule].binds(p) }

// Excess is by how much a route breaks each rule, in scaled units.
type Excess [Rules]int64

// Plus returns the sum of two excesses.
func (e Excess) Plus(o Excess) Excess {
	for rule := range e {
		e[rule] += o[rule]
	}
	return e
}

// Minus returns the difference of two excesses.
func (e Excess) Minus(o Excess) Excess {
	for rule := range e {
		e[rule] -= o[rule]
	}
	return e
}

// Weights is the scaled cost of one step of each excess.
type Weights struct {
	Of [Rules]int64
	// Strict forbids any excess in a changed route. The weights are then zero.
	Strict bool
}

// Penalty returns what an excess costs.
func (w *Weights) Penalty(e Excess) (penalty int64) {
	for rule := range e {
		penalty += w.Of[rule] * e[rule]
	}
	return penalty
}

// Allows reports whether a changed route may have an excess.
func (w *Weights) Allows(e Excess) bool { return !w.Strict || e == Excess{} }

// Penalties is the cost of one unit of each excess, all in the user's units.
type Penalties [Rules]float64

// Steep times the natural penalties lets a search leave feasibility only for a large gain.
const Steep = 100

// Times returns the penalties multiplied by a factor.
func (p Penalties) Times(factor float64) Penalties {
	for rule := range p {
		p[rule] *= factor
	}
	return p
}

// NaturalPenalties prices a typical customer's worth of each excess at what
// avoiding it may cost: a vehicle and a typical leg.
func (p *Problem) NaturalPenalties() Penalties { return p.natural }

// Weights scales non-negative penalties. A positive one stays positive, and
// one so large that a score could overflow is lowered until none can.
func (p *Problem) Weights(user Penalties) (w Weights) {
	for rule, penalty := range user {
		if penalty > 0 {
			most := float64(utmostCost / max(p.bounds[rule], 1))
			w.Of[rule] = max(int64(math.Round(min(penalty*p.Scale.Cost/p.steps[rule], most))), 1)
		}
	}
	return w
}

// Penalties is the inverse of Weights.
func (p *Problem) Penalties(w Weights) (user Penalties) {
	for rule, weight := range w.Of {
		user[rule] = float64(weight) * p.steps[rule] / p.Scale.Cost
	}
	return user
}

// Unscaled returns an excess in the user's units.
func (p *Problem) Unscaled(e Excess) (user [Rules]float64) {
	for rule, steps := range e {
		user[rule] = float64(steps) / p.steps[rule]
	}
	return user
}
