package device_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
)

const addSource = "kernel void add(global int *x) { x[get_global_id(0)] += TERM; }"

func eachSession(t *testing.T, test func(t *testing.T, s *device.Session)) {
	t.Helper()
	cltest.Each(t, func(t *testing.T, _ int, d cl.Device) {
		s, err := device.Open(d)
		require.NoError(t, err)
		test(t, s)
		require.NoError(t, s.Close())
		require.Equal(t, cl.Objects{Programs: cl.Live().Programs}, cl.Live())
	})
}

func TestProgramsAreSharedBySourceAndOptions(t *testing.T) {
	eachSession(t, func(t *testing.T, s *device.Session) {
		device.ForgetPrograms()
		x, buffer := []int32{0}, s.Buffer("x", "")
		require.NoError(t, device.Upload(buffer, x))
		for _, options := range []string{"-DTERM=1", "-DTERM=10", "-DTERM=1"} {
			kernel, err := s.Kernel(addSource, options, "add")
			require.NoError(t, err)
			kernel.SetBuffer(0, buffer.Memory)
			require.NoError(t, s.Queue.Launch(kernel, 1, 1))
		}
		require.NoError(t, s.Finish(cl.Read(s.Queue, buffer.Memory, 0, x)))
		require.EqualValues(t, 12, x[0])
		require.EqualValues(t, 2, cl.Live().Programs)

		_, err := s.Kernel(addSource, "-DTERM=1", "absent")
		require.ErrorIs(t, err, device.ErrDevice)
	})
}

func TestBuffersGrowUntilTheDeviceIsFull(t *testing.T) {
	eachSession(t, func(t *testing.T, s *device.Session) {
		s.Device.GlobalMemory = 3 << 20
		first, second := s.Buffer("the first", "ask for less"), s.Buffer("the second", "ask for less")
		require.NoError(t, first.Reserve(1<<20, 1<<20))
		held := first.Memory
		require.NoError(t, first.Reserve(2<<20, 1<<20))
		require.Same(t, held, first.Memory)

		err := second.Reserve(2<<20, 0)
		require.EqualError(t, err, "request too large: the second would take 2.0 MB, and the device has room for 1.0 MB; ask for less")
		require.NotErrorIs(t, s.Finish(err), device.ErrDevice)
		require.NoError(t, first.Reserve(2<<20+1, 8<<20))
		require.Equal(t, 3<<20, first.Memory.Size())
	})
}

func TestOutOfMemoryAtFirstUseIsTooLarge(t *testing.T) {
	eachSession(t, func(t *testing.T, s *device.Session) {
		buffer, values := s.Buffer("the values", "ask for less"), make([]int32, 1<<18)
		for _, kind := range []cl.CallKind{cl.Allocations, cl.Writes, cl.Events, cl.Waits} {
			for _, status := range []cl.Status{cl.AllocationFailure, cl.OutOfResources, cl.OutOfHostMemory} {
				cl.InjectStatus(kind, 1, status)
				err := device.Upload(buffer, values)
				require.ErrorIs(t, err, device.ErrTooLarge)
				require.ErrorIs(t, err, device.ErrDevice)
				require.Regexp(t, `1\.0 MB.*ask for less`, err.Error())
			}
		}
		require.NoError(t, device.Upload(buffer, values))
		defer cl.InjectFault(cl.Writes, 1).Clear()
		err := device.Upload(buffer, values)
		require.ErrorIs(t, err, device.ErrDevice)
		require.NotErrorIs(t, err, device.ErrTooLarge, "the buffer has been used before")
	})
}

func TestUploadSeesALostTransfer(t *testing.T) {
	eachSession(t, func(t *testing.T, s *device.Session) {
		buffer, values := s.Buffer("the values", ""), make([]int32, 3<<19)
		for _, lost := range []struct {
			kind cl.CallKind
			nth  int
		}{{cl.Writes, 1}, {cl.Reads, 1}, {cl.Reads, 2}} {
			require.NoError(t, device.Upload(buffer, values))
			values[len(values)-2]++
			fault := cl.Drop(lost.kind, lost.nth)
			require.ErrorIs(t, device.Upload(buffer, values), device.ErrLost, lost)
			fault.Clear()
		}
	})
}
