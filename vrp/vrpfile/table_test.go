package vrpfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const smallWangChen = `two

CUSTOMER  VEHICLE
NUMBER    NUMBER     CAPACITY
   1        25       200

CUSTOMER
CUST NO.  XCOORD.   YCOORD.   DDEMAND   PDEMAND   READY TIME  DUE DATE   SERVICE TIME
    0      40         50          0          0          0       1236          0
    1      45         68         10         30        912        967         90
`

func TestSolomon(t *testing.T) {
	text := sample(t, "solomon.txt")
	inst := mustRead(t, text).Instance
	assert.Equal(t, "SIX", inst.Name)
	assert.Equal(t, vrp.Trunc1, inst.Rounding)
	assert.Equal(t, []vrp.VehicleType{{Count: 3, Capacity: 50}}, inst.Fleet)
	assert.Equal(t, vrp.Node{X: 23, Y: 34, Delivery: 12, Service: 10, Window: &vrp.Window{Earliest: 10, Latest: 60}}, inst.Nodes[1])
	assert.Equal(t, inst.Nodes, mustRead(t, strings.ToLower(text)+"EOF").Instance.Nodes)
}

func TestWangChen(t *testing.T) {
	inst := mustRead(t, smallWangChen).Instance
	assert.Equal(t, vrp.Exact, inst.Rounding)
	assert.Equal(t, vrp.Node{X: 45, Y: 68, Delivery: 10, Pickup: 30, Service: 90, Window: &vrp.Window{Earliest: 912, Latest: 967}}, inst.Nodes[1])
	assertRefusals(t, smallWangChen, readInstance, []refusal{
		{"   1        25", "   2        25", 5, "says 2 customers"},
		{"25       200", "0       200", 5, "make no fleet"},
		{"967         90", "967", 10, "this one has 7"},
		{"1236          0", "1236 0 0", 9, "paired shipments"},
		{" 10 ", " 900 ", 10, "above the capacity"},
	})
}
