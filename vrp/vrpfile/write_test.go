package vrpfile

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestInstancesReadBack(t *testing.T) {
	plain := []string{"cvrp.vrp", "vrptw.vrp", "vrpspdtw.vrp", "solomon.txt"}
	for format, names := range map[Format][]string{VRPLIB: plain, JSON: append([]string{"stops.csv", "fleet.json", "roads.json"}, plain...)} {
		for _, name := range names {
			f := mustRead(t, sample(t, name))
			var out strings.Builder
			require.NoError(t, f.WriteInstance(&out, format))
			again := mustRead(t, out.String())
			assert.Equal(t, f.Instance, again.Instance, "%s as %s", name, format)
			assert.Equal(t, f.TimeUnit, again.TimeUnit)
		}
	}
}

func TestVRPLIBRefusesWhatItWouldLose(t *testing.T) {
	for cause, change := range map[string]func(*vrp.Instance){
		"rounding nint": func(inst *vrp.Instance) { inst.Rounding = vrp.Nearest },
		"travel times":  func(inst *vrp.Instance) { inst.Speed = 2 },
		"a shift":       func(inst *vrp.Instance) { inst.Fleet[0].Shift = &vrp.Window{Latest: 90} },
		"vehicle types": func(inst *vrp.Instance) { inst.Fleet = append(inst.Fleet, inst.Fleet...) },
	} {
		f := mustRead(t, smallVRPLIB)
		change(f.Instance)
		err := f.WriteInstance(io.Discard, VRPLIB)
		require.ErrorIs(t, err, ErrUnsupported)
		assert.ErrorContains(t, err, cause)
	}
}
