package solve

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/knob"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// squeeze is one worker's attempt to serve everyone with the vehicles given.
// It accepts a step if fewer customers are left out, or ones that have been
// left out less often: Christiaens and Vanden Berghe's absence counters.
type squeeze struct {
	part       tga.Part
	absences   []int
	seed       uint64
	iterations int
	leg        float64
}

var kFocus, kTrial, kTS = knob.F("FOCUS", 0.5), knob.F("TRIAL", 0), knob.F("TS", 1)
var kStep, kBase = knob.F("STEP", 0), knob.F("BASE", 50)

// squeezeIn looks for room for the unserved customers of a feasible part, until
// the given share of the budget is spent. It returns the part that leaves out fewest.
func (s *search) squeezeIn(ctx context.Context, part tga.Part, until float64) (tga.Part, error) {
	tries := make([]squeeze, s.threads)
	for i := range tries {
		tries[i] = squeeze{leg: s.leg, part: part, absences: make([]int, len(s.inst.Nodes))}
	}
	for len(part.Unserved) > 0 && s.done() < until && !s.spent(ctx) {
		iterations := min(s.threads*500, max(s.expectedIterations()/100, s.threads))
		for i := range tries {
			tries[i].seed, tries[i].iterations = s.rng.Uint64(), s.stint(iterations, i, len(tries))
		}
		err := s.inParallel(len(tries), func(d *tga.Draft, i int) error {
			return tries[i].run(d, func() bool { return s.late(ctx) })
		})
		if err != nil {
			return part, err
		}
		for _, try := range tries {
			s.iterations += try.iterations
			if len(try.part.Unserved) < len(part.Unserved) {
				part = try.part
			}
		}
		s.report()
	}
	if kDebug {
		println("squeeze", len(part.Routes), len(part.Unserved), s.iterations, int(s.done()*100))
	}
	return part, nil
}

func (q *squeeze) run(d *tga.Draft, over func() bool) error {
	if err := d.LoadPart(q.part); err != nil {
		return err
	}
	if err := d.SetPenalties(feasibleOnly); err != nil {
		return err
	}
	d.Seed(q.seed)
	rng := newRand(q.seed)
	absent, trial, made := d.Unserved(nil), []int(nil), 0
	for ; made < q.iterations && len(absent) > 0 && !over(); made++ {
		ruin := ruin
		if rng.Float64() < kFocus {
			ruin.Around = absent[rng.IntN(len(absent))]
		}
		if err := d.Ruin(ruin); err != nil {
			return err
		}
		d.Recreate(blink, unlimited)
		trial = d.Unserved(trial[:0])
		gain := q.weigh(absent) - q.weigh(trial)
		accept := len(trial) < len(absent) || gain > 0 || gain == 0 && len(trial) == len(absent) && d.Change() < -kTS*q.leg*log(1-rng.Float64())
		if kStep > 0 {
			accept = d.Change()/q.leg+kBase*float64(len(trial)-len(absent))-kStep*float64(gain) < -kTS*log(1-rng.Float64())
		}
		if kTrial > 0 {
			for _, customer := range trial {
				q.absences[customer]++
			}
		}
		if accept && d.Excess() == (vrp.Excess{}) {
			d.Commit()
			absent, trial = trial, absent
		} else {
			d.Rollback()
		}
		if kTrial == 0 {
			for _, customer := range absent {
				q.absences[customer]++
			}
		}
	}
	q.iterations, q.part = made, d.Part()
	return nil
}

func (q *squeeze) weigh(customers []int) (sum int) {
	for _, customer := range customers {
		sum += q.absences[customer]
	}
	return sum
}

// shrinkFleet takes away one route after another while vehicles cost more than
// driving them. Annealing alone seldom empties a route: nothing is gained until
// its last customer has gone.
func (s *search) shrinkFleet(ctx context.Context, p plan, until float64) (plan, error) {
	d := s.drafts[0]
	for p.feasible() && len(p.routes) > 1 && s.fixedCost(p.routes) > p.cost*knob.F("SHRINK", 0.5) {
		shortest := 0
		for i, route := range p.routes {
			if len(route.Visits) < len(p.routes[shortest].Visits) {
				shortest = i
			}
		}
		rest := slices.Delete(slices.Clone(p.routes), shortest, shortest+1)
		if !s.mayCarryAll(rest) {
			break
		}
		part, err := s.squeezeIn(ctx, tga.Part{Routes: rest, Unserved: p.routes[shortest].Visits}, until)
		if err != nil || len(part.Unserved) > 0 {
			return p, err
		}
		if err := d.LoadPart(part); err != nil {
			return p, err
		}
		p = s.planOf(d)
		s.offer(p)
	}
	return p, nil
}

func (s *search) fixedCost(routes []vrp.Route) (sum float64) {
	for _, route := range routes {
		sum += s.inst.Fleet[route.Type].FixedCost
	}
	return sum
}

// mayCarryAll reports whether the vehicles of the routes hold all deliveries, and all pickups.
func (s *search) mayCarryAll(routes []vrp.Route) bool {
	var capacity, deliveries, pickups float64
	for _, route := range routes {
		capacity += s.inst.Fleet[route.Type].Capacity
	}
	for _, node := range s.inst.Nodes {
		deliveries += node.Delivery
		pickups += node.Pickup
	}
	return max(deliveries, pickups) <= capacity*(1+1e-12)
}
