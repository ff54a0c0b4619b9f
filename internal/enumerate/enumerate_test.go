package enumerate

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/awkward"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// everySolution visits each way to put the customers from next on into the routes, new ones or none.
func everySolution(inst *vrp.Instance, routes []vrp.Route, next int, visit func(vrp.Solution)) {
	if next == len(inst.Nodes) {
		visit(vrp.Solution{Routes: routes})
		return
	}
	if inst.AllowUnserved || !inst.Nodes[next].Required() {
		everySolution(inst, routes, next+1, visit)
	}
	used := make([]int, len(inst.Fleet))
	for r, route := range routes {
		used[route.Type]++
		for at := range len(route.Visits) + 1 {
			routes[r].Visits = slices.Insert(slices.Clone(route.Visits), at, next)
			everySolution(inst, routes, next+1, visit)
		}
		routes[r] = route
	}
	for t, v := range inst.Fleet {
		if v.Count == 0 || used[t] < v.Count {
			everySolution(inst, append(slices.Clone(routes), vrp.Route{Type: t, Visits: []int{next}}), next+1, visit)
		}
	}
}

// standing is how the plain checker ranks a solution.
type standing struct {
	feasible, keepsStarted bool
	missed                 [2]int // priority and number of required customers
	cost                   float64
}

func standingOf(t *testing.T, inst *vrp.Instance, sol vrp.Solution) standing {
	t.Helper()
	report, err := vrp.Check(inst, sol)
	require.NoError(t, err)
	s := standing{feasible: report.Feasible(), keepsStarted: true, cost: report.Cost}
	for _, violation := range report.Violations {
		require.NotContains(t, []vrp.Rule{vrp.RuleFleet, vrp.RuleUnserved}, violation.Rule)
		s.keepsStarted = s.keepsStarted && violation.Rule != vrp.RuleStarted
	}
	unserved, err := sol.Unserved(inst)
	require.NoError(t, err)
	for _, customer := range unserved {
		if node := inst.Nodes[customer]; node.Required() {
			s.missed = [2]int{s.missed[0] + node.Priority, s.missed[1] + 1}
		}
	}
	return s
}

func (s standing) beats(other standing) bool {
	if s.missed != other.missed {
		return slices.Compare(s.missed[:], other.missed[:]) < 0
	}
	return s.cost < other.cost
}

func violationOf(p *exact.Problem, sol vrp.Solution) (sum int64) {
	weights := p.Weights(p.NaturalPenalties())
	for _, route := range sol.Routes {
		var visits []int32
		for _, customer := range route.Visits {
			visits = append(visits, int32(customer))
		}
		_, excess := p.Judge(int32(route.Type), visits)
		sum += weights.Penalty(excess)
	}
	return sum
}

func TestSolveMatchesPlainEnumeration(t *testing.T) {
	seeds, most := 400, 4
	if cltest.InCI() {
		seeds, most = 1500, 5
	}
	var feasible, infeasible, leavingOut int
	for seed := range seeds {
		inst := awkward.Tiny(uint64(seed), 1+seed%most+seed%100/99)
		p, err := exact.New(inst)
		require.NoError(t, err)
		sol, ok := Solve(t.Context(), p)
		require.True(t, ok)
		got, violation := standingOf(t, inst, sol), violationOf(p, sol)
		require.True(t, got.keepsStarted, "seed %d", seed)

		var want standing
		everySolution(inst, nil, inst.FirstCustomer(), func(other vrp.Solution) {
			s := standingOf(t, inst, other)
			if s.feasible && (!want.feasible || s.beats(want)) {
				want = s
			}
			if s.keepsStarted && violation > 0 {
				require.LessOrEqual(t, violation, violationOf(p, other), "seed %d", seed)
			}
		})
		require.Equal(t, want.feasible, got.feasible, "seed %d", seed)
		if !want.feasible {
			infeasible++
			continue
		}
		feasible, leavingOut = feasible+1, leavingOut+min(got.missed[1], 1)
		require.Equal(t, want.missed, got.missed, "seed %d", seed)
		require.InDelta(t, want.cost, got.cost, 1e-6*(1+want.cost), "seed %d", seed)
	}
	require.Greater(t, min(feasible/10, infeasible, leavingOut), seeds/50, "the instances lack variety")
}

func plain(tb testing.TB, customers, types int, started ...int) *exact.Problem {
	tb.Helper()
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 1+customers)}
	for i := range inst.Nodes {
		inst.Nodes[i].X = float64(i)
	}
	for t := range types {
		inst.Fleet = append(inst.Fleet, vrp.VehicleType{Count: 1, FixedCost: float64(types - t)})
	}
	if len(started) > 0 {
		inst.Fleet[0].Started = &vrp.Started{Visits: started}
	}
	p, err := exact.New(inst)
	require.NoError(tb, err)
	return p
}

func TestOnlyFreeCustomersCountTowardsTheSize(t *testing.T) {
	_, ok := Solve(t.Context(), plain(t, 12, 1))
	require.False(t, ok)

	p := plain(t, 12, 1, 1, 2, 3, 4, 5, 6, 7)
	sol, ok := Solve(t.Context(), p)
	require.True(t, ok)
	require.Equal(t, standing{feasible: true, keepsStarted: true, cost: 25}, standingOf(t, p.Instance, sol))
}

func TestSevenCustomersAreSolvedWithAnyFleet(t *testing.T) {
	p := plain(t, 7, 100)
	sol, ok := Solve(t.Context(), p)
	require.True(t, ok)
	require.Equal(t, standing{feasible: true, keepsStarted: true, cost: 15}, standingOf(t, p.Instance, sol))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, ok = Solve(ctx, p)
	require.False(t, ok)
}

func BenchmarkSolve(b *testing.B) {
	for _, size := range [][2]int{{7, 1}, {7, 100}, {8, 1}, {8, 9}, {9, 1}} {
		b.Run(fmt.Sprintf("%d customers, %d types", size[0], size[1]), func(b *testing.B) {
			p := plain(b, size[0], size[1])
			for b.Loop() {
				Solve(b.Context(), p)
			}
		})
	}
}
