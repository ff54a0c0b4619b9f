package solve

import "github.com/tensorvrp/tensorvrp/tga"

// ruin is the step of every search. Trading tails is always tried, since it seldom applies.
var ruin = tga.Ruin{CrossTails: 1, SplitRoute: 0.03, ChangeVehicle: 0.1}

// blink is the chance that an insertion overlooks a position.
const blink = 0.01

// period is the number of iterations between looks at the clock and at the penalties.
const period = 64

// climate holds the rules of one round.
type climate struct {
	// temperature is in typical legs.
	temperature float64
	// cooling, if not zero, is the factor by which the temperature falls during the round.
	cooling float64
	// effort is the number of iterations for each customer.
	effort       int
	fixedWeights bool
	// keepRoutes forbids saving a vehicle at the price of a violation.
	keepRoutes bool
}

// task is a part of a chain, annealed by one worker for one round.
type task struct {
	part tga.Part
	climate
	seed uint64

	// These are updated to what the worker ends with.
	weights    weights
	iterations int

	// found collects the routes that it meets, unless it is nil.
	found *pool

	last, best plan
}

// annealPart is the inner loop: ruin, recreate, and accept or undo.
func (s *search) annealPart(d *tga.Draft, t *task, over func() bool) error {
	if err := d.LoadPart(t.part); err != nil {
		return err
	}
	d.Seed(t.seed)
	rng := newRand(t.seed)
	now := s.gradeOf(d)
	t.best.grade = now
	made := 0
	for made < t.iterations && !over() {
		if !t.fixedWeights {
			s.adapt(&t.weights, d)
		}
		if err := d.SetPenalties(t.weights.penalties()); err != nil {
			return err
		}
		temperature := s.leg * t.temperature / between(1, max(t.cooling, 1), float64(made)/float64(t.iterations))
		for range min(period, t.iterations-made) {
			made++
			vehicles := d.Vehicles()
			if err := d.Ruin(ruin); err != nil {
				return err
			}
			// Drawing the threshold first lets Recreate give up early.
			if !d.Recreate(blink, temperature*exponential(rng)) || t.keepRoutes && d.Vehicles() < vehicles && !d.Feasible() {
				d.Rollback()
				continue
			}
			if t.found != nil && d.Change() != 0 {
				d.Edited(t.found.collect)
			}
			d.Commit()
			if now = s.gradeOf(d); now.beats(t.best.grade) {
				t.best.grade = now
				d.Keep()
			}
		}
	}
	t.iterations, t.last, t.best.routes = made, plan{now, d.Solution().Routes}, d.Kept().Routes
	return nil
}

// adapt raises each weight while its limit is broken, and lets it sink back to steep while it holds.
func (s *search) adapt(w *weights, d *tga.Draft) {
	const rise, fall, ceiling = 1.014, 0.994, 1e12
	for kind, amount := range amounts(d.Excess()) {
		factor := fall
		if amount > 0 {
			factor = rise
		}
		w[kind] = min(max(w[kind]*factor, steep*s.natural[kind]), ceiling*s.natural[kind])
	}
}
