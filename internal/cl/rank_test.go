package cl

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDevicesAreRanked(t *testing.T) {
	const gigabyte = 1 << 30
	want := []Device{
		{Platform: "NVIDIA CUDA", Kind: GPU, Dedicated: true, GlobalMemory: 24 * gigabyte, ComputeUnits: 82},
		{Platform: "NVIDIA CUDA", Kind: GPU, Dedicated: true, GlobalMemory: 8 * gigabyte, ComputeUnits: 46},
		{Platform: "AMD", Kind: GPU, Dedicated: true, GlobalMemory: 8 * gigabyte, ComputeUnits: 16},
		{Platform: "Intel", Kind: GPU, GlobalMemory: 32 * gigabyte, ComputeUnits: 96},
		{Platform: "AMD", Kind: GPU, GlobalMemory: 64 * gigabyte, ComputeUnits: 6},
		{Platform: "A", Kind: Accelerator, Dedicated: true, GlobalMemory: 64 * gigabyte, ComputeUnits: 100},
		{Platform: "Portable Computing Language", Kind: CPU, ComputeUnits: 2},
		{Platform: "rusticl", Kind: CPU, ComputeUnits: 8},
	}
	got := slices.Clone(want)
	slices.Reverse(got)
	rank(got)
	for i := range want {
		want[i].Index = i
	}
	require.Equal(t, want, got)
}
