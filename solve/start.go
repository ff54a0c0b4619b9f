package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// steep is the multiple of the natural penalties at which limits are all but hard.
const steep = 100

// construct completes the warm start, or an empty solution, into the first best plan.
func (s *search) construct(ctx context.Context) error {
	d := s.drafts[0]
	if s.opts.Initial != nil {
		part, err := s.feasiblePart(ctx, s.opts.Initial.Routes)
		if err != nil {
			return err
		}
		if err := d.LoadPart(part); err != nil {
			return err
		}
	}
	d.Construct(ctx)
	var err error
	if len(d.Unserved(nil)) > 0 {
		_, err = s.complete(ctx, d.Part())
	} else {
		s.offer(s.planOf(d))
	}
	s.leg = s.typicalLeg(s.best.routes)
	return err
}

// complete serves a part's unserved customers, whatever that breaks, and offers the result.
func (s *search) complete(ctx context.Context, part tga.Part) (plan, error) {
	d := s.drafts[0]
	d.Seed(s.rng.Uint64())
	if err := s.serveAll(ctx, d, part); err != nil {
		return plan{}, err
	}
	p := s.planOf(d)
	s.offer(p)
	return p, nil
}

// serveAll loads a part and serves its unserved customers, whatever that breaks.
func (s *search) serveAll(ctx context.Context, d *tga.Draft, part tga.Part) error {
	if err := d.LoadPart(part); err != nil {
		return err
	}
	if err := d.SetPenalties(s.natural.times(steep).penalties()); err != nil {
		return err
	}
	d.Construct(ctx)
	return nil
}

// prepare turns the constructed plan into the one that annealing starts from.
func (s *search) prepare(ctx context.Context) (plan, error) {
	// The shares of the budget after which the fleet is left as it is.
	const fitted, shrunk = 0.7, 0.4
	start, err := s.descend(ctx, s.best)
	if err == nil {
		start, err = s.fit(ctx, start, fitted)
	}
	if err != nil || !start.feasible() || !s.vehiclesDominate(start) {
		return start, err
	}
	return s.shrinkFleet(ctx, start, shrunk)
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
