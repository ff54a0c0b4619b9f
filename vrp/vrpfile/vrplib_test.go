package vrpfile

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestVRPLIB(t *testing.T) {
	assert.Equal(t, &vrp.Instance{
		Name: "small", Rounding: vrp.Trunc1, Fleet: []vrp.VehicleType{{Count: 2, Capacity: 10}},
		Nodes: []vrp.Node{
			{Window: &vrp.Window{Latest: 100}},
			{X: 3, Y: 4, Delivery: 4, Window: &vrp.Window{Earliest: 10, Latest: 20}},
			{X: 1, Y: 1, Delivery: 5, Window: &vrp.Window{Latest: 50}},
		},
	}, mustRead(t, smallVRPLIB).Instance)
}

func TestVRPLIBAsPeopleWriteIt(t *testing.T) {
	for how, text := range map[string]string{
		"lower case":        strings.ToLower(smallVRPLIB),
		"tabs":              strings.ReplaceAll(smallVRPLIB, " ", "\t"),
		"no-break spaces":   strings.ReplaceAll(smallVRPLIB, " ", "\u00a0"),
		"no colons":         strings.ReplaceAll(smallVRPLIB, " :", ""),
		"tight colons":      strings.ReplaceAll(smallVRPLIB, " : ", ":"),
		"section colons":    strings.ReplaceAll(smallVRPLIB, "_SECTION", "_SECTION :"),
		"keys last":         edited(t, smallVRPLIB, "DIMENSION : 3\n", "", "EOF", "DIMENSION : 3"),
		"rows out of order": edited(t, smallVRPLIB, "1 0 0\n2 3 4\n", "2 3 4\n1 0 0\n"),
		"no depot or EOF":   edited(t, smallVRPLIB, "DEPOT_SECTION\n1\n-1\nEOF\n", ""),
		"depot on one line": edited(t, smallVRPLIB, "DEPOT_SECTION\n1\n-1", "DEPOT_SECTION: 1 -1"),
		"other numerals":    edited(t, smallVRPLIB, "2 3 4", "2.0 +3.00 0.4e1"),
		"comments":          edited(t, smallVRPLIB, "TYPE", "COMMENT : name, x, y, DEMAND_SECTION\n# aside\nTYPE") + "regards\n",
		"numbered from 0":   strings.NewReplacer("\n1", "\n0", "\n2", "\n1", "\n3", "\n2").Replace(smallVRPLIB),
	} {
		assert.Equal(t, mustRead(t, smallVRPLIB).Instance, mustRead(t, text).Instance, how)
	}
}

func TestVRPLIBRefusals(t *testing.T) {
	assertRefusals(t, smallVRPLIB, readInstance, []refusal{
		{"2 3 4", "2 3 four", 9, `"four" is not a number`},
		{"2 3 4", "2 3 NaN", 9, `"NaN" is not a number`},
		{"2 3 4", "2 3,5 4", 9, "this one has 4"},
		{"2 3 4", "3 3 4", 10, "node 3 was already given in line 9"},
		{"2 3 4", "7 3 4", 9, "there is no node 7"},
		{"2 3 4\n", "", 7, "no row for node 2"},
		{"2 4\n", "2 -4\n", 13, "delivery is -4"},
		{"2 4\n", "two 4\n", 13, "neither a row of DEMAND_SECTION"},
		{"1 0\n", "1 3\n", 12, "a depot cannot have"},
		{"2 10 20", "2 20 10", 17, "before it opens"},
		{"2 10 20", "2 0 2", 17, "no vehicle can arrive"},
		{"VEHICLES : 2", "VEHICLES : 0", 4, "at least 1"},
		{"VEHICLES : 2", "UNITCOST : 0", 4, "must be positive"},
		{"VEHICLES : 2", "CAPACITY : 11", 5, "already given"},
		{"VEHICLES : 2", "BREAK_TIME : 5", 4, `"BREAK_TIME" is not supported`},
		{"VEHICLES : 2", "7 7", 4, "outside any section"},
		{"CAPACITY : 10\n", "", 0, "CAPACITY is missing"},
		{"DIMENSION : 3\n", "", 0, "DIMENSION is missing"},
		{"EUC_2D", "XRAY1", 6, "XRAY1"},
		{"EUC_2D", "EXPLICIT", 6, "no EDGE_WEIGHT_SECTION"},
		{"TIME_WINDOW_SECTION\n1 0 100\n2 10 20\n3 0 50\n", "", 2, "needs a TIME_WINDOW_SECTION"},
		{"\n1\n-1", "\n4\n-1", 20, "there is no node 4"},
		{"\n1\n-1", "\n1 2\n-1", 19, "no VEHICLES_DEPOT_SECTION"},
		{"EOF", "EOF\nDISTANCE : 5", 23, "after EOF"},
	})
}

