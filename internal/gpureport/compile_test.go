package main

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
)

func requireToolchain(t *testing.T) toolchain {
	t.Helper()
	tc, err := findToolchain()
	if err != nil {
		cltest.Missing(t, "%v", err)
	}
	return tc
}

func TestKernelsCompileForGPUsWithoutScratch(t *testing.T) {
	tc := requireToolchain(t)
	cltest.Slow(t, "it compiles every kernel for three GPUs")
	for _, v := range variants {
		p, err := v.scaled()
		require.NoError(t, err)
		programs := searchPrograms
		if v.name == "CVRP" {
			programs = append([]program{evaluating(kernels.UnfusedTiles), evaluating(kernels.UnfusedRows)}, programs...)
		}
		for _, gpu := range targets {
			t.Run(v.name+"/"+gpu.name, func(t *testing.T) {
				t.Parallel()
				for _, program := range programs {
					all, err := tc.compileProgram(t.Context(), gpu, program, p)
					require.NoError(t, err)
					for _, u := range all {
						assert.Zero(t, u.scratch, "bytes of scratch in %s", u.kernel)
						assert.LessOrEqual(t, u.vectorRegisters, 128, "vector registers of %s", u.kernel)
						assert.LessOrEqual(t, u.local, 32<<10, "OpenCL 1.2 promises %s no more local memory", u.kernel)
					}
				}
			})
		}
	}
}

// With the hints of occupancy.cl, these would spill.
func TestLongerSegmentsNeedNoScratchEither(t *testing.T) {
	tc := requireToolchain(t)
	cltest.Slow(t, "it compiles the evaluator's largest kernels")
	p, err := exact.New(vrptest.Named("every rule").Instance(rand.New(rand.NewPCG(1, 1)), 20))
	require.NoError(t, err)
	for _, gpu := range targets {
		for _, k := range []kernels.Program{kernels.Tiles, kernels.Rows} {
			all, err := tc.compileProgram(t.Context(), gpu, evaluating(k), p.Surcharged())
			require.NoError(t, err)
			for _, u := range all {
				assert.Zero(t, u.scratch, "bytes of scratch in %s on %s", u.kernel, gpu.name)
			}
		}
	}
}

func TestLastVariantHasEveryFeature(t *testing.T) {
	p, err := variants[len(variants)-1].scaled()
	require.NoError(t, err)
	assert.False(t, p.Symmetric)
	for i, on := range []bool{
		p.Pickups, p.Windows, p.MaxDuration, p.MaxWork, p.MaxDistance, p.Open, p.MixedRates, p.MixedEnds, p.WideLegs, p.WideWords, p.Time != p.Distance,
	} {
		assert.True(t, on, "feature %d", i)
	}
}

func TestScratchAndErrorsAreSeen(t *testing.T) {
	const spills = `kernel void spill(global int *x) {
		int table[1000];
		for (int i = 0; i < 1000; i++) table[i] = x[i];
		x[0] = table[x[1]];
	}`
	tc := requireToolchain(t)
	for _, gpu := range targets {
		all, err := tc.compile(t.Context(), gpu, spills, "-cl-std=CL1.2")
		require.NoError(t, err)
		require.Len(t, all, 1)
		assert.GreaterOrEqual(t, all[0].scratch, 4000, gpu.name)
		_, err = tc.compile(t.Context(), gpu, "kernel void f() { misspelt; }", "-cl-std=CL1.2")
		require.ErrorContains(t, err, "misspelt")
	}
}
