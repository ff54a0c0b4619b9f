package vrpfile

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const locatedVROOM = `{"vehicles": [{"id": 18446744073709551615, "end": [0, 0], "costs": {"per_hour": 0, "per_km": 10}}],
"jobs": [{"id": 1, "location": [0, 1]}, {"id": 2, "location": [0, 2]}]}`

func answered(t *testing.T, f *File, sol vrp.Solution) (answer vroomAnswer) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(written(t, f, sol, VROOM)), &answer))
	return answer
}

func TestVROOMAnswer(t *testing.T) {
	f, sol := mustRead(t, sample(t, "vroom.json")), routes(route(1, 3), route(0, 1, 2))
	answer := written(t, f, sol, VROOM)
	assert.JSONEq(t, `{"code": 0,
"summary": {"cost": 3450, "routes": 2, "unassigned": 1, "delivery": [3, 4], "amount": [3, 4], "pickup": [1, 8], "setup": 0, "service": 420,
  "duration": 2250, "waiting_time": 1200, "priority": 10, "distance": 18600, "violations": []},
"unassigned": [{"id": 14, "type": "job", "description": "piano", "location_index": 3}],
"routes": [
  {"vehicle": 1, "description": "van", "cost": 1850, "delivery": [2, 3], "amount": [2, 3], "pickup": [1, 8], "setup": 0, "service": 420,
   "duration": 1850, "waiting_time": 1200, "priority": 10, "distance": 15600, "violations": [], "steps": [
    {"type": "start", "location_index": 0, "setup": 0, "service": 0, "waiting_time": 0, "load": [2, 3],
     "arrival": 30000, "duration": 0, "distance": 0, "violations": []},
    {"type": "job", "id": 11, "job": 11, "location_index": 1, "setup": 0, "service": 300, "waiting_time": 0, "load": [0, 0],
     "arrival": 30600, "duration": 600, "distance": 5000, "violations": []},
    {"type": "job", "id": 12, "job": 12, "location_index": 2, "setup": 0, "service": 120, "waiting_time": 1200, "load": [1, 8],
     "arrival": 31200, "duration": 900, "distance": 7500, "violations": []},
    {"type": "end", "location_index": 0, "setup": 0, "service": 0, "waiting_time": 0, "load": [1, 8],
     "arrival": 33470, "duration": 1850, "distance": 15600, "violations": []}]},
  {"vehicle": 2, "cost": 1600, "delivery": [1, 1], "amount": [1, 1], "pickup": [0, 0], "setup": 0, "service": 0,
   "duration": 400, "waiting_time": 0, "priority": 0, "distance": 3000, "violations": [], "steps": [
    {"type": "start", "location_index": 0, "setup": 0, "service": 0, "waiting_time": 0, "load": [1, 1],
     "arrival": 0, "duration": 0, "distance": 0, "violations": []},
    {"type": "job", "id": 13, "job": 13, "description": "fridge", "location_index": 3, "setup": 0, "service": 0, "waiting_time": 0, "load": [0, 0],
     "arrival": 400, "duration": 400, "distance": 3000, "violations": []}]}]}`, answer)

	report, err := vrp.Check(f.Instance, sol)
	require.NoError(t, err)
	assert.True(t, report.Feasible())
	assert.InDelta(t, 3450, report.Cost, 1e-9, "the solver minimises what the answer reports")
	assert.Equal(t, 10, f.Instance.Nodes[2].Priority)

	plan, err := f.ReadSolution(strings.NewReader(answer))
	require.NoError(t, err)
	assert.ElementsMatch(t, sol.Routes, plan.Solution.Routes)
}

func TestAnOutdatedVROOMAnswerIsOnlyAStart(t *testing.T) {
	text := sample(t, "vroom.json")
	answer := written(t, mustRead(t, text), routes(route(1, 3), route(0, 1, 2)), VROOM)
	later := mustRead(t, edited(t, text, `"id": 2,`, `"id": 3,`, `"id": 11`, `"id": 15`))
	_, err := later.ReadSolution(strings.NewReader(answer))
	require.ErrorIs(t, err, vrp.ErrInvalidSolution)
	start, notes, err := later.ReadInitial(strings.NewReader(answer))
	require.NoError(t, err)
	assert.Equal(t, routes(route(0, 2)), start)
	assert.Len(t, notes, 2)
}

func TestVROOMsOwnExample(t *testing.T) {
	needBenchmarks(t)
	f := mustRead(t, sample(t, "../../shared/data/vroom-spec/example_2.json"))
	theirs := sample(t, "../../shared/data/vroom-spec/example_2_sol.json")
	plan, err := f.ReadSolution(strings.NewReader(theirs))
	require.NoError(t, err)
	assert.JSONEq(t, theirs, written(t, f, plan.Solution, VROOM))
}

