package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func runBench(t *testing.T, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	args = append(append([]string{"bench"}, args...), "--device", "go", "--threads", "1", "--repeats", "1")
	code = run(t.Context(), args, &console{stdout: &out, stderr: &errs})
	return code, out.String(), errs.String()
}

func TestBenchSweepPrintsJSON(t *testing.T) {
	code, stdout, stderr := runBench(t, "sweep", "../../testdata/cvrp.vrp", "--json")
	require.Equal(t, exitOK, code, stderr)
	var timings []map[string]any
	require.NoError(t, json.Unmarshal([]byte(stdout), &timings))
	require.Len(t, timings, 2)
	for i, backend := range []string{"baseline", "go"} {
		assert.Equal(t, backend, timings[i]["backend"])
		for _, key := range []string{"threads", "moves", "ns_per_sweep"} {
			assert.Positive(t, timings[i][key], key)
		}
	}
}

func TestBenchWritesEachStudyThatCanRun(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "curves")
	code, stdout, stderr := runBench(t, "--study", "steps,size", "--sizes", "20", "--picture", "svg", "-o", folder)
	require.Equal(t, exitOK, code, stderr)
	assert.Contains(t, stdout, "speed-up")
	assert.Contains(t, stderr, "skipped, since it needs a device")
	files, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Len(t, files, 2)
	assert.Equal(t, "size.csv size.svg", files[0].Name()+" "+files[1].Name())
}

func TestBenchTargetsGiveAVerdict(t *testing.T) {
	code, stdout, stderr := runBench(t, "targets", "../../testdata/vrptw.vrp", "--study", "full-sweep")
	require.Equal(t, exitOK, code, stderr)
	for _, start := range []string{"good", "poor", "random"} {
		assert.Regexp(t, start+`.*>= 5 (met|missed)`, stdout)
	}
}

func TestBenchRefusesBeforeItMeasures(t *testing.T) {
	for want, args := range map[string][]string{
		`study "sise" is not one of`: {"targets", "--study", "cache,sise"},
		"not both":                   {"targets", "../../testdata/cvrp.vrp", "--sizes", "20"},
		"absent.sol":                 {"sweep", "../../testdata/cvrp.vrp", "--solution", "absent.sol"},
		"OpenCL is unavailable":      {"targets", "--study", "steps"},
	} {
		code, stdout, stderr := runBench(t, args...)
		assert.NotEqual(t, exitOK, code)
		assert.Empty(t, stdout)
		assert.Contains(t, stderr, want)
	}
}

func TestBenchReportNeedsADevice(t *testing.T) {
	code, stdout, stderr := runBench(t, "report")
	assert.Equal(t, exitFailed, code)
	assert.Empty(t, stdout)
	assert.Contains(t, stderr, "OpenCL is unavailable")
}
