package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

const lists = "../../testdata/lists/"

// quickSolve returns the arguments that solve a small instance in a moment.
func quickSolve(line string) []string {
	return append([]string{"solve", "--iterations", "2000", "--device", "go", "--threads", "1"}, strings.Fields(line)...)
}

// answer is the part of a JSON solution that these tests look at.
type answer struct {
	Feasible bool
	Cost     float64
	Routes   []struct {
		VehicleType string `json:"vehicle_type"`
		Stops       []struct{ ID string }
	}
	Unserved []struct{ ID, Reason string }
}

func answerIn(t *testing.T, r ran) (a answer) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(r.stdout), &a), r.stderr)
	return a
}

func loadedWith(stdin, line string) (*vrpfile.File, error) {
	var flags instanceFlags
	if _, err := kong.Must(&flags).Parse(strings.Fields(line)); err != nil {
		return nil, err
	}
	return flags.load(&console{stdin: strings.NewReader(stdin), stderr: new(strings.Builder)}, stream)
}

func TestListsGiveTheirRightRoutes(t *testing.T) {
	for line, want := range map[string]struct {
		vehicles int
		cost     float64
	}{
		lists + "window-names.csv":                                {2, 44.48},
		lists + "iso.csv":                                         {1, 22.24},
		lists + "no-depot.csv --capacity 5 --depot 48,11.5":       {1, 44.48},
		lists + "no-depot.csv --capacity 2 --depot -48,11.5":      {2, 42765.63},
		lists + "orders.xlsx --capacity 2000":                     {1, 47.26},
		lists + "orders.xlsx --sheet Tuesday":                     {1, 10},
		lists + "roads.csv --distances " + lists + "roads-km.csv": {1, 16.70},
		lists + "roads.csv --distances " + lists + "roads-osrm.json --durations " + lists + "roads-osrm.json": {1, 16.70},
		"../../testdata/orders.csv --depot 52.5386,13.3391 --capacity 600 --shift 08:00-17:00 --speed 25":     {2, 35.21},
	} {
		a := answerIn(t, succeeds(t, "", quickSolve(line+" --format json")...))
		assert.Len(t, a.Routes, want.vehicles, line)
		assert.InDelta(t, want.cost, a.Cost, 0.005, line)
	}
}

func TestFleetKeysForTheNewRules(t *testing.T) {
	const list = "id,lat,lon,weight,volume,skills\ndepot,48,11\na,48.1,11,70,1,lift\nb,48.2,11,5,2,\n"
	want := vrp.VehicleType{
		ID: "van", Count: 1, Capacity: 800, MaxStops: 9, DurationCost: 0.5, TravelCost: 2, Started: &vrp.Started{Visits: []int{2, 1}},
		Equipment: &vrp.Equipment{Capacities: []float64{6}, Skills: []string{"fridge", "lift"}},
	}
	for _, line := range []string{
		"--fleet id=van,capacity=800+6,skills=fridge+lift,max-stops=9,duration-cost=30/h,travel-cost=2,distance-cost=0,started=b+a",
		"--fleet id=van,count=1,capacity=8e+2,6,skills=fridge,lift,max_stops=9,duration_cost=0.5,travel_cost=2,distance_cost=0,started=b,a",
		"--distance-cost 0 --fleet id=van,volume=6,weight=800,started=b+a,travel-cost=2 --skills fridge,lift --max-stops 9 --duration-cost 0.5",
		"--capacity weight=800,volume=1 --fleet id=van,volume=6,skills=fridge+lift,max-stops=9,duration-cost=0.5,travel-cost=2,distance-cost=0,started=b+a",
	} {
		f, err := loadedWith(list, line)
		require.NoError(t, err, line)
		assert.Equal(t, []vrp.VehicleType{want}, f.Instance.Fleet, line)
	}
	f, err := loadedWith(list, "--skills lift --travel-cost 1 --fleet weight=80 --fleet volume=3")
	require.NoError(t, err)
	assert.InDelta(t, 1, f.Instance.Fleet[0].Rate(), 0, "a cost of time does not make distance free")
	assert.Equal(t, []float64{math.Inf(1), 3}, []float64{f.Instance.Fleet[0].CapacityFor(1), f.Instance.Fleet[1].CapacityFor(1)})

	for line, cause := range map[string]string{
		"--capacity 80":                             "weight=N,volume=N",
		"--capacity 1+2+3":                          "has 3 numbers, but the stops have 2 loads (weight, volume)",
		"--capacity pallets=3":                      "no load of that name (weight, volume)",
		"--fleet capacity=80 --fleet capacity=80+5": "has 1 number",
		"--fleet started=c":                         `no customer "c"`,
		"--fleet started=a,vehicles=2":              "one vehicle's",
		"--fleet started=a --fleet started=a":       `"a"`,
		"--distance-cost 0":                         "unless there is a --duration-cost",
		"--shift 2026-03-02/2026-03-03":             "have no dates",
		"--depot 48,1,11,5":                         "not a place",
	} {
		_, err := loadedWith(list, "--skills lift "+line)
		require.ErrorContains(t, err, cause, line)
	}
}

