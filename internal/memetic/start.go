package memetic

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// populate descends from the best plan, and from others made by randomised cheapest insertion.
func (m *memetic) populate(ctx context.Context) error {
	weights := m.NaturalPenalties().Times(exact.Steep)
	steep, given := tga.PenaltiesOf(weights[:]), m.Answer()
	for pop := &m.population; len(pop.members) < pop.size && !m.Late(ctx); {
		starts := make([]search.Plan, min(pop.size-len(pop.members), len(m.children)))
		err := m.forEachChild(func(b *breeder, i int) (err error) {
			var start search.Plan
			if i < len(starts) {
				if start = given; i+len(pop.members) > 0 {
					start, err = b.construct(ctx, m.children[i].rng, steep)
				}
				starts[i] = start
			}
			ev := m.batch.Member(i)
			return errors.Join(err, ev.SetPenalties(steep), ev.LoadPartial(start.Solution()))
		})
		if err != nil {
			return err
		}
		_, err = m.batch.Descend(ctx, m.descent())
		for i, plan := range starts {
			if descended := m.PlanOf(m.batch.Member(i).Solution()); descended.Beats(plan.Grade) {
				plan = descended
			}
			m.Offer(plan)
			pop.members = append(pop.members, newMember(m.Grader, plan))
		}
		if m.Report(); err != nil {
			return err
		}
	}
	m.leg = m.TypicalLeg(m.Answer())
	return nil
}

// construct inserts all customers in a random order. It breaks limits only for those who must be served and fit nowhere.
func (b *breeder) construct(ctx context.Context, rng *rand.Rand, steep tga.Penalties) (search.Plan, error) {
	d := b.draft
	d.Seed(rng.Uint64())
	err := errors.Join(d.SetPenalties(feasibleOnly), d.Load(vrp.Solution{}))
	if waiting := d.Unserved(nil); err == nil && len(waiting) > 0 {
		// One customer placed at random keeps Construct from using savings, which have no randomness.
		_, err = d.Insert(waiting[rng.IntN(len(waiting))])
	}
	if d.Construct(ctx); err == nil && !b.Instance.AllowUnserved {
		err = d.SetPenalties(steep)
		d.Construct(ctx)
	}
	return b.PlanOf(d.Solution()), err
}
