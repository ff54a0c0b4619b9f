package tga_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestAppliedMovesMakeTheOraclesRoutes(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		rng := seeded(1)
		tr := newTrial(t, f, inGo, rng, 24)
		require.NoError(t, tr.ev.SetPenalties(tga.Penalties{Overload: 1, Lateness: 1, Overtime: 1, Overrun: 1}))
		tr.penalties = tr.ev.Penalties()
		for _, op := range slices.Repeat(allOperators(tr.ev).Members(), 4) {
			move, err := tr.ev.Best(op)
			require.NoError(t, err)
			if !move.Exists() {
				continue
			}
			changed, before := tr.move(op, move.From, move.To), tr.ev.Status()
			require.False(t, tr.barred(move.Customers()...))
			require.NoError(t, tr.ev.Apply(move))
			after := tr.ev.Routes()
			for r, route := range tr.routes {
				if visits, ok := changed[r]; ok {
					route.Visits = visits
				}
				require.True(t, slices.Equal(route.Visits, after[r].Visits), "%v: route %d", op, r)
			}
			require.True(t, tr.near(before.Cost+move.Cost, tr.ev.Status().Cost))
			tr.routes = after
		}
		report, err := vrp.Check(tr.inst, tr.ev.Solution())
		require.NoError(t, err)
		require.InEpsilon(t, report.Cost, tr.ev.Status().Cost, 1e-12)
		require.Equal(t, report.Feasible(), tr.ev.Status().Feasible())
	})
}
