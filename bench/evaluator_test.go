package bench_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// eachEvaluator runs a benchmark through the public API for each problem, extraction and back end, at
// 1,000 customers. The evaluator holds a solution made by cheapest insertion, and has compiled its kernels.
func eachEvaluator(b *testing.B, noCache bool, benchmark func(b *testing.B, ev *tga.Evaluator)) {
	b.Helper()
	for _, problem := range []vrpgen.Problem{vrpgen.CVRP, vrpgen.VRPTW, vrpgen.VRPSPDTW} {
		inst := generatedCase(b, problem, 1000).Instance
		start := inserted(b, inst)
		for _, neighbors := range []int{0, 20} {
			for _, device := range []tga.Device{tga.Go, tga.OpenCL} {
				b.Run(fmt.Sprintf("%s/neighbors=%d/%s", problem, neighbors, device), func(b *testing.B) {
					if device == tga.OpenCL {
						cltest.Devices(b)
					}
					ev, err := tga.New(inst, tga.Options{Device: device, Neighbors: neighbors, NoCache: noCache})
					require.NoError(b, err)
					defer func() { require.NoError(b, ev.Close()) }()
					require.NoError(b, ev.Load(start))
					_, err = ev.Best()
					require.NoError(b, err)
					b.ReportAllocs()
					benchmark(b, ev)
				})
			}
		}
	}
}

func inserted(b *testing.B, inst *vrp.Instance) vrp.Solution {
	b.Helper()
	ev, err := tga.New(inst, tga.Options{Device: tga.Go})
	require.NoError(b, err)
	require.NoError(b, ev.LoadPartial(vrp.Solution{}))
	for customer := range inst.Customers() {
		moves, err := ev.BestInsertions(1 + customer)
		require.NoError(b, err)
		require.NoError(b, ev.Apply(moves[0]))
	}
	require.NoError(b, ev.Close())
	return ev.Solution()
}

func BenchmarkSweep(b *testing.B) {
	eachEvaluator(b, true, func(b *testing.B, ev *tga.Evaluator) {
		for b.Loop() {
			if _, err := ev.Best(); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkDescent(b *testing.B) {
	for name, descent := range map[string]tga.Descent{"one-move": {}, "many-moves": {ManyMoves: true}} {
		b.Run(name, func(b *testing.B) {
			eachEvaluator(b, false, func(b *testing.B, ev *tga.Evaluator) {
				start := ev.Solution()
				for b.Loop() {
					require.NoError(b, ev.Load(start))
					stats, err := ev.Descend(b.Context(), descent)
					require.NoError(b, err)
					b.ReportMetric(float64(stats.Rounds), "rounds")
				}
			})
		})
	}
}
