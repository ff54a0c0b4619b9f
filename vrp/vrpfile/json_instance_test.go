package vrpfile

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const smallJSON = `{
"version": 1,
"depots": [{"id": "d"}],
"customers": [
  {"id": 7, "delivery": 2, "window": ["08:00", null]},
  {"id": "b", "pickup": 1, "service": "0:05"}
],
"fleet": [{"id": "van", "count": 2, "capacity": 5, "max_work": 900}],
"distances": [[0, 1, 2], [3, 0, null], [5, 6, 0]],
"durations": [[0, 10, 20], [30, 0, 40],
  [50, 60, 0]],
"time_unit": "seconds"
}`

func TestJSONInstance(t *testing.T) {
	assert.Equal(t, &vrp.Instance{
		Nodes: []vrp.Node{
			{ID: "d"}, {ID: "7", Delivery: 2, Window: &vrp.Window{Earliest: 28800, Latest: math.Inf(1)}}, {ID: "b", Pickup: 1, Service: 300},
		},
		Fleet:     []vrp.VehicleType{{ID: "van", Count: 2, Capacity: 5, MaxWork: 900}},
		Distances: [][]float64{{0, 1, 2}, {3, 0, math.Inf(1)}, {5, 6, 0}},
		Durations: [][]float64{{0, 10, 20}, {30, 0, 40}, {50, 60, 0}},
	}, mustRead(t, smallJSON).Instance)

	timesOnly := mustRead(t, edited(t, smallJSON, `"distances"`, `"comment"`)).Instance
	assert.Equal(t, timesOnly.Durations, timesOnly.Distances)
}

func TestJSONFleet(t *testing.T) {
	inst, south := mustRead(t, sample(t, "fleet.json")).Instance, 1
	assert.Equal(t, []vrp.VehicleType{
		{ID: "truck", Count: 1, Capacity: 90, FixedCost: 60, DistanceCost: 1.4, EndDepot: &south, MaxDuration: 360},
		{ID: "van", Count: 2, Capacity: 40, FixedCost: 25, Depot: south, Shift: &vrp.Window{Earliest: 480, Latest: 960}},
		{ID: "bike", Count: 1, Capacity: 12, FixedCost: 5, DistanceCost: 0.3, Open: true, MaxDistance: 12},
	}, inst.Fleet)
	assert.InDelta(t, 0.5, inst.Speed, 0)
}

func TestJSONNotesTheUnitsThatItAssumes(t *testing.T) {
	const text = `{"fleet": [{}], "distances": [[0, 9], [9, 0]], "depots": [{"lat": 1, "lon": 1, "window": [0, "18:00"]}],
"customers": [{"lat": 1, "lon": 2, "window": [8, 20]}]}`
	assert.Equal(t, []string{
		"there is no time_unit, so the times in line 2 and others like them are read as minutes",
		"no speed was given, so times assume 40 units of distance an hour",
	}, mustRead(t, text).Notes)
}

func TestJSONRefusals(t *testing.T) {
	assertRefusals(t, smallJSON, readInstance, []refusal{
		{`"version": 1`, `"version": 2`, 2, "version 2 is not supported"},
		{`"pickup"`, `"pikup"`, 6, `unknown key "pikup"`},
		{`"pickup"`, `"backhaul"`, 6, "backhauls"},
		{`"count"`, `"breaks"`, 8, "breaks, which are not supported"},
		{`"count"`, `"reloads"`, 8, "multiple trips"},
		{`["08:00", null]`, `[[1, 2], [3, 4]]`, 5, "several time windows"},
		{`"pickup"`, `"id"`, 6, "given twice"},
		{`"pickup": 1`, `"pickup": "1"`, 6, `pickup is "1"; it must be a number`},
		{`"pickup": 1`, `"pickup": 1e999`, 6, "must be a number"},
		{`"pickup": 1`, `"pickup": 9`, 6, "above the capacity"},
		{`"pickup": 1`, `"x": 1`, 6, "either x and y"},
		{`"pickup": 1`, `"x": 1, "y": 1`, 6, "not given like the one in line 3"},
		{`"pickup": 1,`, `"pickup": 1`, 6, "invalid JSON"},
		{`"08:00", null`, `"08:00"`, 5, "[earliest, latest]"},
		{`"08:00"`, `"morning"`, 5, "a time like"},
		{`"count": 2`, `"count": 0`, 8, "count is 0"},
		{`"count": 2`, `"distance_cost": 0`, 8, "distance_cost is 0"},
		{`"count": 2`, `"max_distance": 0`, 8, "max_distance is 0"},
		{`900`, `"0:00"`, 8, "max_work is 0"},
		{`"count": 2`, `"depot": "b"`, 8, `no depot "b"`},
		{`[50, 60, 0]`, `[50, 60]`, 11, "row 3 of durations has 2 entries"},
		{`[50, 60, 0]`, `[50, -6, 0]`, 11, `row 3, column 2 of durations holds "-6"`},
		{`[50, 60, 0]`, "[50,\n60,\n[]]", 13, "column 3"},
		{`"count": 2`, `"fixed_cost": -1`, 8, `"van": fixed cost is -1`},
		{`, [5, 6, 0]`, ``, 0, "2 rows for 3 nodes"},
		{`"time_unit"`, `"name"`, 5, "need a time_unit"},
		{`[{"id": "d"}]`, `[]`, 0, "at least one depot"},
		{`[{"id": "d"}]`, `{"id": "d"}`, 3, "must be a list"},
		{`{"id": "d"}`, `{"id": "d"}, {}`, 8, "must name its depot"},
	})
}
