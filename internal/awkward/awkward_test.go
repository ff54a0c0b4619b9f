package awkward

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestEveryPlanIsFeasible(t *testing.T) {
	for _, kind := range Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			for seed := range uint64(12) {
				day := kind.Day(seed)
				report, err := vrp.Check(day.Instance, day.Plan)
				require.NoError(t, err)
				require.Empty(t, report.Violations, "seed %d", seed)
			}
			first := kind.Day(1)
			require.Equal(t, first, kind.Day(1))
			require.NotEqual(t, first.Plan, kind.Day(2).Plan)
		})
	}
}

func TestPlantedToursHaveOnlyTheShortestLegs(t *testing.T) {
	for want, day := range map[float64]Day{100 * 36: LongRoute(1, 6), 10 * 41: SparseRoads(1, 40)} {
		report, err := vrp.Check(day.Instance, day.Plan)
		require.NoError(t, err)
		require.InDelta(t, want, report.Cost, 1e-9)
	}
}

func TestTinyInstancesReachEveryRule(t *testing.T) {
	broken := map[vrp.Rule]bool{}
	for seed := range uint64(300) {
		inst := Tiny(seed, 5)
		first := inst.FirstCustomer()
		report, err := vrp.Check(inst, vrp.Solution{Routes: []vrp.Route{{Visits: []int{first, first + 1, first + 2}}, {Visits: []int{first + 3}}}})
		require.NoError(t, err)
		for _, violation := range report.Violations {
			broken[violation.Rule] = true
		}
	}
	for _, rule := range []vrp.Rule{
		vrp.RuleCapacity, vrp.RuleWindow, vrp.RuleDuration, vrp.RuleDistance, vrp.RuleRoad, vrp.RuleFleet,
		vrp.RuleUnserved, vrp.RuleStops, vrp.RuleSkill, vrp.RulePin, vrp.RuleStarted,
	} {
		require.Contains(t, broken, rule)
	}
}
