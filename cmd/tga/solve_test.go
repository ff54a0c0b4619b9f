package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

func costIn(t *testing.T, output string) (cost float64) {
	t.Helper()
	_, err := fmt.Sscan(output[strings.Index(output, "Cost ")+len("Cost "):], &cost)
	require.NoError(t, err)
	return cost
}

func TestEverySampleSolvesAndChecks(t *testing.T) {
	for name, flags := range map[string][]string{
		"cvrp.vrp": {"--round", "exact"}, "vrptw.vrp": nil, "vrpspdtw.vrp": {"--vehicle-cost", "1000"}, "solomon.txt": nil,
		"stops.csv": {"--capacity", "60", "--speed", "25"}, "fleet.json": nil, "roads.json": nil,
	} {
		t.Run(name, func(t *testing.T) {
			file := append([]string{"../../testdata/" + name}, flags...)
			solved := succeeds(t, "", append([]string{"solve", "--iterations", "2000", "--device", "go"}, file...)...)
			assert.Regexp(t, `^(Route #\d+:( \d+)*\n)+Cost [\d.]+\n$`, solved.stdout)
			assert.Regexp(t, `rounding[^\n]*\nback end: go`, solved.stderr)
			checked := succeeds(t, solved.stdout, append(append([]string{"check"}, file...), "-")...)
			assert.InDelta(t, costIn(t, solved.stdout), costIn(t, checked.stdout), 1e-6)
		})
	}
}

func TestSolveRepeatsItself(t *testing.T) {
	for algorithm, limits := range map[string]string{"annealing": "--iterations 500", "memetic": "--iterations 2 --population 4"} {
		solved := func(seed string) string {
			line := "solve - --device go --threads 2 --algorithm " + algorithm + " --seed " + seed + " " + limits
			return succeeds(t, contentOf(t, cvrpSample), strings.Fields(line)...).stdout
		}
		first := solved("1")
		assert.Equal(t, first, solved("1"), algorithm)
		assert.NotEqual(t, first, solved("2"), algorithm)
	}
}

func TestSolveWritesItsFiles(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	r := succeeds(t, "", "solve", stopsSample, "--capacity", "60", "--time", "0.05",
		"-o", in("out.geojson"), "--plot", in("map.svg"), "--convergence", in("curve.svg"))
	assert.Empty(t, r.stdout)
	assert.Contains(t, contentOf(t, in("out.geojson")), "FeatureCollection")
	assert.Contains(t, contentOf(t, in("map.svg")), "Kiosk Wedding")
	assert.Contains(t, contentOf(t, in("curve.svg")), "best cost")
}

func TestNothingFeasible(t *testing.T) {
	r := typed("", "solve", solomonSample, "--vehicles", "1", "--iterations", "500")
	assert.Equal(t, exitInfeasible, r.code)
	assert.Contains(t, r.stdout, "Route #1:")
	assert.Contains(t, r.stderr, "tga: infeasible: ")
}

func TestViolationsNumberRoutesAsTheOutputDoes(t *testing.T) {
	fleet := []string{"--fleet", "vehicles=4,capacity=1,vehicle-cost=1e6", "--fleet", "vehicles=1,capacity=90"}
	r := typed("Route #5: 1 2 3 4 5 6", append([]string{"improve", solomonSample, "-", "--device", "go"}, fleet...)...)
	require.Equal(t, exitInfeasible, r.code, r.stderr)
	checked := typed(r.stdout, append([]string{"check", solomonSample, "-"}, fleet...)...)
	_, verdict, found := strings.Cut(checked.stderr, "tga: infeasible: ")
	require.True(t, found)
	assert.Contains(t, r.stderr, "tga: infeasible: "+verdict)
}

