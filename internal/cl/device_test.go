package cl_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
)

func TestDevicesAreDescribed(t *testing.T) {
	cltest.Each(t, func(t *testing.T, _ int, d cl.Device) {
		t.Logf("%+v", d)
		assert.NotEmpty(t, d.Name)
		assert.NotContains(t, d.Name, "\x00")
		assert.Regexp(t, `^OpenCL \d\.\d`, d.Version)
		assert.Regexp(t, `^OpenCL C \d\.\d`, d.LanguageVersion)
		assert.Positive(t, d.ComputeUnits)
		assert.Positive(t, d.MaxGroupSize)
		assert.Positive(t, d.IntVectorWidth)
		assert.GreaterOrEqual(t, d.LocalMemory, int64(1024))
		assert.Greater(t, d.MaxAllocation, d.LocalMemory)
		assert.GreaterOrEqual(t, d.GlobalMemory, d.MaxAllocation)
	})
}

func TestContextIsShared(t *testing.T) {
	cltest.Each(t, func(t *testing.T, _ int, d cl.Device) {
		first, err := d.Context()
		require.NoError(t, err)
		second, err := first.Device().Context()
		require.NoError(t, err)
		assert.Same(t, first, second)
	})
}

func TestZeroDeviceHasNoContext(t *testing.T) {
	_, err := cl.Device{}.Context()
	require.Error(t, err)
}
