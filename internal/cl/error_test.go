package cl_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
)

func requireStatus(t *testing.T, want cl.Status, err error) {
	t.Helper()
	var failure *cl.Error
	require.ErrorAs(t, err, &failure)
	require.Equal(t, want, failure.Status, "%v", err)
}

func TestBuildErrorHoldsTheLog(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		before := cl.Live()
		_, err := r.context.Build("kernel void f(global int *x) { *x = misspelt; }", "")
		require.ErrorContains(t, err, "clBuildProgram: CL_BUILD_PROGRAM_FAILURE")
		require.ErrorContains(t, err, "misspelt")
		_, err = r.program.Kernel("absent")
		require.EqualError(t, err, "clCreateKernel: CL_INVALID_KERNEL_NAME: kernel absent")
		assert.Equal(t, before, cl.Live())
	})
}

func TestBadRequestsAreErrors(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		_, err := r.context.NewBuffer(0)
		requireStatus(t, cl.InvalidBufferSize, err)
		requireStatus(t, cl.InvalidValue, cl.Write(r.queue, r.buffer, 8, make([]int64, rigSize)))
		requireStatus(t, cl.InvalidValue, cl.Read(r.queue, r.buffer, -8, make([]int64, 1)))
		requireStatus(t, cl.InvalidBuffer, r.queue.Fill(nil, 0, 4, 0))
		requireStatus(t, cl.InvalidGroupSize, r.queue.Launch(r.kernel, 10, 4))
		require.NoError(t, r.queue.Launch(r.kernel, 0, 4))
		assert.Zero(t, r.queue.Counters())

		r.kernel.SetInt32(4, 1)
		r.kernel.SetInt32(1, 1)
		require.EqualError(t, r.queue.Launch(r.kernel, 4, 4), "clSetKernelArg: CL_INVALID_ARG_INDEX: argument 4 of kernel affine")
	})
}

func TestRelease(t *testing.T) {
	cltest.Each(t, func(t *testing.T, _ int, device cl.Device) {
		before, allocated, held := cl.Live(), cl.BuffersAllocated(), cl.BytesHeld()
		r := newRig(t, device)
		assert.Equal(t, cl.Objects{
			Programs: before.Programs + 1, Kernels: before.Kernels + 1, Queues: before.Queues + 1, Buffers: before.Buffers + 1,
		}, cl.Live())
		assert.Equal(t, held+8*rigSize, cl.BytesHeld())

		r.buffer.Release()
		requireStatus(t, cl.InvalidBuffer, r.queue.Launch(r.kernel, 1, 1))
		requireStatus(t, cl.InvalidBuffer, cl.Write(r.queue, r.buffer, 0, []int64{1}))
		for range 2 {
			r.release()
			r.program.Release()
			assert.Equal(t, before, cl.Live())
		}
		assert.Equal(t, held, cl.BytesHeld())
		assert.Equal(t, allocated+1, cl.BuffersAllocated())
		requireStatus(t, cl.InvalidKernel, r.queue.Launch(r.kernel, 1, 1))
		requireStatus(t, cl.InvalidQueue, r.queue.Finish())
		_, err := r.program.Kernel("affine")
		requireStatus(t, cl.InvalidProgram, err)
		new(rig).release()
	})
}

func TestInjectFault(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		everyKindOfCall := func() error {
			program, err := r.context.Build(affineSource, "-cl-std=CL1.2 -DBIAS=7")
			if err != nil {
				return err
			}
			program.Release()
			buffer, err := r.context.NewBuffer(4)
			if err != nil {
				return err
			}
			buffer.Release()
			return r.step(make([]int64, rigSize), 0, 1)
		}
		for _, kind := range cl.CallKinds() {
			second := 2
			if kind == cl.Events {
				second = 4 // a step has three
			}
			fault := cl.InjectFault(kind, second)
			require.NoError(t, everyKindOfCall(), kind)
			require.False(t, fault.Fired(), kind)
			require.ErrorContains(t, everyKindOfCall(), "injected fault", kind)
			require.True(t, fault.Fired(), kind)
			r.checkStep(t, rigSize, 1, 1)
			fault.Clear()
		}
		cl.InjectFault(cl.Launches, 1).Clear()
		r.checkStep(t, rigSize, 1, 1)
	})
}

func TestAFailedEventNamesItsKernel(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		defer cl.InjectStatus(cl.Events, 200, cl.AllocationFailure).Clear()
		for range 300 {
			require.NoError(t, r.queue.Launch(r.kernel, 1, 1))
		}
		require.EqualError(t, r.queue.Finish(), "clEnqueueNDRangeKernel: CL_MEM_OBJECT_ALLOCATION_FAILURE: kernel affine")
		assert.Zero(t, cl.Live().Events)
	})
}

func TestADroppedCallReportsSuccess(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		// The kernel turns x into 7 - 3x.
		for kind, want := range map[cl.CallKind]int64{cl.Launches: 2, cl.Writes: 7 - 3*4, cl.Reads: 2} {
			require.NoError(t, r.step([]int64{1}, 0, 1))
			x, fault := []int64{2}, cl.Drop(kind, 1)
			require.NoError(t, r.step(x, 0, 1), kind)
			assert.True(t, fault.Fired(), kind)
			assert.Equal(t, want, x[0], kind)
			fault.Clear()
		}
	})
}

func TestUnavailableSaysWhatToInstall(t *testing.T) {
	const wantVariable = "TENSORVRP_TEST_WANT"
	if cltest.IsRerun() {
		_, err := cl.Devices()
		require.ErrorIs(t, err, cl.ErrUnavailable)
		require.ErrorContains(t, err, os.Getenv(wantVariable))
		require.ErrorContains(t, err, "install")
		return
	}
	cltest.Devices(t)
	if runtime.GOOS != "linux" {
		t.Skip("drivers are hidden through the variables of Linux's loader")
	}
	expect := func(t *testing.T, want string, env ...string) {
		t.Helper()
		_, err := cltest.Rerun(t, "TestUnavailableSaysWhatToInstall", append(env, "OCL_ICD_FILENAMES=", wantVariable+"="+want)...)
		require.NoError(t, err)
	}
	t.Run("no library", func(t *testing.T) {
		folder := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(folder, "libOpenCL.so.1"), nil, 0o600))
		expect(t, "no library", "LD_LIBRARY_PATH="+folder)
	})
	t.Run("no platform", func(t *testing.T) {
		expect(t, "no platform", "OCL_ICD_VENDORS="+t.TempDir())
	})
	t.Run("no device", func(t *testing.T) {
		const rusticl = "/etc/OpenCL/vendors/rusticl.icd"
		if _, err := os.Stat(rusticl); err != nil {
			cltest.Missing(t, "%v", err)
		}
		expect(t, "no device", "OCL_ICD_VENDORS="+rusticl, "RUSTICL_ENABLE=")
	})
}
