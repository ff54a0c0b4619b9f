package vrpfile

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const (
	smallCordeau = `2 3 2 2
0 80
90 70
1 1.5 2 4 10 1 2 1 2
2 -3 4 0 20 1 2 1 2
3 0 0 0 0 0 0
4 9 9 0 0 0 0
`
	timedCordeau = "6 1 1 1\n500 200\n1 3 4 2 12 1 1 1 30 60\n2 0 0 0 0 0 0 0 1000\n"
)

func TestCordeau(t *testing.T) {
	assert.Equal(t, &vrp.Instance{
		Depots: 2,
		Nodes:  []vrp.Node{{ID: "3"}, {ID: "4", X: 9, Y: 9}, {ID: "1", X: 1.5, Y: 2, Service: 4, Delivery: 10}, {ID: "2", X: -3, Y: 4, Delivery: 20}},
		Fleet:  []vrp.VehicleType{{Count: 3, Capacity: 80}, {Count: 3, Capacity: 70, Depot: 1, MaxWork: 90}},
	}, mustRead(t, smallCordeau).Instance)

	timed := mustRead(t, timedCordeau).Instance
	assert.Equal(t, &vrp.Window{Earliest: 30, Latest: 60}, timed.Nodes[1].Window)
	assert.InDelta(t, 500, timed.Fleet[0].MaxDuration, 0)
}

func TestCordeauRefusals(t *testing.T) {
	assertRefusals(t, smallCordeau, readInstance, []refusal{
		{"2 3 2 2", "1 3 2 2", 1, "periodic visits"},
		{"2 3 2 2", "2 0 2 2", 1, "at least 1"},
		{"2 3 2 2", "2 3 2e9 2", 1, "too large"},
		{"2 3 2 2", "2 3 3 2", 7, "ends after 4 nodes"},
		{"2 3 2 2", "2 3 1 2", 7, "more rows"},
		{"2 3 2 2", "6 3 2 2", 4, "announces 2 choices"},
		{"90 70\n", "", 3, "row of 2 numbers"},
		{"90 70", "90 -70", 3, "capacity is -70"},
		{"2 -3", "5 -3", 5, "node 2 is expected"},
		{"20 1 2 1 2", "20 1 1 2", 5, "limits on a customer's depots"},
		{"20 1 2 1 2", "20", 5, "at least 7 numbers"},
		{"20 1", "99 1", 5, "above the capacity"},
	})
}

func FuzzCordeau(f *testing.F) { fuzzInstances(f, smallCordeau, timedCordeau) }
