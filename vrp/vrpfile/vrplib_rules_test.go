package vrpfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func withPrizes(tb testing.TB) string {
	tb.Helper()
	return edited(tb, smallVRPLIB, "VRPTW", "PCVRPTW", "EOF", "PRIZE_SECTION\n1 0\n2 7.5\n3 0")
}

func withAllowed(tb testing.TB) string {
	tb.Helper()
	return edited(tb, smallVRPLIB, "VRPTW", "SDVRPTW", "VEHICLES : 2", "VEHICLES : 3", "EOF", allowedSection+"\n1 3\n2 2 3\n3 3")
}

func TestPrizeSection(t *testing.T) {
	f := mustRead(t, withPrizes(t))
	assert.InDelta(t, 7.5, f.Instance.Nodes[1].Prize, 0)
	assert.True(t, f.Instance.Nodes[2].Required())
	assert.Contains(t, f.Notes[0], "must be served")
	assert.Equal(t, f.Instance, rewritten(t, f, VRPLIB))
	for _, cost := range []string{"103", "10.3"} { // as published, and as we write it
		plan, err := f.ReadSolution(strings.NewReader("Route #1: 2\nCost " + cost))
		require.NoError(t, err)
		assert.InDelta(t, 2*1.4+7.5, plan.Cost, 1e-9)
	}
	assertRefusals(t, withPrizes(t), readInstance, []refusal{
		{"2 7.5", "2 -1", 24, "prize is -1"},
		{"1 0\n2 7.5", "1 1\n2 7.5", 23, "a depot cannot have a prize"},
		{"PRIZE_SECTION", "SERVICE_TIME_SECTION", 2, "needs a PRIZE_SECTION"},
	})
}

func TestAllowedClientsSection(t *testing.T) {
	f := mustRead(t, withAllowed(t))
	assert.Equal(t, vrp.Round3, f.Instance.Rounding)
	assert.Equal(t, []vrp.VehicleType{{Count: 2, Capacity: 10}, {Count: 1, Capacity: 10}}, f.Instance.Fleet)
	assert.Equal(t, &vrp.Needs{VehicleTypes: []int{1}}, f.Instance.Nodes[1].Needs)
	assert.Nil(t, f.Instance.Nodes[2].Needs)
	assert.Equal(t, "Route #1:\nRoute #2: 1 2\nCost 10.02\n", written(t, f, routes(route(1, 1, 2)), Sol))
	assertRefusals(t, withAllowed(t), readInstance, []refusal{
		{"2 2 3", "2 2 4", 24, "there is no node 4"},
		{"2 2 3", "1 2 3", 24, "vehicle 1 was already given"},
		{"2 2 3", "2 3", 22, "listed in " + allowedSection},
		{"2 2 3\n", "", 22, "has 2 rows"},
	})
}

func FuzzVRPLIBRules(f *testing.F) { fuzzInstances(f, withPrizes(f), withAllowed(f)) }
