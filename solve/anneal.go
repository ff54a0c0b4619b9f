package solve

import (
	"context"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// chain is one course of annealing.
type chain struct {
	plan
	weights weights
	// best is the best plan of its last round.
	best plan
	// lost counts the rounds since it was last feasible.
	lost int
}

// anneal improves a plan until the budget is spent.
func (s *search) anneal(ctx context.Context, start plan) error {
	effort := float64(s.expectedIterations()) * (1 - s.done()) / float64(s.customers)
	if s.worthRecombining(start, effort) {
		s.pool = &pool{}
	}
	keepRoutes := start.feasible() && s.vehiclesDominate(start)
	if keepRoutes && len(s.fleet) == 1 {
		// A vehicle that heat brings back would be hard to save again.
		s.fleet = []int{max(len(start.routes), len(s.best.routes))}
	}
	chains := slices.Repeat([]chain{{plan: start, weights: s.natural.times(steep)}}, s.fewestChains(start))
	// Temperatures are in typical legs. Long routes need more heat to change
	// their course, and a brief search cannot rebuild what much heat would melt.
	length := float64(s.customers) / float64(len(start.routes))
	rules := climate{temperature: min(max(effort/60, 0.1), 3*math.Sqrt(max(length/16, 1))), effort: 20, keepRoutes: keepRoutes}
	return s.course(ctx, chains, rules)
}

// course cools the chains and descends. It then recombines routes if there is a pool, or else anneals in the cold.
func (s *search) course(ctx context.Context, chains []chain, rules climate) error {
	cold, share := 0.05, 0.97
	if s.pool != nil {
		// With windows, savings leave short routes that the first stretch may join into long ones.
		const handover = 0.12
		warm := between(rules.temperature, handover, 0.1)
		if err := s.cool(ctx, chains, rules, warm, s.ahead(0.05)); err != nil {
			return err
		}
		if rules.temperature = warm; s.hasShortRoutes(chains[0].plan) {
			cold, share = handover, 0.47
		} else {
			s.pool = nil
		}
	}
	if err := s.coolRepeatedly(ctx, chains, rules, cold, s.ahead(share)); err != nil {
		return err
	}
	polished, err := s.descend(ctx, s.best)
	if err != nil {
		return err
	}
	if s.pool != nil && polished.feasible() {
		return s.recombine(ctx, chains[0].weights, rules.keepRoutes)
	}
	rules.temperature = cold / 2
	return s.cool(ctx, slices.Repeat([]chain{{plan: polished, weights: chains[0].weights}}, len(chains)), rules, cold/10, 1)
}

// coolRepeatedly is cool, but reheats the chains several times if the budget is
// ample. Beyond some slowness, the best of several coolings is as good as one
// slow one, and the first of them is there much sooner.
func (s *search) coolRepeatedly(ctx context.Context, chains []chain, rules climate, cold, until float64) error {
	const ampleEffort, mostCoolings = 3000, 8
	effort := float64(s.expectedIterations()) * (until - s.done()) / float64(s.customers*len(chains))
	var cooled []vrp.Route
	for left := min(max(int(effort/ampleEffort), 1), mostCoolings); left > 0; left-- {
		if err := s.cool(ctx, chains, rules, cold, until-float64((until-s.done())*float64(left-1)/float64(left))); err != nil {
			return err
		}
		for i := range chains {
			if s.pool != nil && chains[i].best.feasible() {
				cooled = append(cooled, chains[i].best.routes...)
			}
		}
	}
	// The pool forgets its oldest routes, which those of the first coolings may be by now.
	for _, route := range cooled {
		if err := s.drafts[0].LoadPart(tga.Part{Routes: []vrp.Route{route}}); err != nil {
			return err
		}
		s.pool.collect(route, s.drafts[0].Cost())
	}
	return nil
}

// cool takes chains from the temperature of the rules down to cold, until the given share of the budget is spent.
func (s *search) cool(ctx context.Context, chains []chain, rules climate, cold, until float64) error {
	hot, from := rules.temperature, s.done()
	for now := from; now < until && !s.spent(ctx); now = s.done() {
		rules.temperature = between(hot, cold, (now-from)/(until-from))
		if err := s.round(ctx, chains, rules); err != nil {
			return err
		}
		for i := range chains {
			s.rescue(&chains[i])
		}
		if err := s.quench(ctx, chains); err != nil {
			return err
		}
		s.report()
	}
	return nil
}

// rescue restarts a chain from the best plan if it has long been infeasible:
// with a tight fleet it may never find its way back.
func (s *search) rescue(c *chain) {
	const patience = 20
	if c.lost++; c.best.feasible() || !s.best.feasible() {
		c.lost = 0
	}
	if c.lost > patience {
		c.plan, c.lost = s.best, 0
	}
}
