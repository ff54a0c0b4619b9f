package tga

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/draft"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Draft is a solution on the host that is cheap to edit and to restore: the
// inner loop of ruin and recreate, whose steps take microseconds and so are too
// small for a device. It prices routes in the same integers as its [Evaluator].
//
// Each customer of a draft is either in a route or unserved. [Draft.Ruin] and
// [Draft.Remove] leave customers unserved, [Draft.Recreate] and [Draft.Insert]
// put them back, and [Draft.Commit] or [Draft.Rollback] ends the step. No edit
// uses more vehicles than there are, or moves a started customer.
//
// A draft is not safe for concurrent use; give each goroutine a [Draft.Fork].
// It keeps no slice that it is given, and never touches one that it returns.
// It holds no device memory, needs no Close, and outlives its evaluator.
// Get one from [Evaluator.NewDraft]: the zero value has no customers, and accepts none.
type Draft struct {
	model *model
	p     *exact.Problem
	inner *draft.Draft
	// seen marks customers while a part is checked.
	seen []bool
}

// Part is a share of a solution. Parts with no customer or vehicle in common
// can be improved side by side and joined again.
type Part struct {
	Routes []vrp.Route
	// Unserved lists the customers that still need a route. Those who are neither
	// here nor in Routes are no concern of this part.
	Unserved []int
	// Spare counts, by type, the vehicles that may be used besides those of
	// Routes. Nil means none.
	Spare []int
}

// NewDraft returns a draft in which every customer is unserved, but for those
// of started routes, and which allows only feasible routes. It first lists each customer's neighbours. If
// ctx ends before that is done, the draft works without them, but slowly.
func (ev *Evaluator) NewDraft(ctx context.Context) (*Draft, error) {
	if err := ev.open(); err != nil {
		return nil, err
	}
	if ctx == nil {
		return nil, fmt.Errorf("%w: the context is nil", ErrInvalidArgument)
	}
	d := newDraft(ev.batch.model, draft.NewTables(ctx, ev.batch.model.problem, ev.batch.model.options.Threads))
	return d, d.Load(vrp.Solution{})
}

func newDraft(m *model, tables *draft.Tables) *Draft {
	return &Draft{model: m, p: m.problem, inner: draft.New(tables, 0), seen: make([]bool, m.problem.Nodes)}
}

// orEmpty stands in for a draft that NewDraft did not make.
func (d *Draft) orEmpty() *Draft {
	if d == nil || d.inner == nil {
		return emptyDraft()
	}
	return d
}

func emptyDraft() *Draft {
	depot := &vrp.Instance{Nodes: make([]vrp.Node, 1), Fleet: []vrp.VehicleType{{Capacity: 1}}}
	m, _ := newModel(depot, Options{Threads: 1}) // both are valid
	return newDraft(m, draft.NewTables(context.Background(), m.problem, 1))
}

// Fork returns another draft of the same instance, which shares the lists of
// neighbours. It has no customers until it is loaded.
func (d *Draft) Fork() *Draft {
	d = d.orEmpty()
	return newDraft(d.model, d.inner.Tables)
}

// Seed restarts the random choices. The same seed, load and calls give the same
// routes on every machine.
func (d *Draft) Seed(seed uint64) { d.orEmpty().inner.Seed(seed) }

// SetPenalties sets what each excess adds to the price of an insertion and to
// [Draft.Change]. With FeasibleOnly, a draft that breaks no limit stays so through
// Ruin, Recreate, Insert and Construct. A started route that breaks one already
// may still take the customers who add nothing to that.
func (d *Draft) SetPenalties(penalties Penalties) error {
	d = d.orEmpty()
	weights, err := penalties.weights(d.p)
	if err == nil {
		d.inner.SetWeights(weights)
	}
	return err
}

// Load replaces the draft by a solution, which may be infeasible and may leave
// customers unserved, as [Evaluator.LoadPartial] does. After an error, which wraps [vrp.ErrInvalidSolution], the
// draft is as it was.
func (d *Draft) Load(sol vrp.Solution) error {
	d = d.orEmpty()
	unserved, err := sol.Unserved(d.p.Instance)
	if err != nil {
		return err
	}
	vehicles := make([]int, len(d.p.Vehicles))
	if err := d.countVehicles(sol.Routes, vehicles); err != nil {
		return err
	}
	if err := d.model.checkStarted(sol.Routes); err != nil {
		return err
	}
	for kind := range vehicles {
		vehicles[kind] = d.p.Vehicles[kind].Count
	}
	d.inner.Load(sol.Routes, unserved, vehicles)
	return nil
}

// LoadPart is [Draft.Load] for a part of a solution. Its time depends on the
// size of the part alone.
func (d *Draft) LoadPart(part Part) error {
	d = d.orEmpty()
	if err := d.checkCustomers(part); err != nil {
		return err
	}
	vehicles := make([]int, len(d.p.Vehicles))
	if part.Spare != nil && len(part.Spare) != len(vehicles) {
		return fmt.Errorf("%w: Spare counts %d vehicle types, but the fleet has %d",
			vrp.ErrInvalidSolution, len(part.Spare), len(vehicles))
	}
	if err := d.countVehicles(part.Routes, vehicles); err != nil {
		return err
	}
	if err := cmp.Or(d.model.checkStarted(part.Routes), d.model.checkStartedUnserved(part.Unserved)); err != nil {
		return err
	}
	for kind, spare := range part.Spare {
		left := d.p.Vehicles[kind].Count - vehicles[kind]
		if limited := d.p.Instance.Fleet[kind].Count; spare < 0 || limited > 0 && spare > limited-vehicles[kind] {
			return fmt.Errorf("%w: vehicle type %d cannot have %d to spare", vrp.ErrInvalidSolution, kind, spare)
		}
		vehicles[kind] += min(spare, left)
	}
	d.inner.Load(part.Routes, part.Unserved, vehicles)
	return nil
}

