package memetic

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func planOfVisits(cost float64, visits ...[]int) plan {
	p := plan{grade: grade{cost: cost}}
	for _, v := range visits {
		p.routes = append(p.routes, vrp.Route{Visits: v})
	}
	return p
}

func TestBanditTriesEveryArmAndFavoursTheBest(t *testing.T) {
	b := newBandit(4)
	for range 300 {
		b.reward([]float64{0.001, 0, 0.004, 0.001}[b.pull()])
	}
	require.Positive(t, slices.Min(b.pulls))
	require.Greater(t, b.pulls[2], 200.0)
}

func TestAChildInheritsTheRoutesThatRepeatLeast(t *testing.T) {
	x := arix{share: 0.5}
	child := x.inherit([]member{
		{plan: planOfVisits(0, []int{1, 2, 3}, []int{4, 5, 6})},
		{plan: planOfVisits(0, []int{1, 2, 4}, []int{6, 3, 5})},
	}, []int{2}, 7)
	require.Equal(t, planOfVisits(0, []int{1, 2, 3}, []int{6, 5}).routes, child)
}

func TestTheDominantShareFollowsTheChildren(t *testing.T) {
	x, rng := newARIX(), newRand(1)
	parent := planOfVisits(10, []int{1, 2})
	x.learn(rng, parent, parent)
	require.InDelta(t, 0.891, x.share, 1e-9)
	x.learn(rng, parent, planOfVisits(9, []int{1}, []int{2}))
	require.InDelta(t, 0.891*1.015, x.share, 0.891*0.005)
}

func TestPopulationDropsClonesAndThenNearCopies(t *testing.T) {
	const nodes = 9
	pop := population{size: 2}
	pop.add(planOfVisits(100, []int{1, 2, 3, 4, 5, 6, 7, 8}), nodes)
	pop.add(planOfVisits(100, []int{8, 7, 6, 5, 4, 3, 2, 1}), nodes)
	require.Len(t, pop.members, 1)

	pop.add(planOfVisits(109, []int{1, 2, 3, 4, 5, 6, 8, 7}), nodes)
	pop.add(planOfVisits(110, []int{2, 4, 6, 8, 1, 3, 5, 7}), nodes)
	require.Len(t, pop.members, 2)
	require.Equal(t, []grade{{cost: 100}, {cost: 110}}, []grade{pop.members[0].grade, pop.members[1].grade})
}
