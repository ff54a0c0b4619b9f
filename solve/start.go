package solve

import (
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/knob"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// steep is the multiple of the natural penalties at which limits are all but hard.
const steep = 100

// construct completes the warm start, or an empty solution, into the first best
// plan. It also returns the part of that plan that breaks no limit.
func (s *search) construct(ctx context.Context) (tga.Part, error) {
	d := s.drafts[0]
	if s.opts.Initial != nil {
		if err := s.loadInitial(d); err != nil {
			return tga.Part{}, err
		}
	}
	d.Construct(ctx)
	part := d.Part()
	p, err := s.complete(ctx, part)
	s.leg = s.typicalLeg(p.routes)
	return part, err
}

// loadInitial loads what is feasible of the warm start: routes beyond the fleet
// are dissolved, and those that break a limit are thinned out.
func (s *search) loadInitial(d *tga.Draft) error {
	spare := slices.Clone(s.fleet)
	var kept []vrp.Route
	for i, route := range s.opts.Initial.Routes {
		if len(route.Visits) == 0 || spare[route.Type] == 0 {
			continue
		}
		if s.initial.Routes[i].Excess != (vrp.Excess{}) {
			var err error
			if route, err = thinOut(d, route); err != nil {
				return err
			}
		}
		spare[route.Type]--
		kept = append(kept, route)
	}
	return d.Load(vrp.Solution{Routes: kept})
}

// thinOut drops customers from the end of a route until it is feasible.
func thinOut(d *tga.Draft, route vrp.Route) (vrp.Route, error) {
	err := d.LoadPart(tga.Part{Routes: []vrp.Route{route}})
	for err == nil && d.Excess() != (vrp.Excess{}) {
		last := len(route.Visits) - 1
		err, route.Visits = d.Remove(route.Visits[last]), route.Visits[:last]
	}
	return route, err
}

// complete serves a part's unserved customers, whatever that breaks, and offers the result.
func (s *search) complete(ctx context.Context, part tga.Part) (plan, error) {
	d := s.drafts[0]
	if err := d.LoadPart(part); err != nil {
		return plan{}, err
	}
	if err := d.SetPenalties(s.natural.times(steep).penalties()); err != nil {
		return plan{}, err
	}
	d.Construct(ctx)
	p := s.planOf(d)
	s.offer(p)
	return p, nil
}

// prepare turns the constructed part into the plan that annealing starts from.
func (s *search) prepare(ctx context.Context, part tga.Part) (plan, error) {
	// The shares of the budget after which the fleet is left as it is.
	var fitted, shrunk = knob.F("FIT", 0.6), knob.F("SHARE", 0.4)
	start := s.best
	if len(part.Unserved) > 0 {
		part, err := s.squeezeIn(ctx, part, fitted)
		if err != nil {
			return plan{}, err
		}
		if start, err = s.complete(ctx, part); err != nil {
			return plan{}, err
		}
	}
	start, err := s.descend(ctx, start)
	if err != nil {
		return plan{}, err
	}
	return s.shrinkFleet(ctx, start, shrunk)
}

// descend takes a plan down to a local optimum of the evaluator, and offers the result.
func (s *search) descend(ctx context.Context, p plan) (plan, error) {
	if s.late(ctx) || knob.F("EVAL", 1) == 0 {
		return p, nil
	}
	penalties := feasibleOnly
	if !p.feasible() {
		penalties = s.natural.times(steep).penalties()
	}
	if err := s.ev.SetPenalties(penalties); err != nil {
		return p, err
	}
	if err := s.ev.Load(p.solution()); err != nil {
		return p, err
	}
	operators := s.ev.Standard()
	if knob.F("STAR", 1) > 0 && s.customers <= 30*len(p.routes) {
		operators |= tga.SwapStar
	}
	_, failure := s.ev.Descend(ctx, tga.Descent{Operators: operators, ManyMoves: true})
	p, err := s.graded(s.drafts[0], s.ev.Solution())
	if err != nil {
		return p, err
	}
	s.offer(p)
	return p, unlessEnded(ctx, failure)
}

// typicalLeg returns the mean cost of a leg between customers, which sets the scale of temperatures.
func (s *search) typicalLeg(routes []vrp.Route) float64 {
	var inner, outer float64
	for _, route := range routes {
		v, at := &s.inst.Fleet[route.Type], s.inst.Fleet[route.Type].Depot
		for i, customer := range route.Visits {
			if leg := float64(s.inst.Distance(at, customer) * v.Rate()); leg < unlimited && i > 0 {
				inner += leg
			} else if leg < unlimited {
				outer += leg
			}
			at = customer
		}
	}
	switch {
	case inner > 0:
		return inner / float64(s.customers-len(routes))
	case outer > 0:
		return outer / float64(s.customers)
	}
	return 1
}
