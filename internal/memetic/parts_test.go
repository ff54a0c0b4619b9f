package memetic

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// street has customer c at x = c, and so many vehicles.
func street(t *testing.T, customers, vehicles int) *search.Grader {
	t.Helper()
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 1+customers), Fleet: []vrp.VehicleType{{Count: vehicles}}}
	for i := range inst.Nodes {
		inst.Nodes[i].X = float64(i)
	}
	p, err := exact.New(inst)
	require.NoError(t, err)
	return search.NewGrader(p)
}

func routesOf(visits ...[]int32) (routes []search.Route) {
	for _, v := range visits {
		routes = append(routes, search.Route{Visits: v})
	}
	return routes
}

func memberOf(g *search.Grader, visits ...[]int32) *member {
	return newMember(g, g.Grade(routesOf(visits...), nil))
}

func TestTheBanditTriesEveryArmAndFavoursTheBest(t *testing.T) {
	b, rng := newBandit(4), search.NewRand(1)
	for range 3000 {
		if arm := b.pull(3); rng.Float64() < []float64{0.01, 0.1, 0.02}[arm] {
			b.reward(arm)
		}
	}
	require.Positive(t, slices.Min(b.pulls[:3]))
	require.Zero(t, b.pulls[3])
	require.Greater(t, b.pulls[1], 2000.0)
}

func TestAChildInheritsTheRouteThatRepeatsLeast(t *testing.T) {
	g := street(t, 6, 2)
	dominant, other := memberOf(g, []int32{1, 2, 3}, []int32{4, 5, 6}), memberOf(g, []int32{2, 1, 4}, []int32{6, 3, 5})
	b := &breeder{memetic: &memetic{State: &search.State{Grader: g}}, marked: make([]bool, g.Nodes)}
	var children [][]search.Route
	for seed := range uint64(20) {
		b.dominant, b.routes = dominant, []int32{0}
		children = append(children, b.inherit(&child{rng: search.NewRand(seed), parents: []*member{dominant, other}}))
		require.NotContains(t, b.marked, true)
	}
	either := [][]search.Route{routesOf([]int32{2, 1}), routesOf([]int32{2, 1, 4}, []int32{5, 6})}
	require.Subset(t, either, children)
	require.Subset(t, children, either)
}

func TestAChildReplacesOnlyWhatIsStillThere(t *testing.T) {
	g := street(t, 6, 3)
	m := newMember(g, g.Grade(routesOf([]int32{1, 2}, []int32{3}, []int32{4, 5}), []int32{6}))
	whole := m.plan()
	replace := func(unserved []int32, visits ...[]int32) bool {
		plan := g.Grade(routesOf(visits...), unserved)
		return m.replace(&whole, &plan)
	}
	require.False(t, replace([]int32{6}, []int32{1}, []int32{2}, []int32{3}, []int32{4, 5}), "the fleet is too small")
	require.True(t, replace([]int32{2, 6}, []int32{1}, []int32{3}, []int32{4, 5}))
	require.False(t, replace([]int32{6}, []int32{1, 2, 3}, []int32{4, 5}), "the first route has changed")
	require.True(t, replace(nil, []int32{1, 2}, []int32{3, 4, 5, 6}))
	require.False(t, replace([]int32{6}, []int32{2, 1}, []int32{3}, []int32{4, 5}))

	require.ElementsMatch(t, routesOf([]int32{1}, []int32{3, 4, 5, 6}), m.Routes)
	require.Equal(t, g.Grade(m.Routes, []int32{2}), m.Plan)
	require.Equal(t, []int{1}, m.spare)
}

func TestThePopulationLosesNearCopiesFirstAndTheBestLast(t *testing.T) {
	g := street(t, 8, 1)
	best, distant := memberOf(g, []int32{1, 2, 3, 4, 5, 6, 7, 8}), memberOf(g, []int32{2, 4, 1, 6, 8, 3, 5, 7})
	pop := population{size: 3, members: []*member{memberOf(g, []int32{8, 7, 6, 5, 4, 3, 1, 2}), distant, best}}
	pop.shrink(0.2)
	require.Len(t, pop.members, 3)
	pop.shrink(0.5)
	require.Equal(t, []*member{distant, best}, pop.members)
	pop.shrink(1.2)
	require.Equal(t, []*member{best}, pop.members)
}

func TestAWeightRisesOnlyWhileItsRuleIsBroken(t *testing.T) {
	p := newPenalties(street(t, 3, 1))
	p.unavoidable[1] = 5
	p.adapt(exact.Excess{1, 5})
	require.Greater(t, p.now[0], p.natural[0])
	require.Less(t, p.now[1], p.natural[1])
	require.InEpsilon(t, 100*p.now[1], p.raised(2).Weights()[1], 1e-9)
}

func TestChildrenOfAnInfeasibleParentDissolveItsBrokenRoute(t *testing.T) {
	inst := street(t, 6, 2).Instance
	inst.Fleet = append(inst.Fleet, vrp.VehicleType{Count: 1, MaxStops: 2, Started: &vrp.Started{Visits: []int{4}}})
	p, err := exact.New(inst)
	require.NoError(t, err)
	g, routes := search.NewGrader(p), append(routesOf([]int32{1, 2, 3}), search.Route{Type: 1, Visits: []int32{4, 5, 6}})
	b := &breeder{memetic: &memetic{State: &search.State{Grader: g}}}
	c, mended := &child{rng: search.NewRand(1), parents: []*member{newMember(g, g.Grade(routes, nil))}}, 0
	for range 20 {
		if centre, mending := b.pickCentre(c); mending {
			mended++
			require.Equal(t, []search.Route{routes[0], {Type: 1, Visits: []int32{4}}}, b.dissolve(slices.Clone(routes), centre))
		}
	}
	require.InDelta(t, 10, mended, 7)
}
