package cltest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

const specimens = `
kernel void sound(global int *x) { x[get_global_id(0)] = 1; }
kernel void racy(global int *x) { x[0] = get_global_id(0); }
kernel void overrun(global int *x) { x[get_global_id(0) + 1] = 1; }
kernel void unfenced(global int *x) {
	local int tile[4];
	tile[get_local_id(0)] = 1;
	x[get_global_id(0)] = tile[3 - get_local_id(0)];
}`

func TestOclgrindReportsFaultyKernels(t *testing.T) {
	for kernel, report := range map[string]string{
		"sound":    "",
		"racy":     "data race at global memory",
		"unfenced": "data race at local memory",
		"overrun":  "Invalid write",
	} {
		t.Run(kernel, func(t *testing.T) {
			device := Devices(t)[0]
			switch {
			case UnderOclgrind():
				require.Equal(t, "oclgrind", Name(device))
				launchSpecimen(t, device, kernel)
			case report == "":
				Oclgrind(t, t.Name())
			default:
				require.ErrorContains(t, simulate(t, t.Name()), report)
			}
		})
	}
}

func TestOclgrindNeedsATestThatUsesIt(t *testing.T) {
	if UnderOclgrind() {
		return
	}
	require.ErrorContains(t, simulate(t, "TestAbsent"), "did not run")
	require.ErrorContains(t, simulate(t, t.Name()), "never used the simulator")
}

func launchSpecimen(t *testing.T, device cl.Device, name string) {
	t.Helper()
	const items = 8
	context, err := device.Context()
	require.NoError(t, err)
	program, err := context.Build(specimens, "")
	require.NoError(t, err)
	defer program.Release()
	kernel, err := program.Kernel(name)
	require.NoError(t, err)
	defer kernel.Release()
	buffer, err := context.NewBuffer(4 * items)
	require.NoError(t, err)
	defer buffer.Release()
	queue, err := context.NewQueue()
	require.NoError(t, err)
	defer queue.Release()
	kernel.SetBuffer(0, buffer)
	require.NoError(t, queue.Launch(kernel, items, 4))
	require.NoError(t, queue.Finish())
}
