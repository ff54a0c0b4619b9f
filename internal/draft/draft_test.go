package draft

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Package tga compares drafts with the checker. These tests hold them to the judge.

func load(tb testing.TB, inst *vrp.Instance, sol vrp.Solution) *Draft {
	tb.Helper()
	p, err := exact.New(inst)
	require.NoError(tb, err)
	unserved, err := sol.Unserved(inst)
	require.NoError(tb, err)
	var vehicles []int
	for _, v := range p.Vehicles {
		vehicles = append(vehicles, v.Count)
	}
	d := New(NewTables(tb.Context(), p, 1), 1)
	d.Load(sol.Routes, unserved, vehicles)
	return d
}

func requireJudged(t *testing.T, d *Draft) {
	t.Helper()
	want := Totals{Cost: d.prizes(d.unserved)}
	for index := range int32(len(d.routes)) {
		r := &d.routes[index]
		cost, excess := d.p.Judge(r.kind, r.visits)
		want = Totals{want.Cost + cost, want.Excess.Plus(excess), want.Routes + min(len(r.visits), 1)}
		for i, customer := range r.visits {
			require.Equal(t, position{index, int32(i)}, d.stops[customer].position)
		}
	}
	require.Equal(t, want, d.Totals)
	require.False(t, slices.ContainsFunc(d.unserved, d.Routed))
	require.GreaterOrEqual(t, slices.Min(d.spare), 0)
}

// cheapest asks the judge about every position.
func cheapest(d *Draft, customer int32) int64 {
	least := int64(Unlimited)
	try := func(kind int32, old []int32, index int) {
		oldCost, oldExcess := d.p.Judge(kind, old)
		cost, excess := d.p.Judge(kind, slices.Concat(old[:index], []int32{customer}, old[index:]))
		if d.allows(kind, excess) && (!d.weights.Strict || d.p.MayServe(kind, customer)) {
			least = min(least, cost-oldCost+d.weights.Penalty(excess.Minus(oldExcess))-d.p.Prizes[customer])
		}
	}
	for _, r := range d.routes {
		for i := len(d.p.Vehicles[r.kind].Started); len(r.visits) > 0 && i <= len(r.visits); i++ {
			try(r.kind, r.visits, i)
		}
	}
	for kind, spare := range d.spare {
		if spare > 0 {
			try(int32(kind), nil, 0)
		}
	}
	return least
}

func TestTheFilterLosesNoInsertionAndTotalsAreTheJudges(t *testing.T) {
	for _, f := range vrptest.Families {
		for seed := range uint64(10) {
			rng := rand.New(rand.NewPCG(seed, 1))
			inst := f.Instance(rng, 20)
			d := load(t, inst, vrptest.RandomSolution(rng, inst, 6))
			if seed%2 == 0 {
				d.SetWeights(d.p.Weights(d.p.NaturalPenalties().Times(float64(seed) / 4)))
			}
			for step := range 20 {
				d.RemoveStrings(0, 5, 5)
				_ = [...]func() bool{d.CrossTails, d.SplitRoute, d.ChangeVehicle}[step%3]()
				for _, customer := range slices.Clone(d.unserved) {
					want, before := cheapest(d, customer), d.Change()
					require.Equal(t, want != Unlimited, d.Insert(customer), f.Name)
					require.True(t, want == Unlimited || want == d.Change()-before, f.Name)
				}
				if requireJudged(t, d); step%2 == 0 {
					d.Commit()
				}
				d.Rollback()
				requireJudged(t, d)
			}
		}
	}
}

func TestSavingsJoinDenseGroups(t *testing.T) {
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 1), Fleet: []vrp.VehicleType{{Capacity: 1}}}
	for i := range 600 {
		inst.Nodes = append(inst.Nodes, vrp.Node{X: 100 + float64(i%7)/1000, Y: 5*float64(i/150) + float64(i%11)/1000})
	}
	d := load(t, inst, vrp.Solution{})
	d.Construct(t.Context())
	require.Equal(t, 1, d.Routes)
	require.Less(t, float64(d.Cost)/d.p.Scale.Cost, 1.03*217)
}

func TestConstructLeavesOutWhatIsHopelessOrDoesNotPay(t *testing.T) {
	inst := &vrp.Instance{AllowUnserved: true, Fleet: []vrp.VehicleType{
		{Capacity: 3, Count: 2},
		{Capacity: 2, Count: 1, Started: &vrp.Started{Visits: []int{1}}},
	}, Nodes: []vrp.Node{
		{},
		{X: -10, Delivery: 1, Window: &vrp.Window{Latest: 5}}, // started, and late
		{X: -11, Delivery: 1, Needs: &vrp.Needs{VehicleTypes: []int{1}}},
		{X: 1, Delivery: 4},                                              // too large
		{Y: 50, Delivery: 1, Prize: 60}, {Y: 50, Delivery: 1, Prize: 60}, // they pay only together
		{Y: -50, Delivery: 1, Prize: 60},
	}}
	for _, strict := range []bool{true, false} {
		d := load(t, inst, vrp.Solution{})
		if !strict {
			d.SetWeights(d.p.Weights(d.p.NaturalPenalties().Times(exact.Steep)))
		}
		d.Construct(t.Context())
		requireJudged(t, d)
		require.ElementsMatch(t, []int32{3, 6}, d.unserved)
		require.Equal(t, vrp.Route{Type: 1, Visits: []int{1, 2}}, d.Solution().Routes[0])
	}
}

func TestConstructServesHigherPrioritiesFirst(t *testing.T) {
	inst := &vrp.Instance{AllowUnserved: true, Fleet: []vrp.VehicleType{{Capacity: 2, Count: 1}}, Nodes: []vrp.Node{
		{}, {X: 1, Delivery: 1}, {X: 1, Delivery: 1}, {X: 90, Delivery: 2, Priority: 5},
	}}
	d := load(t, inst, vrp.Solution{})
	d.Construct(t.Context())
	require.ElementsMatch(t, []int32{1, 2}, d.unserved)
}
