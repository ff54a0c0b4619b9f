package vrpfile

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// These files are easy to misread, or to answer without a word of warning.

func feasible(t *testing.T, f *File, sol vrp.Solution) bool {
	t.Helper()
	report, err := vrp.Check(f.Instance, sol)
	require.NoError(t, err)
	return report.Feasible()
}

func TestUnixSecondsAreNotMinutes(t *testing.T) {
	text := sample(t, "cases/epoch.json")
	f := mustRead(t, text)
	assert.Contains(t, f.Notes[0], "Unix seconds")
	assert.False(t, feasible(t, f, routes(route(0, 1, 2))))
	assert.True(t, feasible(t, f, routes(route(0, 1), route(0, 2))))
	assert.Contains(t, written(t, f, routes(route(0, 1)), CSV), "2024-07-22T09:00:00Z")
	assertRefusals(t, text, readInstance, []refusal{
		{"[1721638800, 1721668800]", "[1721638800000, 1721668800000]", 1, "Unix milliseconds"},
		{"[1721638800, 1721668800]", `["08:00", null]`, 1, `"time_unit": "seconds"`},
	})
	for window, unit := range map[string]time.Duration{"[0, 1721668800]": time.Second, "[480, 1e9]": time.Minute, "[0, 2147483647]": time.Minute} {
		assert.Equal(t, unit, mustRead(t, `{"fleet": [{}], "depots": [{"lat": 1, "lon": 1, "window": `+window+`}]}`).TimeUnit, window)
	}
}

func TestAnEndDepotThatOpensAfterTheShift(t *testing.T) {
	assert.False(t, feasible(t, mustRead(t, sample(t, "cases/end-depot-opens.json")), routes(route(0, 2))))
}

func TestWhatIsNotedOfAFile(t *testing.T) {
	read := func(name string) *File { return mustRead(t, sample(t, "cases/"+name)) }
	island := read("island.json").Instance
	for want, notes := range map[string][]string{
		"CAPACITY_SECTION in line 17 holds, and the 10 in line 4 is not used": read("capacity-twice.vrp").Notes,
		"--round exact": read("degrees.vrp").Instance.Notes(),
		"the orders total 24 and the fleet carries 20":   read("fleet-too-small.json").Instance.Shortfalls(),
		`to customer "island", a distance of 2147483647`: routes(route(0, 1, 2)).Notes(island),
	} {
		require.Len(t, notes, 1, want)
		assert.Contains(t, notes[0], want)
	}
	assert.ErrorContains(t, readInstance(sample(t, "cases/negative.json")), "row 2, column 3 of distances")
}

func TestGeoJSONIsCutAtTheAntimeridian(t *testing.T) {
	var drawn struct {
		Features []struct {
			Geometry   struct{ Type string }
			Properties struct{ Kind, Reason string }
		}
	}
	require.NoError(t, json.Unmarshal([]byte(written(t, mustRead(t, sample(t, "cases/antimeridian.csv")), routes(route(0, 1)), GeoJSON)), &drawn))
	assert.Equal(t, "MultiLineString", drawn.Features[0].Geometry.Type)
	assert.Equal(t, struct{ Kind, Reason string }{"unserved", string(vrp.ReasonOmitted)}, drawn.Features[3].Properties)

	type line = []position
	assert.Equal(t, []line{{{179, 0}, {180, 1}}, {{-180, 1}, {-177, 4}, {-180, 1}}, {{180, 1}, {179, 0}}},
		lineGeometry(line{{179, 0}, {-177, 4}, {179, 0}}).Coordinates)
	assert.Equal(t, line{{179, 0}, {180, 1}, {179, 0}}, lineGeometry(line{{179, 0}, {-180, 1}, {179, 0}}).Coordinates)
	assert.Equal(t, line{{-180, 0}, {-179, 1}, {-180, 0}}, lineGeometry(line{{180, 0}, {-179, 1}, {180, 0}}).Coordinates)
}
