package memetic

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Feasible and infeasible search, the paper's Algorithm 2: a child descends
// under penalties that are low enough to let it cross infeasible plans. If it
// ends infeasible, it stays in the batch and descends again under higher ones.

// penalties adapts the weight of each rule, so that a set share of children keep it at their first descent.
type penalties struct {
	natural, now exact.Penalties
	// unavoidable is the excess of the started routes, which every region holds.
	unavoidable exact.Excess
}

func newPenalties(g *search.Grader) penalties {
	p := penalties{natural: g.NaturalPenalties(), now: g.NaturalPenalties()}
	for t := range g.Vehicles {
		_, excess := g.Judge(int32(t), g.Vehicles[t].Started)
		p.unavoidable = p.unavoidable.Plus(excess)
	}
	return p
}

func (p *penalties) adapt(excess exact.Excess) {
	const keeping, step, least, most = 0.4, 0.02, 0.001, 10_000
	for rule, amount := range excess {
		factor := 1 - step*(1-keeping)
		if amount > p.unavoidable[rule] {
			factor = 1 + step*keeping
		}
		p.now[rule] = min(max(p.now[rule]*factor, least*p.natural[rule]), most*p.natural[rule])
	}
}

// raised returns the penalties for a child that has ended infeasible so many times.
func (p *penalties) raised(retries int) tga.Penalties {
	const factor = 10
	weights := p.now
	for range retries {
		weights = weights.Times(factor)
	}
	return tga.PenaltiesOf(weights[:])
}

func (m *memetic) descent() tga.Descent {
	return tga.Descent{Operators: m.batch.Member(0).Standard() | tga.SwapStar, ManyMoves: true}
}

// grade takes the routes that a descent has made of a child.
func (b *breeder) grade(c *child, sol vrp.Solution) {
	var routes []search.Route
	for _, route := range sol.Routes {
		routes = append(routes, search.Route{Type: int32(route.Type), Visits: search.Convert[int32](route.Visits)})
	}
	c.plan, c.excess = b.Grade(routes, b.leftOut(&c.region, routes)), exact.Excess{}
	for i := 0; c.plan.Penalty > 0 && i < len(routes); i++ {
		_, excess := b.Judge(routes[i].Type, routes[i].Visits)
		c.excess = c.excess.Plus(excess)
	}
}

// conclude lets a child descend again, replace its region, or go.
func (m *memetic) conclude(c *child) {
	const mostRetries = 2
	if c.retries == 0 {
		m.penalties.adapt(c.excess)
	}
	bar, mended := c.region.Grade, c.plan.Grade
	bar.Cost, mended.Penalty = bar.Cost+c.threshold, m.Steep.Penalty(m.penalties.unavoidable)
	// Higher penalties seldom make a child cheaper, so one that is too dear already goes at once.
	if c.plan.Penalty > mended.Penalty && c.retries < mostRetries && mended.Beats(bar) {
		c.retries++
		return
	}
	c.retries = 0
	dominant := c.parents[0]
	dropsRequired := c.plan.Loss > c.region.Loss && !m.Instance.AllowUnserved
	if dropsRequired || !c.plan.Beats(bar) || !dominant.replace(&c.region, &c.plan) {
		return
	}
	if c.plan.Beats(c.region.Grade) {
		m.parents.reward(len(c.parents) - 1)
		m.repairs.reward(int(c.repair))
	}
	if dominant.Beats(m.Answer().Grade) {
		m.Offer(dominant.plan())
	}
}
