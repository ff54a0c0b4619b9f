package vrpfile

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const smallCSV = `id,lat,lon,delivery,earliest,latest,service
depot,52.5,13.4,,08:00,,
a,52.52,13.41,1200.5,08:30,13:15,5
b,52.49,13.38,7,,,90
`

func TestCSV(t *testing.T) {
	f, err := Read(strings.NewReader(smallCSV), Options{Speed: 30})
	require.NoError(t, err)
	assert.Equal(t, &vrp.Instance{
		Metric: vrp.GreatCircle, Speed: 0.5, Fleet: []vrp.VehicleType{{Capacity: math.Inf(1)}},
		Nodes: []vrp.Node{
			{ID: "depot", X: 13.4, Y: 52.5, Window: &vrp.Window{Earliest: 480, Latest: math.Inf(1)}},
			{ID: "a", X: 13.41, Y: 52.52, Delivery: 1200.5, Service: 5, Window: &vrp.Window{Earliest: 510, Latest: 795}},
			{ID: "b", X: 13.38, Y: 52.49, Delivery: 7, Service: 90},
		},
	}, f.Instance)
	assert.Equal(t, time.Minute, f.TimeUnit)
	assert.Empty(t, f.Notes)
}

func TestCSVAsPeopleWriteIt(t *testing.T) {
	european := strings.NewReplacer(",", ";", ".", ",").Replace(smallCSV)
	for how, text := range map[string]string{
		"semicolons":      european,
		"thousands":       edited(t, european, "1200,5", "1.200,5"),
		"quoted commas":   edited(t, smallCSV, "1200.5", `"1,200.5"`),
		"tabs":            strings.ReplaceAll(smallCSV, ",", "\t"),
		"numbered":        "#," + strings.ReplaceAll(strings.TrimSpace(smallCSV), "\n", "\n1,"),
		"spaces":          strings.ReplaceAll(smallCSV, ",", " , "),
		"title":           "sep=,\nStops for Monday,,,\n\n" + smallCSV + ",,,,,,\n",
		"twelve hours":    edited(t, smallCSV, "08:30,13:15", "8:30:00 AM,1:15 pm", ",90", ",1:30"),
		"depot last":      edited(t, smallCSV, "depot,52.5,13.4,,08:00,,\n", "") + "depot,52.5,13.4,,08:00,,\n",
		"units":           edited(t, smallCSV, "service", "Service time (s)", ",5\n", ",300\n", ",90", ",5400"),
		"one window cell": edited(t, smallCSV, "earliest,latest", "Time Window", "08:00,", "08:00-", "30,13", "30 - 13", "7,,,", "7,,"),
		"other columns": "Phone,Due,LONGITUDE,Latitude,Demand (kg),Name,ready_time,service_min\n" +
			"1,,13.4,52.5,0,depot,8:00,0\n\"2\n3\",13:15,13.41,52.52,1200.5,a,8:30,5\n4,,13.38,52.49,7,b,,90",
	} {
		assert.Equal(t, mustRead(t, smallCSV).Instance, mustRead(t, text).Instance, how)
	}
}

func TestCSVRefusals(t *testing.T) {
	assertRefusals(t, "title\n"+smallCSV, readInstance, []refusal{
		{"52.52", "", 4, "latitude is empty"},
		{"52.52", "152.52", 4, "latitude is 152.52"},
		{"52.52,13.41", "52,52,13,41", 4, "has 9 cells"},
		{"1200.5", "lots", 4, `delivery "lots" is not a number`},
		{"1200.5", "-3", 4, "delivery is -3"},
		{"08:30", "8.30", 4, "plain number among clock times"},
		{"08:30", "08:75", 4, "a time like 08:30"},
		{"13:15", "07:00", 4, "before it opens"},
		{"\nb,", "\na,", 5, "same id"},
		{"\na,", "\n\"a,", 4, "not closed"},
		{"\nb,", "\nTotal,", 5, "looks like a total"},
		{"lon", "place", 2, "needs columns for latitude and longitude"},
		{"service", "demand", 2, "both mean delivery"},
		{"service", "Release time", 2, "release times"},
		{"service", "depot", 4, "neither yes nor no"},
	})
}

