package vrpfile

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const rulesJSON = `{"load_names": ["kg", "m3"], "depots": [{"x": 0, "y": 0}],
"customers": [
  {"id": "a", "x": 1, "y": 0, "delivery": [2, 0.5], "skills": ["cold", 7]},
  {"id": "b", "x": 2, "y": 0, "delivery": 0, "pickup": [0, 1], "prize": 9, "vehicle_types": ["van"]},
  {"id": "c", "x": 3, "y": 0, "prize": 0, "priority": 3}],
"fleet": [
  {"id": "lorry", "count": 1, "capacity": [5, null], "skills": ["cold", 7], "duration_cost": 2,
   "started": ["c", "a"]},
  {"id": "van", "max_stops": 4, "distance_cost": 0, "travel_cost": 3}]}`

func rewritten(t *testing.T, f *File, format Format) *vrp.Instance {
	t.Helper()
	var out strings.Builder
	require.NoError(t, f.WriteInstance(&out, format))
	return mustRead(t, out.String()).Instance
}

func TestJSONRules(t *testing.T) {
	f, skills, endless := mustRead(t, rulesJSON), []string{"cold", "7"}, []float64{math.Inf(1)}
	assert.Equal(t, &vrp.Instance{
		LoadNames: []string{"kg", "m3"},
		Nodes: []vrp.Node{
			{},
			{ID: "a", X: 1, Delivery: 2, Needs: &vrp.Needs{Deliveries: []float64{0.5}, Skills: skills}},
			{ID: "b", X: 2, Prize: 9, Needs: &vrp.Needs{Pickups: []float64{1}, VehicleTypes: []int{1}}},
			{ID: "c", X: 3, Optional: true, Priority: 3},
		},
		Fleet: []vrp.VehicleType{
			{
				ID: "lorry", Count: 1, Capacity: 5, DistanceCost: 1, DurationCost: 2,
				Equipment: &vrp.Equipment{Capacities: endless, Skills: skills}, Started: &vrp.Started{Visits: []int{3, 1}},
			},
			{ID: "van", Capacity: endless[0], MaxStops: 4, TravelCost: 3, Equipment: &vrp.Equipment{Capacities: endless}},
		},
	}, f.Instance)

	f.Instance.AllowUnserved = true
	assert.Equal(t, f.Instance, rewritten(t, f, JSON))

	sol := routes(route(0, 3, 1))
	assert.Equal(t, "Route #1 (type 0): 3 1\n# unserved 2: not worth its prize\nCost 27\n", written(t, f, sol, Sol))
	for _, format := range []Format{Sol, JSON} {
		plan, err := f.ReadSolution(strings.NewReader(written(t, f, sol, format)))
		require.NoError(t, err)
		assert.Equal(t, Plan{Solution: sol, Cost: 27}, plan)
	}
}

func TestJSONRuleRefusals(t *testing.T) {
	assertRefusals(t, rulesJSON, readInstance, []refusal{
		{`[0, 1]`, `[0, 1, 2]`, 4, "pickup has length 3, but delivery in line 3 has length 2"},
		{`[5, null]`, `5`, 7, "capacity has length 1"},
		{`[2, 0.5]`, `[1, 2, 3, 4, 5, 6, 7, 8, 9]`, 3, "more than 8"},
		{`[2, 0.5]`, `[2, null]`, 3, "delivery has an item that is null"},
		{`[2, 0.5]`, `[2, -1]`, 3, "delivery is -1, below 0 (m3)"},
		{`[2, 0.5]`, `[]`, 3, "one for each load"},
		{`"prize": 9`, `"prize": -9`, 4, "prize is -9"},
		{`["van"]`, `["bus"]`, 4, `"bus", but there is no such vehicle type`},
		{`["van"]`, `"van"`, 4, "must be a list"},
		{`"delivery": 0, "pickup": [0, 1], "prize": 9`, `"skills": ["hot"]`, 4, `the skill "hot", which no vehicle has`},
		{`["c", "a"]`, `["c", "z"]`, 8, `"z", but there is no such customer`},
		{`"count": 1`, `"count": 2`, 7, "count must be 1"},
		{`"max_stops": 4`, `"count": 1, "started": ["a"]`, 9, `"a" is also in the started route of vehicle type "lorry"`},
		{`"max_stops": 4`, `"max_stops": 0`, 9, "max_stops is 0"},
		{`"travel_cost": 3`, `"travel_cost": 0`, 9, "distance_cost is 0"},
		{`"duration_cost": 2`, `"duration_cost": -2`, 7, "duration cost is -2"},
		{`["kg", "m3"]`, `["kg"]`, 0, "1 load names for 2 loads"},
	})
}

func TestVRPLIBRefusesWhatItCannotHold(t *testing.T) {
	type instance = *vrp.Instance
	for name, add := range map[string]func(instance){
		"several loads": func(in instance) { in.Fleet[0].Equipment = &vrp.Equipment{Capacities: []float64{1}} },
		"skills": func(in instance) {
			in.Nodes[1].Needs, in.Nodes[1].Prize = &vrp.Needs{Skills: []string{"cold"}}, 1
		},
		"pinned":          func(in instance) { pinTo(&in.Nodes[1], 0) },
		"with no prize":   func(in instance) { in.Nodes[1].Optional = true },
		"allow_unserved":  func(in instance) { in.AllowUnserved = true },
		"priorities":      func(in instance) { in.Nodes[1].Priority = 1 },
		"number of stops": func(in instance) { in.Fleet[0].MaxStops = 1 },
		"time costs":      func(in instance) { in.Fleet[0].TravelCost = 1 },
		"started route":   func(in instance) { in.Fleet[0].Count, in.Fleet[0].Started = 1, &vrp.Started{Visits: []int{1}} },
	} {
		f := mustRead(t, smallVRPLIB)
		add(f.Instance)
		err := f.WriteInstance(io.Discard, VRPLIB)
		require.ErrorIs(t, err, ErrUnsupported)
		require.ErrorContains(t, err, name)
		assert.Equal(t, f.Instance.Nodes[1], rewritten(t, f, JSON).Nodes[1], name)
	}
}

func FuzzJSONRules(f *testing.F) { fuzzInstances(f, rulesJSON, sample(f, "cases/epoch.json")) }
