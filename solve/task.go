package solve

import (
	"github.com/tensorvrp/tensorvrp/internal/knob"
	"github.com/tensorvrp/tensorvrp/tga"
)

var (
	ruin           = tga.Ruin{Customers: int(knob.F("C", 10)), StringLength: int(knob.F("L", 10)), CrossTails: knob.F("CROSS", 1), SplitRoute: knob.F("NEW", 0.03), ChangeVehicle: knob.F("VEH", 0.1)}
	blink          = knob.F("BLINK", 0.01)
	kRate, kTarget = knob.F("RATE", 0.02), knob.F("TARGET", 0.3)
	floors         = weights{knob.F("FL", 100), knob.F("FT", 100), knob.F("FT", 100), knob.F("FT", 100)}
)

// period is the number of iterations between looks at the clock and at the penalties.
const period = 64

// climate holds the rules of one round.
type climate struct {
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
		temperature := t.temperature / between(1, max(t.cooling, 1), float64(made)/float64(t.iterations))
		for range min(period, t.iterations-made) {
			made++
			vehicles := d.Vehicles()
			if err := d.Ruin(ruin); err != nil {
				return err
			}
			// Drawing the threshold first lets Recreate give up early.
			if !d.Recreate(blink, -temperature*log(1-rng.Float64())) || t.keepRoutes && d.Vehicles() < vehicles && !d.Feasible() {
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

// adapt nudges each weight so that its limit is broken a set share of the time.
func (s *search) adapt(w *weights, d *tga.Draft) {
	const ceiling = 1e12
	for kind, amount := range amounts(d.Excess()) {
		factor := 1 - float64(kRate*kTarget)
		if amount > 0 {
			factor = 1 + float64(kRate*(1-kTarget))
		}
		w[kind] = min(max(w[kind]*factor, s.natural[kind]*floors[kind]), s.natural[kind]*ceiling)
	}
}