// Part returns the draft as it stands, in the form that [Draft.LoadPart] takes.
func (d *Draft) Part() Part {
	d = d.orEmpty()
	return Part{Routes: d.inner.Solution().Routes, Unserved: d.Unserved(nil), Spare: slices.Clone(d.inner.Spare())}
}

func (d *Draft) countVehicles(routes []vrp.Route, used []int) error {
	for i, route := range routes {
		if route.Type < 0 || route.Type >= len(used) {
			return fmt.Errorf("%w: route %d has vehicle type %d, but the fleet has %d types",
				vrp.ErrInvalidSolution, i+1, route.Type, len(used))
		}
		if len(route.Visits) == 0 {
			continue
		}
		if used[route.Type]++; used[route.Type] > d.p.Vehicles[route.Type].Count {
			return fmt.Errorf("%w: more routes use vehicle type %d than its %d vehicles",
				vrp.ErrInvalidSolution, route.Type, d.p.Vehicles[route.Type].Count)
		}
	}
	return nil
}

func (d *Draft) checkCustomers(part Part) error {
	var marked []int
	defer func() {
		for _, customer := range marked {
			d.seen[customer] = false
		}
	}()
	mark := func(customers []int) error {
		for _, customer := range customers {
			if err := d.checkCustomer(customer); err != nil {
				return fmt.Errorf("%w: %w", vrp.ErrInvalidSolution, err)
			}
			if d.seen[customer] {
				return fmt.Errorf("%w: customer %d appears twice", vrp.ErrInvalidSolution, customer)
			}
			d.seen[customer], marked = true, append(marked, customer)
		}
		return nil
	}
	for _, route := range part.Routes {
		if err := mark(route.Visits); err != nil {
			return err
		}
	}
	return mark(part.Unserved)
}

func (d *Draft) checkCustomer(customer int) error {
	if customer < int(d.p.First) || customer >= int(d.p.Nodes) {
		return fmt.Errorf("%w: %d is not among the customers, %d to %d", ErrInvalidArgument, customer, d.p.First, d.p.Nodes-1)
	}
	return nil
}

// Solution returns the routes as they stand, without empty ones.
func (d *Draft) Solution() vrp.Solution { return d.orEmpty().inner.Solution() }

// Unserved appends the unserved customers to list.
func (d *Draft) Unserved(list []int) []int {
	d = d.orEmpty()
	for _, customer := range d.inner.Unserved() {
		list = append(list, int(customer))
	}
	return list
}

// Cost returns the cost of the routes and the prizes of the unserved, without penalties.
func (d *Draft) Cost() float64 {
	d = d.orEmpty()
	return float64(float64(d.inner.Cost) / d.p.Scale.Cost)
}

// Vehicles returns the number of routes.
func (d *Draft) Vehicles() int { return d.orEmpty().inner.Routes }

// Excess returns by how much the routes break their limits.
func (d *Draft) Excess() vrp.Excess {
	d = d.orEmpty()
	return d.model.excess(d.inner.Excess)
}

// Feasible reports whether the draft serves all its customers who must be, and breaks no limit.
func (d *Draft) Feasible() bool {
	d = d.orEmpty()
	missing := slices.ContainsFunc(d.inner.Unserved(), func(customer int32) bool { return !mayLeaveOut(d.p, customer) })
	return d.inner.Excess == exact.Excess{} && !missing
}

// Change returns by how much cost plus penalties has risen since the last commit or load.
func (d *Draft) Change() float64 {
	d = d.orEmpty()
	return float64(float64(d.inner.Change()) / d.p.Scale.Cost)
}

// Edited calls visit with each route that has been edited since the last commit
// and breaks no limit, and with its cost. The route's Visits are only lent for
// the call: clone them to keep them.
func (d *Draft) Edited(visit func(route vrp.Route, cost float64)) {
	d = d.orEmpty()
	if visit != nil {
		d.inner.Edited(func(route vrp.Route, cost int64) { visit(route, float64(cost)/d.p.Scale.Cost) })
	}
}

// Commit makes the edits since the last commit permanent.
func (d *Draft) Commit() { d.orEmpty().inner.Commit() }

// Rollback undoes the edits since the last commit or load.
func (d *Draft) Rollback() { d.orEmpty().inner.Rollback() }

// Keep commits, and remembers the routes for [Draft.Kept]. It copies only those
// that have changed since it was last called, so it suits a search's best so far.
func (d *Draft) Keep() { d.orEmpty().inner.Keep() }

// Kept returns the routes as they were at the last Keep or load.
func (d *Draft) Kept() vrp.Solution { return d.orEmpty().inner.Kept() }

// scaledLimit turns a bound on Change into integers.
func (d *Draft) scaledLimit(limit float64) int64 {
	const most = 1 << 60
	if math.IsInf(limit, 1) {
		return draft.Unlimited
	}
	if scaled := limit * d.p.Scale.Cost; scaled > -most { // not NaN either
		return int64(math.Floor(min(scaled, most)))
	}
	return -most
}
