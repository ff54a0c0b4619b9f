package vrpfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func TestFormatsAreToldApartByContent(t *testing.T) {
	for name, format := range map[string]Format{"cvrp.vrp": VRPLIB, "solomon.txt": Solomon, "stops.csv": CSV, "roads.json": JSON} {
		assert.Equal(t, format, mustRead(t, sample(t, name)).Format, name)
	}
	for text, cause := range map[string]string{
		"Dear all,\nhello":                              "format is unknown",
		"name,address,demand\na,High St,4":              "line 1: the header needs columns for latitude",
		"id,pickup x,pickup y,drop x,drop y\n1,0,0,1,1": "paired shipments",
		"Route #1: 1 2\nCost 5":                         "this is a solution",
		"// mine\n{\n}":                                 "line 2: JSON starts here",
		"25 200 1\n0 40 50 0 0 1236 0 0 0\n":            "paired shipments",
	} {
		assert.ErrorContains(t, readInstance(text), cause)
	}
}

func TestLoadNamesTheFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "bad.vrp")
	_, err := Load(path, Options{})
	require.ErrorIs(t, err, fs.ErrNotExist)
	_, err = Load(dir, Options{})
	require.ErrorContains(t, err, "folder")
	require.NoError(t, os.WriteFile(path, []byte(edited(t, smallVRPLIB, "3 5\n", "3 50\n")), 0o600))
	_, err = Load(path, Options{})
	require.ErrorIs(t, err, vrp.ErrInvalidInstance)
	assert.EqualError(t, err, path+", line 14: invalid instance: customer 2: its demand of 50 is above the capacity of 10")
}

func TestOptionsComeBeforeValidation(t *testing.T) {
	rounding := vrp.Ceil
	fleet := []vrp.VehicleType{{Capacity: 50}}
	f, err := Read(strings.NewReader(edited(t, smallVRPLIB, "3 5\n", "3 50\n")), Options{
		Rounding: &rounding, Fleet: fleet, Speed: 2,
		Edit: func(f *File) error {
			f.Instance.Fleet[0].FixedCost = 7
			return nil
		},
	})
	require.NoError(t, err)
	assert.Equal(t, []vrp.VehicleType{{Capacity: 50, FixedCost: 7}}, f.Instance.Fleet)
	assert.Zero(t, fleet[0].FixedCost, "the caller's fleet is copied")
	assert.InDelta(t, 1, f.Instance.Duration(0, 2), 0)

	mine := errors.New("mine")
	_, err = Read(strings.NewReader(smallVRPLIB), Options{Edit: func(*File) error { return mine }})
	require.ErrorIs(t, err, mine)
	_, err = Read(strings.NewReader(sample(t, "roads.json")), Options{Speed: 30})
	assert.ErrorContains(t, err, "its own travel times")
}
