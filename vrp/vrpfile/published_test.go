package vrpfile

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const benchmarks = "../../../shared/data"

func needBenchmarks(tb testing.TB) {
	tb.Helper()
	if _, err := os.Stat(benchmarks); err != nil {
		tb.Skip("the public benchmark files are not in ../shared/data")
	}
}

func TestPublishedCosts(t *testing.T) {
	needBenchmarks(t)
	refused := map[string]string{"CON3-0.vrpspd": "line 63", "BHR101A.vrpbtw": "backhauls"}
	unrounded := []string{"CMT6.vrp", "Golden_1.vrp", "tai75a.vrp"}
	paths, err := filepath.Glob(filepath.Join(benchmarks, "*", "*"))
	require.NoError(t, err)
	solved := 0
	for _, path := range paths {
		name := filepath.Base(path)
		if filepath.Ext(name) == ".sol" || filepath.Base(filepath.Dir(path)) == "vroom-spec" {
			continue
		}
		var opts Options
		if slices.Contains(unrounded, name) {
			opts.Rounding = new(vrp.Rounding)
		}
		f, err := Load(path, opts)
		if cause, ok := refused[name]; ok {
			require.ErrorContains(t, err, cause)
			continue
		}
		require.NoError(t, err)
		plan, err := f.LoadSolution(strings.TrimSuffix(path, filepath.Ext(path)) + ".sol")
		if os.IsNotExist(err) {
			continue
		}
		require.NoError(t, err)
		report, err := vrp.Check(f.Instance, plan.Solution)
		require.NoError(t, err)
		assert.Empty(t, report.Violations, name)
		_, decimals, _ := strings.Cut(strconv.FormatFloat(plan.Cost, 'f', -1, 64), ".")
		assert.InDelta(t, plan.Cost, report.Cost, 0.5001*math.Pow10(-len(decimals)), name)

		var written strings.Builder
		require.NoError(t, f.WriteSolution(&written, plan.Solution, Sol))
		again, err := f.ReadSolution(strings.NewReader(written.String()))
		require.NoError(t, err)
		assert.ElementsMatch(t, usedRoutes(plan.Solution), usedRoutes(again.Solution), name)
		assert.InDelta(t, report.Cost, again.Cost, 1e-6, name)
		solved++
	}
	assert.Greater(t, solved, 100)
}

func BenchmarkLoad(b *testing.B) {
	needBenchmarks(b)
	for _, name := range []string{"x/X-n1001-k43.vrp", "jd/400_1.vrpsdptw", "xxl/Flanders2.vrp"} {
		b.Run(filepath.Base(name), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := Load(filepath.Join(benchmarks, name), Options{})
				require.NoError(b, err)
			}
		})
	}
}