func TestVROOMAnswerAdmitsViolations(t *testing.T) {
	f := mustRead(t, sample(t, "vroom.json"))
	assert.ElementsMatch(t, []vroomViolation{{Cause: "load"}, {Cause: "skills"}, {Cause: "delay", Duration: 32400 + 120 + 320 - 30600}},
		answered(t, f, routes(route(0, 2, 1, 3))).Summary.Violations)
	assert.Equal(t, []vroomViolation{{Cause: "max_tasks"}}, answered(t, f, routes(route(1, 3, 1, 2))).Summary.Violations)
	require.ErrorIs(t, f.WriteSolution(io.Discard, routes(route(0, 1), route(0, 2)), VROOM), vrp.ErrInvalidSolution)
	require.ErrorIs(t, mustRead(t, smallJSON).WriteSolution(io.Discard, routes(), VROOM), ErrUnsupported)
}

func TestVROOMOnCoordinatesWithNoStart(t *testing.T) {
	f := mustRead(t, locatedVROOM)
	assert.Contains(t, f.Notes[0], "great circles")
	driven := answered(t, f, routes(route(0, 3, 2))).Routes[0]
	assert.Equal(t, json.Number("18446744073709551615"), driven.Vehicle)
	require.Len(t, driven.Steps, 3)
	assert.Equal(t, vroomTask{Type: "job", ID: "2", vroomPlace: vroomPlace{Location: []float64{0, 2}}}, driven.Steps[0].vroomTask)
	assert.Zero(t, driven.Steps[0].Arrival)
	// Two degrees are 222.39 km, driven at 40 km/h.
	assert.Equal(t, []int64{222390, 20015, 2224}, []int64{*driven.Distance, driven.Duration, driven.Cost})

	limited := mustRead(t, edited(t, locatedVROOM, `"costs"`, `"max_distance": 222000, "costs"`))
	assert.Equal(t, []vroomViolation{{Cause: "max_distance"}}, answered(t, limited, routes(route(0, 3, 2))).Summary.Violations)
}

func TestVROOMVehiclesThatAreAlikeShareAType(t *testing.T) {
	f := mustRead(t, `{"matrix": [[0, 5], [6, 2]], "jobs": [{"id": 1, "location_index": 1, "amount": [1]}, {"id": 2, "location_index": 1}], "vehicles": [
{"id": 9, "start_index": 0, "capacity": [1], "max_tasks": 0}, {"id": 8, "start_index": 0, "capacity": [1]}, {"id": 7, "start_index": 0, "capacity": [1]}]}`)
	assert.Equal(t, []vrp.VehicleType{{ID: "8/7", Count: 2, Capacity: 1, TravelCost: 1, Open: true}}, f.Instance.Fleet)
	assert.InDelta(t, 1, f.Instance.Nodes[1].Delivery, 0)
	assert.InDelta(t, 2, f.Instance.Duration(1, 2), 0, "jobs at one place are the diagonal apart")
	answer := answered(t, f, routes(route(0, 1), route(0, 2)))
	assert.Equal(t, []json.Number{"8", "7"}, []json.Number{answer.Routes[0].Vehicle, answer.Routes[1].Vehicle})
	assert.Nil(t, answer.Summary.Distance)
}

func TestVROOMAcceptsWhatAsksForNothing(t *testing.T) {
	text := sample(t, "vroom.json")
	assert.Equal(t, mustRead(t, text).Instance, mustRead(t, edited(t, text,
		`"vehicles"`, `"shipments": [], "options": {"g": false}, "vehicles"`,
		`"id": 2,`, `"id": 2, "breaks": [ ], "steps": [], "speed_factor": 1.0, "profile": "car", "type": "van", "max_travel_time": null,`,
		`"fixed"`, `"per_task_hour": 0, "fixed"`,
		`"id": 13,`, `"id": 13, "setup": 0, "setup_per_type": {"van": 0}, "service_per_type": {}, "time_windows": [], "pickup": [], "amount": [1, 1],`,
		`{"car"`, `{"bike": {"costs": [[1]]}, "car"`,
	)).Instance)
}

