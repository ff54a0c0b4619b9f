package memetic

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// repair is a way to insert the customers that a child lacks.
type repair int

const (
	// feasibleFirst breaks a limit only for a customer who fits nowhere.
	feasibleFirst repair = iota
	penalised
	// allPrizes serves the optional customers together, and then drops those who do not pay.
	allPrizes
)

func (m *memetic) repairCount() int {
	if m.Optional {
		return int(allPrizes) + 1
	}
	return int(penalised) + 1
}

var feasibleOnly = tga.Penalties{FeasibleOnly: true}

// breed makes a child, and loads it into its member of the batch.
func (b *breeder) breed(ctx context.Context, c *child, ev *tga.Evaluator) error {
	centre, mending := b.pickCentre(c)
	b.pickRegion(c.parents[0], centre)
	inherited := search.Plan{Routes: b.inherit(c)}
	if mending {
		inherited.Routes = b.dissolve(inherited.Routes, centre)
	}
	part := tga.Part{
		Routes: inherited.Solution().Routes, Unserved: search.Convert[int](b.leftOut(&c.region, inherited.Routes)),
		Spare: inherited.Spare(b.dominant.spare),
	}
	for _, route := range c.region.Routes {
		part.Spare[route.Type]++
	}
	b.draft.Seed(c.rng.Uint64())
	penalties := b.penalties.raised(0)
	if err := errors.Join(b.draft.SetPenalties(penalties), b.draft.LoadPart(part)); err != nil {
		return err
	}
	// A child that has inherited nothing new is mutated instead.
	if !slices.ContainsFunc(inherited.Routes, func(r search.Route) bool { return !b.dominant.has(r) }) {
		ruin := tga.Ruin{Around: int(centre), Customers: 22, StringLength: 30, CrossTails: 0.2, SplitRoute: 0.2, ChangeVehicle: 0.2}
		if err := b.draft.Ruin(ruin); err != nil {
			return err
		}
	}
	if err := b.repair(ctx, c, penalties); err != nil {
		return err
	}
	return errors.Join(ev.SetPenalties(penalties), b.load(c, ev))
}

// dissolve takes all but the started customers out of the route that serves a customer.
// Some excesses, such as a missing skill, do not shrink until their last cause has left.
func (b *breeder) dissolve(routes []search.Route, customer int32) []search.Route {
	for i, route := range routes {
		if slices.Contains(route.Visits, customer) {
			routes[i].Visits = b.Vehicles[route.Type].Started
		}
	}
	return slices.DeleteFunc(routes, func(route search.Route) bool { return len(route.Visits) == 0 })
}

// load gives the draft's routes to an evaluator. That would take the vehicles
// of scarce types for spares, so it gets their routes too, with their customers tabu.
func (b *breeder) load(c *child, ev *tga.Evaluator) error {
	outside := b.Grade(b.scarceOutside(), nil)
	c.region.Add(outside)
	sol := b.draft.Solution()
	if len(c.tabu)+len(outside.Routes) == 0 {
		return ev.LoadPartial(sol)
	}
	// The mask is cheapest to change for customers in no route.
	err := errors.Join(ev.LoadPartial(vrp.Solution{}), ev.SetTabu(false, c.tabu...))
	c.tabu = c.tabu[:0]
	for _, route := range outside.Solution().Routes {
		sol.Routes, c.tabu = append(sol.Routes, route), append(c.tabu, route.Visits...)
	}
	return errors.Join(err, ev.SetTabu(true, c.tabu...), ev.LoadPartial(sol))
}

// repair inserts the draft's unserved customers.
func (b *breeder) repair(ctx context.Context, c *child, penalties tga.Penalties) error {
	const blink = 0.01
	d, crowded := b.draft, c.region.Loss > 0 && b.Instance.AllowUnserved
	if c.repair != penalised || crowded {
		if err := d.SetPenalties(feasibleOnly); err != nil {
			return err
		}
		if c.repair == allPrizes {
			d.Construct(ctx)
		} else {
			d.Recreate(blink, math.Inf(1))
		}
	}
	missing := slices.DeleteFunc(d.Unserved(nil), func(customer int) bool { return !b.Required(int32(customer)) })
	err := d.SetPenalties(penalties)
	switch {
	case err != nil:
	case !crowded && (len(missing) > 0 || c.repair == penalised):
		d.Recreate(blink, math.Inf(1))
	case len(missing) > 0 && c.repair == penalised:
		// Where not all fit, the descent may yet make room for one more.
		_, err = d.Insert(missing[c.rng.IntN(len(missing))])
	}
	return err
}