func TestUnsupportedConstraintsAreNamed(t *testing.T) {
	for _, r := range []refusal{
		{old: "EOF", spoilt: "BACKHAUL_SECTION\n2 -1", cause: "backhauls"},
		{old: "EOF", spoilt: "NODE_SCORE_SECTION\n1 0", cause: "scores"},
		{old: "EOF", spoilt: "release_time_section:\n1 0", cause: "release times"},
		{old: "EOF", spoilt: "MYSTERY_SECTION", cause: "MYSTERY_SECTION"},
		{old: "VRPTW", spoilt: "PDPTW", cause: "paired shipments"},
		{old: "VRPTW", spoilt: "EVRP", cause: "EVRP"},
	} {
		err := readInstance(edited(t, smallVRPLIB, r.old, r.spoilt))
		require.ErrorIs(t, err, ErrUnsupported)
		assert.ErrorContains(t, err, r.cause)
	}
}

func TestClaimedSizesGetNoMemory(t *testing.T) {
	matrix := "CAPACITY : 1\nDIMENSION : 5000\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n" + strings.Repeat("1 ", 5000)
	for text, cause := range map[string]string{
		edited(t, smallVRPLIB, ": 3", ": 2000000000"):                                    "too large",
		edited(t, smallVRPLIB, ": 3", ": 2000000"):                                       "has 3 rows",
		edited(t, smallVRPLIB, ": 2\n", ": 2000000000\n", "EOF", "CAPACITY_SECTION 1 5"): "has 1 rows",
		matrix: "takes 25000000",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := readInstance(text)
		runtime.ReadMemStats(&after)
		require.ErrorContains(t, err, cause)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(2<<20), cause)
	}
}

func TestEdgeWeightTypes(t *testing.T) {
	const file = "TYPE : TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : %s\nNODE_COORD_SECTION\n1 0 0 %s\n2 1 2.5 %s\n"
	for name, want := range map[string]float64{
		"EUC_2D": 3, "EXACT_2D": 2.692582403567252, "FLOOR_2D": 2, "CEIL_2D": 3, "MAN_2D": 4, "MAX_2D": 3, "ATT": 1, "GEO": 335,
		"EUC_3D": 7, "EXACT_3D": 6.576473218982953, "FLOOR_3D": 6, "CEIL_3D": 7, "MAN_3D": 10, "MAX_3D": 6,
	} {
		text := fmt.Sprintf(file, name, "", "")
		if strings.HasSuffix(name, "3D") {
			text = fmt.Sprintf(file, name, "0", "6")
		}
		assert.InDelta(t, want, mustRead(t, text).Instance.Distance(0, 1), 1e-12, name)
	}
}

func TestMatrixLayouts(t *testing.T) {
	const file = "TYPE : TSP\nDIMENSION : 4\nEDGE_WEIGHT_FORMAT : %s\nEDGE_WEIGHT_SECTION\n%s\n"
	want := [][]float64{{0, 12, 13, 14}, {12, 0, 23, 24}, {13, 23, 0, 34}, {14, 24, 34, 0}}
	for name, cells := range map[string]string{
		"FULL_MATRIX": "-1 12 13 14 12\n9999 23 24 13 23 0 34 14 24 34 0",
		"UPPER_ROW":   "12 13 14 23 24 34", "LOWER_COL": "12 13 14 23 24 34",
		"LOWER_ROW": "12 13 23 14 24 34", "UPPER_COL": "12 13 23 14 24 34",
		"UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0", "LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
		"LOWER_DIAG_ROW": "0 12 0 13 23 0 14 24 34 0", "UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
	} {
		assert.Equal(t, want, mustRead(t, fmt.Sprintf(file, name, cells)).Instance.Distances, name)
	}
	assertRefusals(t, fmt.Sprintf(file, "UPPER_ROW", "12 13 14\n23 24\n34"), readInstance, []refusal{
		{"\n34", "", 4, "has 5 numbers"}, {"23", "-23", 6, "from node 2 to node 3"}, {"UPPER_ROW", "FUNCTION", 3, "FUNCTION"},
	})
}

func TestDepotThatIsNotFirst(t *testing.T) {
	f := mustRead(t, `DIMENSION 3
CAPACITY 9
SERVICE_TIME 2
DISTANCE 500
EDGE_WEIGHT_FORMAT FULL_MATRIX
EDGE_WEIGHT_SECTION
0 12 13
21 0 23
31 32 0
DEMAND_SECTION
1 4
2 5
3 0
DEPOT_SECTION
3`)
	assert.Equal(t, &vrp.Instance{
		Nodes:     []vrp.Node{{ID: "3"}, {ID: "1", Delivery: 4, Service: 2}, {ID: "2", Delivery: 5, Service: 2}},
		Fleet:     []vrp.VehicleType{{Capacity: 9, MaxWork: 500}},
		Distances: [][]float64{{0, 31, 32}, {13, 0, 12}, {23, 21, 0}},
	}, f.Instance)
	assert.Len(t, f.Notes, 1)
}

