package tga

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// Ruin says how [Draft.Ruin] takes a solution apart. The zero value is
// Christiaens and Vanden Berghe's adjacent string removal.
type Ruin struct {
	// Around is the customer near whom routes are cut. Zero picks one at random.
	Around int
	// Customers is about how many are removed on average. Zero means 10.
	Customers int
	// StringLength is the most that one route loses. Zero means 10.
	StringLength int

	// The rest are chances, from 0 to 1, of a change at the cuts that no sequence
	// of cheap insertions would make. At most one is made.

	// CrossTails reconnects two routes crosswise, as 2-opt* does, if both then
	// break no limit.
	CrossTails float64
	// SplitRoute hands the tail of a route to a spare vehicle.
	SplitRoute float64
	// ChangeVehicle gives a route a vehicle of another type.
	ChangeVehicle float64
}

// Ruin removes strings of consecutive customers from routes that pass near one
// place. Routes edited since the last commit are left alone.
func (d *Draft) Ruin(r Ruin) error {
	d = d.orEmpty()
	if r.Around != 0 {
		if err := d.checkCustomer(r.Around); err != nil {
			return err
		}
	}
	isChance := func(p float64) bool { return p >= 0 && p <= 1 }
	if r.Customers < 0 || r.StringLength < 0 || !isChance(r.CrossTails) || !isChance(r.SplitRoute) || !isChance(r.ChangeVehicle) {
		return fmt.Errorf("%w: sizes may not be negative and chances must be from 0 to 1, in %+v", ErrInvalidArgument, r)
	}
	const usual = 10
	inner := d.inner
	inner.RemoveStrings(int32(r.Around), min(cmp.Or(r.Customers, usual), int(d.p.Nodes)+usual), cmp.Or(r.StringLength, usual))
	// Each of these forgets the cuts if it succeeds.
	if inner.Chance(r.ChangeVehicle) {
		inner.ChangeVehicle()
	}
	if inner.Chance(r.SplitRoute) {
		inner.SplitRoute()
	}
	if inner.Chance(r.CrossTails) {
		inner.CrossTails()
	}
	return nil
}

// Remove takes a customer out of its route, unless it is a started one. Where a
// detour is quicker than the direct leg, that can make the route break a limit.
func (d *Draft) Remove(customer int) error {
	d = d.orEmpty()
	if err := d.checkCustomer(customer); err != nil {
		return err
	}
	if !d.inner.Routed(int32(customer)) {
		return fmt.Errorf("%w: customer %d is in no route of the draft", ErrInvalidArgument, customer)
	}
	if err := d.model.refuseStarted(int32(customer)); err != nil {
		return err
	}
	d.inner.Remove(int32(customer))
	return nil
}

// Insert puts an unserved customer at the cheapest of all positions, a new
// route included, whatever its prize. It reports false if no position is allowed.
func (d *Draft) Insert(customer int) (bool, error) {
	d = d.orEmpty()
	if err := d.checkCustomer(customer); err != nil {
		return false, err
	}
	if !slices.Contains(d.inner.Unserved(), int32(customer)) {
		return false, fmt.Errorf("%w: customer %d is not unserved in the draft", ErrInvalidArgument, customer)
	}
	return d.inner.Insert(int32(customer)), nil
}

// Recreate inserts the unserved customers one by one, each at the cheapest
// position near it, in an order drawn from a few: at random, by demand, by
// distance from the depot, by window. It overlooks each position with the
// chance blink. An edited route then changes to a spare vehicle with the same
// depots and shift if that is cheaper.
//
// An optional customer is inserted only for less than its prize.
//
// It reports whether all required customers are served with a [Draft.Change] of
// at most limit, and gives up as soon as that is out of reach. With a limit of
// +Inf it carries on past a customer that fits nowhere. If the instance allows
// unserved customers, as many may stay so as at the last commit. With
// FeasibleOnly it reports false if an excess has grown since then.
func (d *Draft) Recreate(blink, limit float64) bool {
	d = d.orEmpty()
	return d.inner.Recreate(blink, d.scaledLimit(limit))
}

// Construct serves the unserved customers and commits. Where one vehicle type is
// left, and has no route yet, it starts from Clarke and Wright's savings; the
// rest is by insertion. With FeasibleOnly, those that fit nowhere stay unserved.
// So, always, do optional customers that break a limit or do not pay, and those
// that the instance lets it leave out and no vehicle can serve. If ctx ends, it
// finishes at once with poorer routes.
func (d *Draft) Construct(ctx context.Context) {
	d.orEmpty().inner.Construct(cmp.Or(ctx, context.Background()))
}