func TestShiftsWithDates(t *testing.T) {
	const list = "x,y,earliest\n0,0,\n1,1,2026-03-02 09:00\n1,1,2026-03-03 09:00\n"
	for shift, want := range map[string]vrp.Window{
		"08:00-17:00":                       {Earliest: 480, Latest: 1020},
		"2026-03-03T08:00-17:00":            {Earliest: 1920, Latest: 2460},
		"2026-03-02T08:00/2026-03-03T17:00": {Earliest: 480, Latest: 2460},
		"2026-03-03":                        {Earliest: 1440, Latest: 2880},
	} {
		f, err := loadedWith(list, "--allow-unserved --shift "+shift)
		require.NoError(t, err, shift)
		assert.Equal(t, &want, f.Instance.Fleet[0].Shift, shift)
	}
	_, err := loadedWith(contentOf(t, "../../testdata/cases/epoch.json"), "--shift 08:00-17:00")
	require.ErrorContains(t, err, "needs a date")
}

func TestHopelessOrdersAreAllNamed(t *testing.T) {
	r := typed("", quickSolve(lists+"three-unreachable.csv")...)
	assert.Equal(t, exitFailed, r.code)
	assert.Regexp(t, `^  line 3: .*\n  line 5: .*\n  line 6: .*\ntga: .*"a", "c", "d"; --allow-unserved .*\n$`, r.stderr)

	const plan = "Route #1: 2\n"
	assert.Contains(t, succeeds(t, plan, "check", lists+"three-unreachable.csv", "-", "--allow-unserved").stdout, "Unserved d: cannot be reached in time")
	succeeds(t, plan, "plot", lists+"three-unreachable.csv", "-", "--allow-unserved")
}

func TestSmallFleetIsNamedBeforeTheSearch(t *testing.T) {
	r := typed("x,y,demand\n0,0,\n1,1,8\n2,2,8\n3,3,8\n", quickSolve("- --vehicles 2 --capacity 10")...)
	assert.Regexp(t, `(?s)total 24 and the fleet carries 20.*--allow-unserved.*back end`, r.stderr)
}

func TestWorkbookAndMatrixOutputs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "routes.xlsx")
	succeeds(t, "", quickSolve(lists+"iso.csv -o "+path)...)
	assert.True(t, strings.HasPrefix(contentOf(t, path), "PK"))
	assert.Equal(t, exitUsage, typed("", quickSolve(lists+"iso.csv --format csv -o "+path)...).code)

	matrix := filepath.Join(t.TempDir(), "km.csv")
	require.NoError(t, os.WriteFile(matrix, []byte(contentOf(t, lists+"roads-km.csv")), 0o600))
	assert.Contains(t, typed("", quickSolve(lists+"roads.csv --distances "+matrix+" -o "+matrix)...).stderr, "would overwrite a matrix")
	assert.Contains(t, typed("", quickSolve(lists+"iso.csv --distances "+matrix)...).stderr, "tga: "+matrix+": no row has the label")
}

func TestPlacesComeInTheOrderOfAMatrix(t *testing.T) {
	assert.Equal(t, "13.3402,52.5268;13.3391,52.5386;13.4219,52.4951\n", succeeds(t, "", "places", lists+"roads.csv").stdout)
	assert.Equal(t, "11,48;11.5,48.1;11.5,48.2\n", succeeds(t, "", "places", lists+"no-depot.csv", "--depot", "48,11").stdout)
	assert.Empty(t, succeeds(t, "", "places", "../../testdata/dispatch/1030.csv").stderr, "pins need no fleet here")
}
