package cooling

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// fits reports whether a plan serves everyone, and breaks only what its started routes must.
func (r *run) fits(p search.Plan) bool { return p.Loss == 0 && p.Penalty <= r.unavoidable }

// fit looks for a plan that serves everyone with a fleet, until a share of the
// budget is spent. It returns the one that comes nearest and breaks no limit.
// No one way suits all rules, so four take turns, each time for twice as long: by
// absences or by penalties, and with an eye to distance or so hot that only room counts.
func (r *run) fit(ctx context.Context, p search.Plan, fleet []int, until float64) (_ search.Plan, err error) {
	ways := [...]regime{{fleet: fleet, temperature: 1}, {fleet: fleet, temperature: 300, scatter: true}}
	absent := [...]*chains{r.newChains(p, wholePlans), r.newChains(p, wholePlans)}
	// What is packed with no eye to distance is a poor start for another attempt.
	start := p
	// reached holds how near each way came on its last turn.
	var reached [4]search.Grade
	for turn := 0; err == nil && !r.fits(p) && !r.Reached(ctx, until); turn++ {
		way, epochs := turn/2%2, 4<<(turn/4)
		if way == 1 && reached[turn%2].Beats(reached[turn%4]) {
			epochs /= 8
		}
		var found search.Plan
		switch {
		case r.Instance.AllowUnserved && turn%4 > 0:
			continue
		case turn%2 == 0:
			found, err = r.fitByAbsences(ctx, start, absent[way], ways[way], epochs, until)
		default:
			found, err = r.fitByPenalties(ctx, start, ways[way], epochs, until)
		}
		if reached[turn%4] = (search.Grade{Penalty: found.Penalty, Loss: found.Loss}); r.fits(found) {
			return found, err
		}
		if found.Penalty > r.unavoidable {
			continue
		}
		if p = bestOf(p, found); way == 0 {
			start = found
		}
	}
	return p, err
}

// fitEffort is the iterations for each customer in an epoch of fitting.
const fitEffort = 4

// fitByAbsences keeps every limit, and raises the price of those who do not fit until others make way.
func (r *run) fitByAbsences(ctx context.Context, p search.Plan, chains *chains, rules regime, epochs int, until float64) (search.Plan, error) {
	// Rising prices stir the routes as heat does. A longer attempt is calmer, and cools.
	heat := rules.temperature
	rules.effort, rules.fitting, rules.growth = fitEffort, true, 0.2*heat/float64(epochs)
	for i := 0; i < epochs && !r.fits(p) && !r.Reached(ctx, until); i++ {
		rules.temperature = heat * search.Between(2, 0.2, float64(i)/float64(epochs))
		if err := r.epoch(ctx, chains, rules); err != nil {
			return p, err
		}
		if best := chains.best(); best.Beats(p.Grade) {
			p = best
		}
	}
	return p, nil
}

// fitByPenalties serves everyone, and anneals the excess away under weights that
// grow from mild to steep. A longer attempt starts milder: the tightest fleets fit
// only routes that are short as well.
func (r *run) fitByPenalties(ctx context.Context, p search.Plan, rules regime, epochs int, until float64) (search.Plan, error) {
	complete := r.Builder.Complete(ctx, p, rules.fleet)
	if complete.Penalty > r.unavoidable && r.MaxDistance {
		complete = r.polish(ctx, complete, 0.02)
	}
	chains := r.newChains(complete, wholePlans)
	mildest, steepest := min(max(4/float64(epochs), 0.03), 1), float64(exact.Steep)
	if rules.scatter {
		mildest, steepest = exact.Steep/5, 2*exact.Steep
	}
	broken := r.brokenBy(complete)
	rules.effort, rules.fitting = fitEffort, true
	for i := 0; i <= epochs && !r.fits(chains.best()) && !r.Reached(ctx, until); i++ {
		rules.soft = broken.Times(rules.temperature * search.Between(mildest, steepest, float64(i)/float64(epochs)))
		if err := r.epoch(ctx, chains, rules); err != nil {
			return p, err
		}
	}
	return chains.best(), nil
}

// brokenBy returns the natural penalties of the rules that a plan breaks.
func (r *run) brokenBy(p search.Plan) (penalties exact.Penalties) {
	for _, route := range p.Routes {
		_, excess := r.Judge(route.Type, route.Visits)
		for rule := range excess {
			if excess[rule] > 0 {
				penalties[rule] = r.NaturalPenalties()[rule]
			}
		}
	}
	return penalties
}
