package bench_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"image/png"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/bench"
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

func generatedCase(tb testing.TB, problem vrpgen.Problem, customers int) bench.Case {
	tb.Helper()
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: customers, Seed: 1, RouteLength: 20})
	require.NoError(tb, err)
	return bench.Case{Instance: inst}
}

// quantities is what each study reports about its main back end.
var quantities = map[bench.Study][]string{
	bench.Size:      {"sweep", "speed-up"},
	bench.Operators: {"Inter-Relocate", "Inter-Swap", "2-opt*", "Intra-Relocate", "Intra-Swap", "2-opt"},
	bench.Steps:     {"extraction", "concatenation", "differencing", "evaluation", "update", "fused sweep", "gain from fusion and bounds"},
	bench.Batches:   {"sweep of one solution"},
	bench.Descent: {
		"descent", "mean final cost", "rounds", "descent with SWAP*", "mean final cost with SWAP*", "rounds with SWAP*",
		"descent by best moves", "mean final cost by best moves", "rounds by best moves",
	},
	bench.Scale: {"time", "peak memory"},
	bench.Traffic: {
		"launches, uncached", "most waits, uncached", "sent, uncached", "read, uncached", "useful lanes, uncached",
		"launches, cached", "most waits, cached", "sent, cached", "read, cached", "useful lanes, cached",
	},
	bench.FullSweep: {"sweep", "speed-up"},
	bench.EdgeSweep: {"sweep", "speed-up"},
	bench.Cache:     {"moves", "descent without the cache", "descent with the cache", "speed-up"},
	bench.ManyMoves: {"speed-up", "fewer launches", "rise in mean final cost"},
	bench.Update:    {"update and transfer", "share of a step", "share of a cached step"},
}

func TestEveryStudy(t *testing.T) {
	cases := []bench.Case{generatedCase(t, vrpgen.CVRP, 60)}
	for study, want := range quantities {
		for _, device := range []tga.Device{tga.Go, tga.OpenCL} {
			t.Run(fmt.Sprint(study, "/", device), func(t *testing.T) {
				if device == tga.OpenCL {
					cltest.Devices(t)
					if study == bench.Steps {
						cltest.Slow(t, "it compiles the unfused kernels")
					}
				}
				report, err := bench.Run(t.Context(), study, cases, bench.Options{Device: device, Threads: 1, Repeats: 1, Neighbors: 5})
				if device == tga.Go && (study == bench.Steps || study == bench.Traffic) {
					require.ErrorIs(t, err, tga.ErrNoOpenCL)
					return
				}
				require.NoError(t, err)
				assert.Equal(t, device == tga.OpenCL, report.Device != "")
				assert.Zero(t, cl.Live().Buffers)

				got := map[string]bool{}
				for _, m := range report.Measurements {
					assert.True(t, m.Low <= m.Value && m.Value <= m.High, "%+v", m)
					if m.Backend == string(device) {
						got[m.Quantity] = true
					}
					if study == bench.Traffic && m.Target != "" {
						assert.True(t, m.Met, "%+v", m)
					}
				}
				if study == bench.Descent && device == tga.OpenCL {
					takeDeviceCounts(t, got)
				}
				assert.ElementsMatch(t, want, slices.Collect(maps.Keys(got)))
				var picture bytes.Buffer
				require.NoError(t, report.WritePicture(&picture, vrpplot.SVG))
				assert.Contains(t, picture.String(), "CVRP, ")
			})
		}
	}
}

// takeDeviceCounts checks and removes the quantities of a descent that only a device has.
func takeDeviceCounts(t *testing.T, got map[string]bool) {
	t.Helper()
	for _, counted := range []string{"launches", "waits", "bytes moved", "useful lanes"} {
		// Only the GPU shape counts lanes.
		assert.True(t, counted == "useful lanes" || (got[counted] && got[counted+" with SWAP*"]), counted)
		maps.DeleteFunc(got, func(quantity string, _ bool) bool { return strings.HasPrefix(quantity, counted) })
	}
}

func TestGeneratedStudyIsWritten(t *testing.T) {
	var done []float64
	report, err := bench.Run(t.Context(), bench.Size, nil, bench.Options{
		Device: tga.Go, Threads: 1, Repeats: 1, Sizes: []int{20, 30},
		Progress: func(share float64, _ string) { done = append(done, share) },
	})
	require.NoError(t, err)
	assert.Len(t, done, 6)
	assert.IsIncreasing(t, done)

	report.Measurements[0].Instance = "=1+1"
	var out bytes.Buffer
	require.NoError(t, report.WriteCSV(&out))
	rows, err := csv.NewReader(&out).ReadAll()
	require.NoError(t, err)
	// Three problems, two sizes and two extractions, each with two times and a ratio.
	require.Len(t, rows, 1+3*2*2*3)
	assert.Equal(t, []string{"size", "'=1+1", "cvrp", "20", "constructed", "0", "baseline", "1", "1", "sweep", "ms"}, rows[1][:11])

	require.NoError(t, report.WritePicture(&out, vrpplot.PNG))
	_, err = png.Decode(&out)
	require.NoError(t, err)
	require.Error(t, report.WritePicture(&out, "gif"))
	require.Error(t, bench.Report{}.WritePicture(&out, vrpplot.PNG))

	out.Reset()
	require.NoError(t, report.WriteText(&out))
	assert.Regexp(t, `vrptw\S* +constructed +100 +go/1 +speed-up +[\d.]+ x`, out.String())
}

func TestRunRefusesBadRequests(t *testing.T) {
	cases := []bench.Case{generatedCase(t, vrpgen.CVRP, 20)}
	_, err := bench.Run(t.Context(), "sizes", cases, bench.Options{})
	require.ErrorIs(t, err, tga.ErrInvalidArgument)
	_, err = bench.Run(t.Context(), bench.Size, cases, bench.Options{Repeats: -1})
	require.ErrorIs(t, err, tga.ErrInvalidArgument)
	_, err = bench.Run(t.Context(), bench.Size, cases, bench.Options{Device: "opencl:999"})
	require.ErrorIs(t, err, tga.ErrNoOpenCL)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for study := range quantities {
		if _, err = bench.Run(ctx, study, cases, bench.Options{Device: tga.Go}); study != bench.Steps && study != bench.Traffic {
			require.ErrorIs(t, err, context.Canceled, study)
		}
	}
}
