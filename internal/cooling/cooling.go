// Package cooling is the default solver: it decides what the engine of package
// anneal works on, and how hot.
//
// It first settles the fleet: enough room for everyone, no dear vehicle too many,
// and the right types. It then cools, in epochs that each cut the plan into new
// parts, and ends by recombining short routes or polishing long ones.
package cooling

import (
	"context"
	"math"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/construct"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/recombine"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// Config is what a run works with.
type Config struct {
	Engine  *anneal.Engine
	Builder *construct.Builder
	// DescentNeighbors is the θ of its descents.
	DescentNeighbors int
}

// run is the state of one call of Run.
type run struct {
	*search.State
	Config
	descender
	// unavoidable is the penalty of started routes that break a limit already.
	unavoidable int64
	leg         float64         // the cost of a typical leg, the unit of temperature
	pool        *recombine.Pool // of the routes met so far, if they are to be recombined
}

// Run improves a plan until the budget is spent, and offers what it finds. The error is a device's.
func Run(ctx context.Context, s *search.State, config Config, start search.Plan) error {
	r := &run{State: s, Config: config}
	for kind := range s.Vehicles {
		_, excess := s.Judge(int32(kind), s.Vehicles[kind].Started)
		r.unavoidable += s.Steep.Penalty(excess)
	}
	if r.hasLongRoutes(start) {
		start = r.polish(ctx, start, 0.2)
	}
	start = r.exchangeTails(ctx, r.descend(ctx, start))
	r.leg = s.TypicalLeg(start)
	start, fleet, err := r.settleFleet(ctx, start)
	if err != nil {
		return err
	}
	rules := regime{fleet: fleet, effort: coolingEffort}
	if start.Penalty > r.unavoidable {
		// Nothing fits, so look for the least excess.
		rules.soft = r.brokenBy(start).Times(exact.Steep)
	}
	return r.improve(ctx, start, rules)
}

// Temperatures, in typical legs, and the iterations for each customer in an epoch of cooling.
const (
	coldest, frozen = 0.05, 0.01
	coolingEffort   = 40
)

// improve cools a plan, and then recombines routes if they suit, or else anneals in the cold.
func (r *run) improve(ctx context.Context, start search.Plan, rules regime) error {
	const leastEffortToRecombine, overloadedShare = 1000, 0.08
	if rules.soft == (exact.Penalties{}) && r.capacityMayBeSoft() {
		rules.overloaded = overloadedShare
	}
	hot, cold, share := r.firstTemperature(start), coldest, 0.94
	chains, long := r.newChains(start, mostParts), r.hasLongRoutes(start)
	if long {
		share -= float64(0.09 * min(start.RouteLength()/1000, 1))
	}
	if r.effort(1) >= leastEffortToRecombine && recombine.Suits(r.Grader, start) {
		// With windows, savings leave short routes that the first stretch may join into long ones.
		warm := search.Between(hot, cold, 0.08)
		if err := r.cool(ctx, chains, rules, hot, warm, r.Ahead(0.04)); err != nil {
			return err
		}
		if hot = warm; recombine.Suits(r.Grader, r.quench(ctx, chains.best(), rules)) {
			r.pool, cold, share = &recombine.Pool{}, 0.12, 0.5
			if rules.overloaded > 0 && !r.Windows {
				// Soft capacity finds much of what dives would.
				cold, share = 0.06, 0.85
			}
		}
	}
	if err := r.coolRepeatedly(ctx, chains, rules, hot, cold, r.Ahead(share)); err != nil {
		return err
	}
	if long {
		r.polish(ctx, chains.best(), 0.05)
		r.polish(ctx, r.Answer(), 0.05)
	} else if r.MaxDistance {
		r.polish(ctx, r.Answer(), 0.005)
	}
	return r.finish(ctx, r.descend(ctx, r.Answer()), rules)
}

// finish spends what is left of the budget on the best plan.
func (r *run) finish(ctx context.Context, best search.Plan, rules regime) error {
	if r.pool != nil {
		recombine.Run(ctx, r.State, recombine.Config{Engine: r.Engine, Pool: r.pool, Fleet: rules.fleet, Leg: r.leg})
		return nil
	}
	if len(rules.fleet) > 1 {
		best = r.remix(ctx, best, r.Ahead(0.3))
	}
	rules.overloaded = 0
	return r.cool(ctx, r.newChains(best, mostParts), rules, coldest, frozen, 1)
}

// firstTemperature is higher for longer routes, which need more heat to change their
// course, and lower for a brief search, which cannot rebuild what much heat would melt.
func (r *run) firstTemperature(start search.Plan) float64 {
	const effortPerDegree, mostStopsToMelt = 60, 200
	hottest := 3 * math.Sqrt(min(max(start.RouteLength()/16, 1), 8))
	if start.RouteLength() > mostStopsToMelt && r.hasLongRoutes(start) {
		hottest = 0.5
	}
	return min(max(r.effort(1)/effortPerDegree, 0.1), hottest)
}

// effort returns the iterations that each customer can expect until a share of the budget is spent.
func (r *run) effort(until float64) float64 {
	return float64(r.Expected()) * (until - r.Done()) / float64(r.Customers())
}

// coolRepeatedly is cool, but reheats the chains several times if the budget is
// ample. Beyond some slowness, the best of several coolings is as good as one
// slow one, and the first of them is there much sooner. That slowness grows with
// the instance, since the best of several gains less the more regions they must all get right.
func (r *run) coolRepeatedly(ctx context.Context, chains *chains, rules regime, hot, cold, until float64) error {
	const ampleEffortPerCustomer, leastAmpleEffort, mostCoolings = 25, 5000, 8
	ample := float64(max(ampleEffortPerCustomer*r.Customers(), leastAmpleEffort))
	var cooled []search.Route
	for left := min(max(int(r.effort(until)/ample)/len(chains.members), 1), mostCoolings); left > 0; left-- {
		if err := r.cool(ctx, chains, rules, hot, cold, until-float64((until-r.Done())*float64(left-1)/float64(left))); err != nil {
			return err
		}
		for _, c := range chains.members {
			if r.pool != nil && c.best.Feasible() {
				cooled = append(cooled, c.best.Routes...)
			}
		}
	}
	if r.pool != nil {
		// The pool forgets its oldest routes, which those of the first coolings may be by now.
		r.pool.Collect(r.Grader, append(cooled, r.Best.Routes...))
	}
	return nil
}

// cool takes chains from one temperature down to another, until a share of the budget is spent.
func (r *run) cool(ctx context.Context, chains *chains, rules regime, hot, cold, until float64) error {
	// A descent takes longer on longer routes, and is to be a small part of the work.
	interval := max(0.1, 400*(1+chains.members[0].plan.RouteLength()/30)*float64(r.Customers())/float64(max(r.Expected(), 1)))
	from, overloaded := r.Done(), rules.overloaded
	for quenched := from; !r.Reached(ctx, until); {
		share := (r.Done() - from) / (until - from)
		if rules.temperature = search.Between(hot, cold, share); overloaded > 0 {
			// Ever fewer routes are overloaded, so that the plan freezes feasible.
			rules.overloaded, rules.weightStep = max(overloaded*min((1-share)*1.3, 1), fewOverloaded), 0.25
		}
		if r.Optional && hot > coldest {
			// A route is far easier to give up than to open, so begin with too many.
			const firstPremium, premiumShare = 1.5, 0.5
			rules.premium = firstPremium * max(1-share/premiumShare, 0)
		}
		if err := r.epoch(ctx, chains, rules); err != nil {
			return err
		}
		// A warm chain is far dearer than the local optimum below it. Without
		// this the best plan, which a cancelled search returns, would lag.
		if r.Done() > quenched+interval {
			quenched = r.Done()
			r.quench(ctx, chains.members[0].best, rules)
		}
	}
	if overloaded > 0 && cold < hot/2 {
		return r.harden(ctx, chains, rules)
	}
	return nil
}