func TestDoubtfulCSVTimesAndPickupsAreRefused(t *testing.T) {
	const table = "lat,lon,type,demand,pickup,window\n52.5,13.4,depot,,,\n52.51,13.4,stop,3,0,480-720\n"
	assertRefusals(t, table, readInstance, []refusal{
		{"480-720", "8-12", 3, "no window goes past 12"},
		{"480-720", "0900-1700", 3, "needs a colon"},
		{"480-720", "1:00-5:00 PM", 3, "needs AM or PM"},
		{"480-720", "930-1200", 3, "a clock time without its colon"},
		{"480-720", "28800-43200", 3, "more than a week"},
		{"480-720", "22:00-00:00", 3, "past midnight"},
		{"stop", "pickup", 3, "the amount to collect"},
		{"stop", "Pick-up", 3, "the amount to collect"},
		{"stop", "collection", 3, "the amount to collect"},
		{"pickup", "pickup_lat", 1, "paired shipments"},
	})
	assertRefusals(t, "x,y,service (h:mm)\n0,0,\n1,1,05:30\n", readInstance, []refusal{
		{"h:mm", "mm:ss", 3, "hours or minutes"},
		{"h:mm", "min", 3, "hours or minutes"},
	})
}

func TestEndsOfAWindowShareAUnit(t *testing.T) {
	for _, header := range []string{"from (h),to", "from,to (h)", "from (h),to (h)"} {
		f := mustRead(t, "x,y,"+header+"\n0,0,,\n1,1,8,12\n")
		assert.Equal(t, &vrp.Window{Earliest: 480, Latest: 720}, f.Instance.Nodes[1].Window, header)
	}
}

func TestUnitsInHeadings(t *testing.T) {
	for heading, minutes := range map[string]float64{"service (in seconds)": 0.5, "service (hour)": 1800, "service (h:mm)": 30} {
		f, err := Read(strings.NewReader("lat,lon,"+heading+"\n52.5,13.4,0\n52.51,13.4,30\n"), Options{})
		require.NoError(t, err)
		assert.InDelta(t, minutes, f.Instance.Nodes[1].Service, 1e-9, heading)
	}
}

func TestThousandsOrFraction(t *testing.T) {
	const refused = 0
	for row, want := range map[string]float64{
		"1,1,1.250": 1.25, "1;1;1,250": 1.25, "1.5;1;1.250": 1.25, "1\t1\t1.250": 1.25,
		"1,5;1;1.250": 1250, `1.5,1,"1,250"`: 1250, "1;1;1.250.000": 1250000, "1;1;1 250": 1250,
		"1;1;1.250": refused, `1,1,"1,250"`: refused, "1.5;1;1,250": refused, "1\t1\t1,250": refused,
	} {
		delimiter := ","
		if at := strings.IndexAny(row, ";\t"); at >= 0 {
			delimiter = row[at : at+1]
		}
		f, err := Read(strings.NewReader(strings.ReplaceAll("x,y,demand\n0,0,0\n", ",", delimiter)+row), Options{})
		if want == refused {
			require.ErrorContains(t, err, "thousands or a fraction", row)
			continue
		}
		require.NoError(t, err, row)
		assert.InDelta(t, want, f.Instance.Nodes[1].Delivery, 0, row)
	}
}

func TestCSVDepotsAndNotes(t *testing.T) {
	inst := mustRead(t, "id,x,y,type\na,0,0,shop\nn,1,1,Depot\ns,2,2,depot\n").Instance
	assert.Equal(t, []vrp.Node{{ID: "n", X: 1, Y: 1}, {ID: "s", X: 2, Y: 2}, {ID: "a"}}, inst.Nodes)
	assert.Equal(t, []vrp.VehicleType{{Capacity: math.Inf(1)}, {Capacity: math.Inf(1), Depot: 1}}, inst.Fleet)

	notes := strings.Join(mustRead(t, "lat,lon,colour,service\n1,1,red,0\n0,0\n").Notes, "\n")
	for _, want := range []string{"no row is marked as a depot", `"colour"`, "line 3 has fewer cells", "line 3 is at latitude 0", "40 km/h"} {
		assert.Contains(t, notes, want)
	}
}
