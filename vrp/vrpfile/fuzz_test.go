package vrpfile

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// fuzzInstances holds every reader to this: input is either refused with a
// ParseError, or gives an instance that can be written and read again.
func fuzzInstances(f *testing.F, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(strings.NewReader(text), Options{})
		if err != nil {
			require.ErrorAs(t, err, new(*ParseError))
			return
		}
		for _, format := range []Format{JSON, VRPLIB} {
			var out bytes.Buffer
			if err := file.WriteInstance(&out, format); format == VRPLIB && errors.Is(err, ErrUnsupported) {
				continue
			}
			again := mustRead(t, out.String()).Instance
			require.Len(t, again.Nodes, len(file.Instance.Nodes))
			last := len(again.Nodes) - 1
			require.InDelta(t, min(file.Instance.Distance(0, last), vrp.NoRoad), min(again.Distance(0, last), vrp.NoRoad), 0)
		}
	})
}

func FuzzVRPLIB(f *testing.F) {
	fuzzInstances(f, smallVRPLIB, mixedVRPLIB, "TYPE TSP\nDIMENSION 3\nEDGE_WEIGHT_FORMAT LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nDEPOT_SECTION 2")
}

func FuzzJD(f *testing.F)    { fuzzInstances(f, smallJD) }
func FuzzTable(f *testing.F) { fuzzInstances(f, smallWangChen, sample(f, "solomon.txt")) }
func FuzzJSON(f *testing.F)  { fuzzInstances(f, smallJSON, sample(f, "fleet.json")) }
func FuzzCSV(f *testing.F) {
	fuzzInstances(f, smallCSV, "x;y;type;window;pickup\n1,5;1.250;depot;1-2\n\"3\";4;;;5", "\xff\xfex\x00,\x00y\x00\n\x001\x00,\x001\x00")
}

func FuzzSolution(f *testing.F) {
	file := mustRead(f, mixedVRPLIB)
	f.Add("Route #1: 0 1 0\nRoute #3: 2\nRoute #4 (type 1): 3\nCost 5")
	f.Add(`{"version": 1, "cost": 5, "routes": [{"vehicle_type": 1, "stops": [0, {"id": "2", "load": 1}, 0]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		plan, err := file.ReadSolution(strings.NewReader(text))
		if err != nil {
			require.ErrorAs(t, err, new(*ParseError))
			return
		}
		for _, format := range []Format{Sol, JSON} {
			again, err := file.ReadSolution(strings.NewReader(written(t, file, plan.Solution, format)))
			require.NoError(t, err)
			require.ElementsMatch(t, usedRoutes(plan.Solution), usedRoutes(again.Solution))
		}
	})
}