func TestInstanceOnStandardInputIsNotOverwritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "mine.txt")
	require.NoError(t, os.WriteFile(path, []byte(contentOf(t, solomonSample)), 0o600))
	file, err := os.Open(path)
	require.NoError(t, err)
	process := exec.CommandContext(t.Context(), os.Args[0], "solve", "-", "--iterations", "1", "--device", "go", "-o", path)
	process.Env, process.Stdin = append(os.Environ(), asCommand+"=1"), file
	said, err := process.CombinedOutput()
	require.NoError(t, file.Close())
	require.Error(t, err)
	assert.Contains(t, string(said), "overwrite the instance")
	assert.Equal(t, contentOf(t, solomonSample), contentOf(t, path))
}

func TestWarmStart(t *testing.T) {
	good := succeeds(t, "", "solve", cvrpSample, "--iterations", "5000", "--device", "go").stdout
	again := succeeds(t, good, "solve", cvrpSample, "--iterations", "1", "--initial", "-").stdout
	assert.LessOrEqual(t, costIn(t, again), costIn(t, good))
	succeeds(t, "Route #1: 3 2", "solve", solomonSample, "--iterations", "500", "--initial", "-")
}

func TestImprove(t *testing.T) {
	var alone, together strings.Builder
	together.WriteString("Route #1:")
	for customer := 1; customer <= 100; customer++ {
		fmt.Fprintf(&alone, "Route #%d: %d\n", customer, customer)
		fmt.Fprintf(&together, " %d", customer)
	}
	before := costIn(t, succeeds(t, alone.String(), "check", cvrpSample, "-").stdout)
	for _, start := range []string{alone.String(), together.String()} {
		improved := succeeds(t, start, "improve", cvrpSample, "-", "--device", "go").stdout
		assert.Less(t, costIn(t, improved), before/3)
		again := succeeds(t, improved, "improve", cvrpSample, "-", "--device", "go")
		assert.Equal(t, improved, again.stdout)
		assert.Contains(t, again.stderr, "local optimum: 0 moves")
	}
	assert.Contains(t, typed("Route #1: 1", "improve", cvrpSample, "-").stderr, "--initial can repair it")
}

func TestNamedDeviceDoesNotFallBack(t *testing.T) {
	for _, args := range [][]string{{"solve", solomonSample}, {"improve", solomonSample, "-"}} {
		r := typed(solomonRoutes, append(args, "--device", "opencl:99")...)
		assert.Equal(t, exitFailed, r.code)
		assert.Empty(t, r.stdout)
		assert.Contains(t, r.stderr, "OpenCL")
	}
}

func TestInterruptGivesTheBestSoFar(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C on Windows")
	}
	var stdout strings.Builder
	process := exec.CommandContext(t.Context(), os.Args[0], "solve", cvrpSample, "--time", "5m", "--device", "go")
	process.Env, process.Stdout = append(os.Environ(), asCommand+"=1"), &stdout
	pipe, err := process.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, process.Start())
	stderr := bufio.NewReader(pipe)
	_, err = stderr.ReadString('\n') // the first line comes once signals are caught
	require.NoError(t, err)
	require.NoError(t, process.Process.Signal(os.Interrupt))
	summary, err := io.ReadAll(stderr)
	require.NoError(t, err)
	require.NoError(t, process.Wait(), string(summary))
	assert.Contains(t, string(summary), "interrupted")
	succeeds(t, stdout.String(), "check", cvrpSample, "-")
}

func TestHistoryKeepsTheSteps(t *testing.T) {
	var h history
	for i, cost := range []float64{1, 9, 9, 9, 9, 7} {
		h.add(solve.Progress{Elapsed: time.Duration(i), Cost: cost, Feasible: i > 0})
	}
	assert.Equal(t, []vrpplot.Sample{{Elapsed: 1, Cost: 9}, {Elapsed: 4, Cost: 9}, {Elapsed: 5, Cost: 7}}, h.samples)
}

func TestReadingCountsAgainstTheLimit(t *testing.T) {
	assert.Equal(t, 6950*time.Millisecond, searchTime(10*time.Second, 3*time.Second, 30_000))
	assert.Positive(t, searchTime(time.Second, time.Minute, 0))
}
