package vrpfile

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func routes(list ...vrp.Route) vrp.Solution   { return vrp.Solution{Routes: list} }
func route(kind int, visits ...int) vrp.Route { return vrp.Route{Type: kind, Visits: visits} }

func written(t *testing.T, f *File, sol vrp.Solution, format Format) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, f.WriteSolution(&out, sol, format))
	return out.String()
}

func solutionReader(f *File) func(string) error {
	return func(text string) error {
		_, err := f.ReadSolution(strings.NewReader(text))
		return err
	}
}

func TestReadSolution(t *testing.T) {
	f := mustRead(t, smallVRPLIB)
	for _, text := range []string{
		"Route #1: 2 1\nCost 10",
		"Instance name : small\nROUTE 1 :\t2\t1\t\r\nroute #2:\r\ncost: 10.0\r\nTime 3.2",
		"Route: 0 2 1 0\nRoute: 0 0\nCost = 10",
		`{"cost": 10, "routes": [{"stops": [2, "1"]}]}`,
	} {
		plan, err := f.ReadSolution(strings.NewReader(text))
		require.NoError(t, err, text)
		assert.Equal(t, Plan{routes(route(0, 2, 1)), 10}, plan, text)
	}
	assertRefusals(t, "Route #1: 2\nRoute #2: 1\nCost 12.8", solutionReader(f), []refusal{
		{": 1", ": 2", 2, "visited twice, first in line 1"}, {": 1", ": 3", 2, "no customer 3"}, {": 1", ": 1.5", 2, "no customer 1.5"},
		{": 1", ": 0 1", 2, "is a depot"}, {": 1", ": one", 2, "not a number"}, {"#2:", "#2", 2, "not of the form"},
		{"Route #2: ", "", 2, `"1" is not of the form`}, {"12.8", "low", 3, "the cost"}, {"Cost", "DIMENSION", 3, "this is an instance"},
	})
	require.ErrorContains(t, solutionReader(f)(written(t, f, routes(route(0, 1, 2)), CSV)), "cannot be read back")
	assertRefusals(t, "{\"routes\": [\n{\"stops\": [2]},\n{\"stops\": [1]}]}", solutionReader(f), []refusal{
		{"[1]", "[2]", 3, "visited twice"}, {"[1]", `["z"]`, 3, `no stop "z"`}, {"[1]", `[1], "driver": 1`, 3, "unknown key"},
		{"[1]", `[1], "vehicle_type": "bus"`, 3, `no vehicle type "bus"`},
	})
}

func TestRouteKBelongsToVehicleK(t *testing.T) {
	f := mustRead(t, mixedVRPLIB)
	for want, sol := range map[string]vrp.Solution{
		"Route #1: 1\nRoute #2:\nRoute #3: 2 3\nCost 24\n":        routes(route(0, 1), route(1), route(0, 2, 3)),
		"Route #1:\nRoute #2: 1 2 3\nCost 37\n":                   routes(route(1, 1, 2, 3)),
		"Route #1 (type 1): 1\nRoute #2 (type 1): 2 3\nCost 66\n": routes(route(1, 1), route(1, 2, 3)), // one vehicle too many
	} {
		assert.Equal(t, want, written(t, f, sol, Sol))
		plan, err := f.ReadSolution(strings.NewReader(want))
		require.NoError(t, err)
		assert.Equal(t, want, written(t, f, plan.Solution, Sol))
	}
	require.ErrorIs(t, solutionReader(f)("Route #4: 1"), vrp.ErrInvalidSolution)

	f.Instance.Fleet[0].Count = 1
	assert.Equal(t, "Route #1: 1\nRoute #2: 2\nCost 44\n", written(t, f, routes(route(1, 2), route(0, 1)), Sol))
}

func TestCostKeepsItsDigitsButNotItsNoise(t *testing.T) {
	f := mustRead(t, smallVRPLIB)
	sol := routes(route(0, 1), route(0, 2))
	assert.Equal(t, "Route #1: 1\nRoute #2: 2\nCost 12.8\n", written(t, f, sol, Sol))
	f.Instance.Rounding = vrp.Exact
	assert.Contains(t, written(t, f, sol, Sol), "Cost 12.82842712474619\n")
	assert.Equal(t, "42444.8", formatNumber(tidy(42444.80000000002)))
}