func TestVROOMRefusals(t *testing.T) {
	const vehicle, job = `"id": 2,`, `"id": 13,`
	assertRefusals(t, sample(t, "vroom.json"), readInstance, []refusal{
		{`"vehicles"`, `"shipments": [{}], "vehicles"`, 2, "paired shipments"},
		{`"vehicles"`, `"options": {"g": true}, "vehicles"`, 2, `"options"`},
		{`"vehicles"`, `"version": 1, "vehicles"`, 2, `unknown key "version"`},
		{`"matrices"`, `"matrix": [[0]], "matrices"`, 12, "remove one"},
		{vehicle, vehicle + `"breaks": [{"id": 1}],`, 4, "breaks"},
		{vehicle, vehicle + `"steps": [{"type": "job", "id": 11}],`, 4, `"steps"`},
		{vehicle, vehicle + `"profile": "bike",`, 4, "several profiles"},
		{vehicle, vehicle + `"speed_factor": 0.5,`, 4, `"speed_factor"`},
		{vehicle, vehicle + `"max_travel_time": 0,`, 4, `"max_travel_time"`},
		{vehicle, vehicle + `"colour": "red",`, 4, `unknown key "colour"`},
		{vehicle, vehicle + `"time_window": [9, 8],`, 4, "before it opens"},
		{vehicle, `"id": 1,`, 4, "vehicle id 1 was already given in line 3"},
		{vehicle + ` "start_index": 0,`, vehicle, 4, "needs a start or an end"},
		{`"capacity": [4, 10], "skills"`, `"skills"`, 4, "has no capacity"},
		{`"fixed"`, `"per_task_hour"`, 4, `"per_task_hour"`},
		{`"distances"`, `"costs"`, 14, "matrices of costs"},
		{`"distances"`, `"distances": null}, "bike": {"distances"`, 4, "needs a matrix of distances"},
		{`"car"`, `"bike"`, 3, "matrices has no entry"},
		{`, [420, 710, 830, 0]`, ``, 12, "must be square"},
		{`830`, `-830`, 13, "row 4, column 3"},
		{job, job + `"setup": 1,`, 9, `"setup"`},
		{job, job + `"service_per_type": {"van": 0},`, 9, `"service_per_type"`},
		{job, job + `"time_windows": [[1, 2], [3, 4]],`, 9, "several time windows"},
		{job, job + `"time_windows": [1, 2],`, 9, "[start, end]"},
		{job, job + `"priority": 101,`, 9, "from 0 to 100"},
		{job, job + `"pickup": [1],`, 9, "pickup has length 1, but capacity in line 3 has length 2"},
		{job, job + `"amount": [2, 2],`, 9, "the older word"},
		{job, `"id": 12,`, 9, "job id 12 was already given"},
		{job, `"id": "x",`, 9, "whole number"},
		{job, ``, 9, "needs an id"},
		{job + ` "location_index": 3`, job + `"location": [1, 2]`, 9, "needs a location_index"},
		{job + ` "location_index": 3`, job + `"location_index": 4`, 9, "are 0 to 3"},
	})
	assertRefusals(t, locatedVROOM, readInstance, []refusal{
		{`"location": [0, 2]`, `"location_index": 0`, 2, "needs a location,"},
		{`[0, 2]`, `[0, 120]`, 2, "latitude is 120"},
		{`[0, 2]`, `[0]`, 2, "[lon, lat]"},
	})
}

func TestVROOMErrorForm(t *testing.T) {
	for want, err := range map[string]error{
		`{"code": 2, "error": "vehicles must list at least one vehicle"}`: readInstance(`{"jobs": []}`),
		`{"code": 1, "error": "lost"}`:                                    errors.New("lost"),
	} {
		var out strings.Builder
		require.NoError(t, WriteVROOMError(&out, err))
		assert.JSONEq(t, want, out.String())
	}
}

// FuzzVROOM holds every request that is accepted to this: it can be answered, and the answer read back.
func FuzzVROOM(f *testing.F) {
	f.Add(sample(f, "vroom.json"))
	f.Add(locatedVROOM)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(strings.NewReader(text), Options{})
		if err != nil {
			require.ErrorAs(t, err, new(*ParseError))
			return
		}
		all := route(0)
		for node := range file.Instance.Customers() {
			all.Visits = append(all.Visits, file.Instance.FirstCustomer()+node)
		}
		var answer strings.Builder
		if err := file.WriteSolution(&answer, routes(all), VROOM); err != nil {
			require.Regexp(t, "not a VROOM request|no road", err.Error())
			return
		}
		plan, err := file.ReadSolution(strings.NewReader(answer.String()))
		require.NoError(t, err)
		require.ElementsMatch(t, usedRoutes(routes(all)), plan.Solution.Routes)
	})
}

func FuzzVROOMAnswer(f *testing.F) {
	file := mustRead(f, sample(f, "vroom.json"))
	f.Add(`{"code": 0, "routes": [{"vehicle": 2, "steps": [{"type": "start"}, {"type": "job", "id": 13}, {"type": "job", "job": 11}]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		plan, err := file.ReadSolution(strings.NewReader(text))
		if err != nil {
			require.ErrorAs(t, err, new(*ParseError))
			return
		}
		_, err = vrp.Check(file.Instance, plan.Solution)
		require.NoError(t, err)
	})
}