const smallJD = `TYPE : VRPSDPTW
DIMENSION : 2
DISPATCHINGCOST : 300
UNITCOST : 0.014
CAPACITY : 2.5
EDGE_WEIGHT_TYPE : EXPLICIT
NODE_SECTION
0,0,0,0,960,0
1,0.25,0.5,210,240,30
DISTANCETIME_SECTION
0,1,5000,60
1,0,5100,70
DEPOT_SECTION
0
`

func TestJD(t *testing.T) {
	assert.Equal(t, &vrp.Instance{
		Nodes: []vrp.Node{
			{Window: &vrp.Window{Latest: 960}},
			{Delivery: 0.25, Pickup: 0.5, Service: 30, Window: &vrp.Window{Earliest: 210, Latest: 240}},
		},
		Fleet:     []vrp.VehicleType{{Capacity: 2.5, FixedCost: 300, DistanceCost: 0.014}},
		Distances: [][]float64{{0, 5000}, {5100, 0}}, Durations: [][]float64{{0, 60}, {70, 0}},
	}, mustRead(t, smallJD).Instance)
	assertRefusals(t, smallJD, readInstance, []refusal{
		{"1,0,5100,70\n", "", 10, "has 1 rows"},
		{"1,0,5100", "0,1,5100", 12, "given twice"},
		{"1,0,5100", "1,1,0", 10, "no leg from node 1 to node 0"},
		{"5100,70", "5100", 12, "this one has 3"},
	})
}

func TestPickupComesBeforeDelivery(t *testing.T) {
	inst := mustRead(t, "DIMENSION 2\nCAPACITY 9\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n"+
		"PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 0 3 40 5 6 7").Instance
	assert.Equal(t, vrp.Node{X: 1, Y: 1, Service: 5, Pickup: 6, Delivery: 7, Window: &vrp.Window{Earliest: 3, Latest: 40}}, inst.Nodes[1])
	assert.Equal(t, vrp.Exact, inst.Rounding)
}

// mixedVRPLIB lists a large vehicle between two small ones.
const mixedVRPLIB = `TYPE: HFVRP
DIMENSION: 4
VEHICLES: 3
NODE_COORD_SECTION
1 0 0
2 0 1
3 0 2
4 0 3
DEMAND_SECTION
1 0
2 1
3 1
4 1
CAPACITY_SECTION
1 5
2 9
3 5
VEHICLES_FIXED_COST_SECTION
1 1000
2 2500
3 1000
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 50
2 200
3 50
`

func TestMixedFleet(t *testing.T) {
	inst := mustRead(t, mixedVRPLIB).Instance
	assert.Equal(t, []vrp.VehicleType{
		{Count: 2, Capacity: 5, FixedCost: 10, DistanceCost: 0.5}, {Count: 1, Capacity: 9, FixedCost: 25, DistanceCost: 2},
	}, inst.Fleet)
	assert.Equal(t, vrp.Exact, inst.Rounding)
	assertRefusals(t, mixedVRPLIB, readInstance, []refusal{
		{"2 200", "2 0", 24, "must be positive"}, {"2 9\n", "", 14, "no row for vehicle 2"},
		{"VEHICLES: 3", "VEHICLES: 4", 22, "has 3 rows"},
		{"2 9\n3 5\n", "2 9\n3 5\nVEHICLES_DEPOT_SECTION\n1 1\n2 3\n3 1\n", 20, "not in DEPOT_SECTION"},
	})
}

func TestSeveralDepots(t *testing.T) {
	f := mustRead(t, "DIMENSION 3\nCAPACITY 5\nVEHICLES_MAX_DURATION 50\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 9 9\n"+
		"DEMAND_SECTION\n1 0\n2 1\n3 0\nVEHICLES_DEPOT_SECTION\n1 3\n2 1\nDEPOT_SECTION\n1\n3")
	assert.Equal(t, []vrp.VehicleType{
		{Count: 1, Capacity: 5, MaxDuration: 50, Depot: 1}, {Count: 1, Capacity: 5, MaxDuration: 50},
	}, f.Instance.Fleet)
	for _, cost := range []string{"2828", "2.828"} {
		plan, err := f.ReadSolution(strings.NewReader("Route #1:\nRoute #2: 2\nCost: " + cost))
		require.NoError(t, err)
		assert.Equal(t, Plan{vrp.Solution{Routes: []vrp.Route{{}, {Type: 1, Visits: []int{2}}}}, 2.828}, plan)
	}
}
