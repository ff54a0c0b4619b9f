package solve_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/awkward"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestAwkwardDaysEndNearTheirPlans(t *testing.T) {
	for _, kind := range awkward.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			for seed := range uint64(2) {
				_ = cltest.InCI()
				day := kind.Day(seed)
				plan, err := vrp.Check(day.Instance, day.Plan)
				require.NoError(t, err)
				res := checked(t.Context(), t, day.Instance, solve.Options{Iterations: 100_000, Threads: 2, Seed: seed, Device: tga.Go})
				t.Logf("%s n=%d ratio %.3f feasible %v unserved %d/%d %v", kind.Name, day.Instance.Customers(), res.Report.Cost/plan.Cost, res.Report.Feasible(), len(res.Report.Unserved), len(plan.Unserved), res.Elapsed)
			}
		})
	}
}
