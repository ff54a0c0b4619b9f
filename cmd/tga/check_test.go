package main

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

func TestCheck(t *testing.T) {
	r := succeeds(t, solomonRoutes+"Cost 125.3", "check", solomonSample, "-")
	assert.Equal(t, "Feasible\nCost 125.3\nDistance 125.3\nVehicles 2\n", r.stdout)
	assert.Equal(t, "SIX: 6 customers, rounding trunc1\n", r.stderr)

	assert.Contains(t, succeeds(t, solomonRoutes+"Cost 125.57", "check", solomonSample, "-").stderr, "which --round exact gives")
	assert.Contains(t, succeeds(t, solomonRoutes, "check", "--format=csv", solomonSample, "-").stdout, "\n1,0,1,1,14.3,0,0,24.3,35\n")

	r = typed(solomonRoutes, "check", solomonSample, "-", "--capacity", "48")
	assert.Equal(t, exitInfeasible, r.code)
	assert.Contains(t, r.stdout, "Infeasible\n")
	assert.Contains(t, r.stdout, "Violation (capacity) route 2: load 50")

	assert.Contains(t, typed(contentOf(t, solomonSample), "check", "-", "-").stderr, "only one file")
}

func TestFleetFlags(t *testing.T) {
	var flags instanceFlags
	_, err := kong.Must(&flags).Parse([]string{
		"--speed=30", "--capacity=30", "--shift=8:00am-5pm", "--max-duration=7h30m",
		"--fleet=id=van,depot=south,end-depot=north,vehicles=2,capacity=80,vehicle-cost=9", "--fleet=depot=north, open, max-distance = 99",
	})
	require.NoError(t, err)
	f, err := flags.load(&console{}, "../../testdata/fleet.json")
	require.NoError(t, err)
	north := 0
	shift := &vrp.Window{Earliest: 480, Latest: 1020}
	assert.Equal(t, []vrp.VehicleType{
		{ID: "van", Depot: 1, EndDepot: &north, Count: 2, Capacity: 80, FixedCost: 9, Shift: shift, MaxDuration: 450},
		{Open: true, Capacity: 30, MaxDistance: 99, Shift: shift, MaxDuration: 450},
	}, f.Instance.Fleet)
}

func TestCapacityWithoutLoadsIsNoted(t *testing.T) {
	const stops = "x,y,colour\n0,0,\n1,1,70\n"
	assert.Contains(t, succeeds(t, stops, "plot", "-", "--capacity", "60").stderr, "the capacity limits nothing")
	assert.NotContains(t, succeeds(t, stops, "plot", "-").stderr, "capacity")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestResultIsNeverLost(t *testing.T) {
	f, err := vrpfile.Load(solomonSample, vrpfile.Options{})
	require.NoError(t, err)
	sol := vrp.Solution{Routes: []vrp.Route{{Visits: []int{1, 2}}}}
	flags := outputFlags{Output: filepath.Join(t.TempDir(), "gone", "best.sol")}

	var stdout, stderr strings.Builder
	require.ErrorContains(t, flags.deliver(&console{stdout: &stdout}, f, sol), "went to standard output")
	assert.Contains(t, stdout.String(), "Route #1: 1 2\n")
	require.ErrorContains(t, flags.deliver(&console{stdout: fullDisk{}, stderr: &stderr}, f, sol), "went to standard error")
	assert.Equal(t, stdout.String(), stderr.String())
}
