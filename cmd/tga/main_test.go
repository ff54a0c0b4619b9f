package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	cvrpSample    = "../../testdata/cvrp.vrp"
	solomonSample = "../../testdata/solomon.txt"
	stopsSample   = "../../testdata/stops.csv"
	roadsSample   = "../../testdata/roads.json"

	solomonRoutes = "Route #1: 1 2 3\nRoute #2: 4 5 6\n"

	// asCommand makes the test binary act as the command, for tests that need a process.
	asCommand = "TGA_TEST_AS_COMMAND"
)

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

type ran struct {
	code           int
	stdout, stderr string
}

// typed runs a command line with the given standard input.
func typed(stdin string, args ...string) ran {
	var stdout, stderr strings.Builder
	con := &console{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr, started: time.Now()}
	code := run(context.Background(), args, con)
	return ran{code, stdout.String(), stderr.String()}
}

func succeeds(t *testing.T, stdin string, args ...string) ran {
	t.Helper()
	r := typed(stdin, args...)
	require.Equal(t, exitOK, r.code, r.stderr)
	return r
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestHelpAndVersion(t *testing.T) {
	assert.Contains(t, succeeds(t, "").stdout, "improve")
	assert.Contains(t, succeeds(t, "", "solve", "--help").stdout, "--vehicle-cost")
	assert.Contains(t, succeeds(t, "", "help", "plot").stdout, "--width")
	assert.Regexp(t, `^tga \S+ \(go`, succeeds(t, "", "--version").stdout)
}

func TestFailuresTakeOneLine(t *testing.T) {
	dir := t.TempDir()
	mine := filepath.Join(dir, "mine.txt")
	require.NoError(t, os.WriteFile(mine, []byte(contentOf(t, solomonSample)), 0o600))
	for _, c := range []struct {
		code  int
		cause string
		args  []string
	}{
		{exitUsage, "slove", []string{"slove"}},
		{exitUsage, "<file>", []string{"solve"}},
		{exitUsage, "positive time", []string{"solve", cvrpSample, "--time", "soon"}},
		{exitUsage, "at least 1", []string{"solve", cvrpSample, "--vehicles", "0"}},
		{exitUsage, "cuda", []string{"solve", cvrpSample, "--device", "cuda"}},
		{exitUsage, "trunc1", []string{"solve", cvrpSample, "--round", "up"}},
		{exitUsage, "key=value", []string{"solve", cvrpSample, "--fleet", "capacity"}},
		{exitUsage, "not a range", []string{"solve", cvrpSample, "--shift", "early"}},
		{exitUsage, "needs AM or PM", []string{"solve", roadsSample, "--shift", "1:00-5:00PM"}},
		{exitUsage, "past midnight", []string{"solve", roadsSample, "--shift", "22:00-06:00"}},
		{exitUsage, "name is empty", []string{"check", cvrpSample, ""}},
		{exitUsage, "name is empty", []string{"solve", cvrpSample, "--initial", ""}},
		{exitUsage, "width", []string{"plot", cvrpSample, "--width", "5"}},
		{exitUsage, "--plot", []string{"solve", solomonSample, "-o", mine + ".png"}},
		{exitUsage, "not a .gz file", []string{"generate", "-o", mine + ".gz"}},
		{exitFailed, `"800" needs one too`, []string{"solve", stopsSample, "--capacity", "60", "--shift", "800-1700"}},
		{exitFailed, `"8" needs one too`, []string{"solve", roadsSample, "--max-duration", "8"}},
		{exitFailed, "nowhere.vrp", []string{"solve", "nowhere.vrp"}},
		{exitFailed, "standard input: the file is empty", []string{"solve", "-"}},
		{exitFailed, "--capacity", []string{"solve", stopsSample}},
		{exitFailed, "line 5: invalid instance: customer \"Markthalle Ost\"", []string{"solve", stopsSample, "--capacity", "24"}},
		{exitFailed, "have no unit", []string{"solve", cvrpSample, "--shift", "08:00-17:00"}},
		{exitUsage, "unknown key colour", []string{"solve", cvrpSample, "--fleet", "colour=red"}},
		{exitFailed, "needs a capacity", []string{"solve", cvrpSample, "--fleet", "id=van"}},
		{exitFailed, "no depot", []string{"solve", cvrpSample, "--fleet", "capacity=500,depot=x"}},
		// With an hour to search, these would hang if they were found late.
		{exitFailed, "cannot write", []string{"solve", cvrpSample, "-t", "1h", "-o", filepath.Join(dir, "no", "a.sol")}},
		{exitUsage, "overwrite the instance", []string{"solve", mine, "-t", "1h", "-o", mine}},
		{exitUsage, ".png or .svg", []string{"solve", cvrpSample, "-t", "1h", "--convergence", "a.gif"}},
		{exitUsage, "two outputs", []string{"solve", cvrpSample, "-t", "1h", "--plot", mine + ".png", "--convergence", mine + ".png"}},
		{exitFailed, "latitudes", []string{"solve", cvrpSample, "-t", "1h", "--format", "geojson"}},
		{exitFailed, "no coordinates", []string{"solve", roadsSample, "-t", "1h", "--plot", mine + ".png"}},
		{exitUsage, "customers", []string{"generate", "-n", "2000000000"}},
	} {
		r := typed("", c.args...)
		assert.Equal(t, c.code, r.code, c.args)
		assert.Empty(t, r.stdout, c.args)
		assert.Regexp(t, "^tga: .*\n$", r.stderr)
		assert.Contains(t, r.stderr, c.cause)
	}
}

func TestGenerate(t *testing.T) {
	assert.Equal(t, strings.ReplaceAll(contentOf(t, cvrpSample), "\r", ""), succeeds(t, "", "generate").stdout)
	path := filepath.Join(t.TempDir(), "made.json")
	succeeds(t, "", "generate", "--problem", "vrptw", "-n", "3", "-o", path)
	assert.Contains(t, contentOf(t, path), `"window"`)
}

func TestPlot(t *testing.T) {
	assert.Contains(t, succeeds(t, solomonRoutes, "plot", solomonSample, "-").stdout, "2 routes, cost 125.3</text>")
	path := filepath.Join(t.TempDir(), "map.PNG")
	succeeds(t, "", "plot", solomonSample, "-o", path, "--width", "200")
	assert.True(t, strings.HasPrefix(contentOf(t, path), "\x89PNG"))
	assert.Contains(t, succeeds(t, "", "plot", stopsSample).stdout, "Kiosk Wedding", "a map of the places needs no --capacity")
}

func TestDevicesListsGoFirst(t *testing.T) {
	assert.Regexp(t, "^DEVICE.*\ngo +CPU", succeeds(t, "", "devices").stdout)
}

func TestOptionsThatTheLibraryRefusesAreUsageErrors(t *testing.T) {
	for _, flag := range []string{"--threads=-1", "--population=5", "--full-neighborhood"} {
		con := &console{stdout: io.Discard, stderr: io.Discard}
		assert.Equal(t, exitUsage, run(t.Context(), []string{"solve", cvrpSample, flag}, con), flag)
	}
}