func TestSchedules(t *testing.T) {
	f, sol := mustRead(t, smallJSON), routes(route(0), route(0, 1))
	assert.JSONEq(t, `{"version": 1, "feasible": false, "cost": 4, "distance": 4, "vehicles": 1,
		"routes": [{"route": 2, "vehicle_type": "van", "cost": 4, "distance": 4, "duration": 28830, "stops": [
			{"id": "d", "arrival": 0, "wait": 0, "lateness": 0, "departure": 0, "load": 2},
			{"id": "7", "arrival": 10, "wait": 28790, "lateness": 0, "departure": 28800, "load": 0},
			{"id": "d", "arrival": 28830, "wait": 0, "lateness": 0, "departure": 28830, "load": 0}]}],
		"unserved": [{"id": "b", "reason": "left out although it fits", "message": "left out although it fits: a vehicle could take it"}],
		"violations": [{"rule": "unserved", "stop": "b", "amount": 1, "message": "customer \"b\" is in no route"}]}`,
		written(t, f, sol, JSON))
	assert.Equal(t, `route,vehicle_type,stop,id,arrival,wait,lateness,departure,load,arrival_clock,departure_clock,reason
2,van,0,d,0,0,0,0,2,00:00:00,00:00:00,
2,van,1,7,10,28790,0,28800,0,00:00:10,08:00:00,
2,van,2,d,28830,0,0,28830,0,08:00:30,08:00:30,
,,,b,,,,,,,,left out although it fits: a vehicle could take it
`, written(t, f, sol, CSV))
}

func TestJSONSolutionReadsBack(t *testing.T) {
	f := mustRead(t, sample(t, "fleet.json"))
	f.Instance.Nodes[3].ID, f.Instance.Nodes[4].ID = "", "3" // an id that is another node's number
	sol := routes(route(2, 2, 3), route(0, 4, 5), route(1, 6))
	plan, err := f.ReadSolution(strings.NewReader(written(t, f, sol, JSON)))
	require.NoError(t, err)
	assert.Equal(t, sol, plan.Solution)
}

func TestNamesAreNotFormulas(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", "@x": "'@x", "-2": "'-2", "\t+x": "\t'+x", "a;=b": "a;'=b", "a-b = c": "a-b = c",
	} {
		f := mustRead(t, smallVRPLIB)
		f.Instance.Nodes[1].ID, f.Instance.Fleet[0].ID = name, name
		table, err := newCSVReader(written(t, f, routes(route(0, 1)), CSV), ',').ReadAll()
		require.NoError(t, err)
		assert.Equal(t, []string{"1", want, "1", want}, table[2][:4])
	}
}

func TestGeoJSON(t *testing.T) {
	var collection struct {
		Type     string
		Features []struct {
			Geometry   json.RawMessage
			Properties struct {
				ID, Kind string
				Route    int
				Load     float64
			}
		}
	}
	require.NoError(t, json.Unmarshal([]byte(written(t, mustRead(t, smallCSV), routes(route(0, 1)), GeoJSON)), &collection))
	assert.Equal(t, "FeatureCollection", collection.Type)
	require.Len(t, collection.Features, 4)
	assert.JSONEq(t, `{"type": "LineString", "coordinates": [[13.4, 52.5], [13.41, 52.52], [13.4, 52.5]]}`, string(collection.Features[0].Geometry))
	assert.JSONEq(t, `{"type": "Point", "coordinates": [13.41, 52.52]}`, string(collection.Features[2].Geometry))
	for i, kind := range []string{"depot", "customer", "unserved"} {
		assert.Equal(t, kind, collection.Features[1+i].Properties.Kind)
	}
	assert.Equal(t, "a", collection.Features[2].Properties.ID)
}

func TestFailedSaveKeepsTheOldFile(t *testing.T) {
	f, path := mustRead(t, smallVRPLIB), filepath.Join(t.TempDir(), "best.sol")
	require.NoError(t, f.SaveSolution(path, routes(route(0, 2, 1)), Sol))
	require.ErrorIs(t, f.SaveSolution(path, routes(route(0, 1, 1)), Sol), vrp.ErrInvalidSolution)
	require.ErrorIs(t, f.SaveSolution(path, routes(), GeoJSON), ErrUnsupported)
	require.ErrorIs(t, f.SaveInstance(path, CSV), ErrUnsupported)
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "Route #1: 2 1\nCost 10\n", string(content))
}
