package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestBenchQualityMeasuresEachSolvedInstanceOfAFolder(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"solved.vrp", "unsolved.vrp"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(contentOf(t, cvrpSample)), 0o600))
	}
	require.Contains(t, typed("", "bench", "quality", dir).stderr, "no instance with a .sol")

	budget := []string{"--iterations", "500", "--seed", "4", "--device", "go"}
	succeeds(t, "", append([]string{"solve", cvrpSample, "-o", filepath.Join(dir, "solved.sol")}, budget...)...)
	table := filepath.Join(dir, "runs.csv")
	r := succeeds(t, "", append([]string{"bench", "quality", dir, "-o", table}, budget...)...)
	require.Contains(t, r.stdout, "mean gap 0.000% (runs: 1), infeasible runs: 0")
	require.Contains(t, contentOf(t, table), ",annealing,4,true,")
}
