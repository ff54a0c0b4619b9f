package exact

import "math"

// Excess is by how much a route breaks its limits, in scaled units.
type Excess struct {
	Overload, Lateness, Overtime, Overrun int64
}

// Plus returns the sum of two excesses.
func (e Excess) Plus(o Excess) Excess {
	return Excess{e.Overload + o.Overload, e.Lateness + o.Lateness, e.Overtime + o.Overtime, e.Overrun + o.Overrun}
}

// Minus returns the difference of two excesses.
func (e Excess) Minus(o Excess) Excess {
	return Excess{e.Overload - o.Overload, e.Lateness - o.Lateness, e.Overtime - o.Overtime, e.Overrun - o.Overrun}
}

// Cost returns what a route with customers costs, penalties aside.
func (v *Vehicle) Cost(route *Segment) int64 { return v.Fixed + v.Rate*route.Distance }

// Excess returns by how much a route with customers breaks the vehicle's limits.
func (v *Vehicle) Excess(route *Segment) Excess {
	return Excess{
		Overload: max(route.Load.Peak-v.Capacity, 0),
		Lateness: route.Time.Warp,
		Overtime: max(route.Time.Duration-v.MaxDuration, 0) + max(route.Work-v.MaxWork, 0),
		Overrun:  max(route.Distance-v.MaxDistance, 0),
	}
}

// Weights is the scaled cost of one step of each excess.
type Weights struct {
	Overload, Lateness, Overtime, Overrun int64
	// Strict forbids any excess in a changed route. The weights are then zero.
	Strict bool
}

// Penalty returns what an excess costs.
func (w *Weights) Penalty(e Excess) int64 {
	return w.Overload*e.Overload + w.Lateness*e.Lateness + w.Overtime*e.Overtime + w.Overrun*e.Overrun
}

// Penalties is the cost of one unit of each excess, all in the user's units.
type Penalties struct {
	Overload, Lateness, Overtime, Overrun float64
}

// NaturalPenalties prices a typical customer's worth of each excess at the
// cost of a typical leg.
func (p *Problem) NaturalPenalties() Penalties { return p.natural }

// Weights scales non-negative penalties. A positive one stays positive, and
// one so large that a score could overflow is lowered until none can.
func (p *Problem) Weights(user Penalties) Weights {
	weight := func(penalty, scale float64, bound int64) int64 {
		if penalty == 0 {
			return 0
		}
		most := (1 << 58) / max(bound, 1)
		return max(int64(math.Round(min(penalty*p.Scale.Cost/scale, float64(most)))), 1)
	}
	return Weights{
		Overload: weight(user.Overload, p.Scale.Load, p.bounds.Overload),
		Lateness: weight(user.Lateness, p.Scale.Time, p.bounds.Lateness),
		Overtime: weight(user.Overtime, p.Scale.Time, p.bounds.Overtime),
		Overrun:  weight(user.Overrun, p.Scale.Distance, p.bounds.Overrun),
	}
}

// Penalties is the inverse of Weights.
func (p *Problem) Penalties(w Weights) Penalties {
	return Penalties{
		Overload: float64(w.Overload) * p.Scale.Load / p.Scale.Cost,
		Lateness: float64(w.Lateness) * p.Scale.Time / p.Scale.Cost,
		Overtime: float64(w.Overtime) * p.Scale.Time / p.Scale.Cost,
		Overrun:  float64(w.Overrun) * p.Scale.Distance / p.Scale.Cost,
	}
}
