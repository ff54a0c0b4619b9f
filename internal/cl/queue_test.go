package cl_test

import (
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
)

const affineSource = `
kernel void affine(global long *x, int scale, uint mask, long shift) {
	size_t i = get_global_id(0);
	x[i] = x[i] * scale + (i & mask) + shift + BIAS;
}`

// rig is a queue, a kernel and a buffer of rigSize longs that is its first argument.
type rig struct {
	context *cl.Context
	program *cl.Program
	queue   *cl.Queue
	kernel  *cl.Kernel
	buffer  *cl.Buffer
}

const rigSize = 256

func newRig(tb testing.TB, device cl.Device) *rig {
	tb.Helper()
	context, err := device.Context()
	require.NoError(tb, err)
	program, err := context.Build(affineSource, "-cl-std=CL1.2 -DBIAS=7")
	require.NoError(tb, err)
	tb.Cleanup(program.Release)
	return rigOf(tb, context, program)
}

func rigOf(tb testing.TB, context *cl.Context, program *cl.Program) *rig {
	tb.Helper()
	r := &rig{context: context, program: program}
	tb.Cleanup(r.release)
	var err error
	r.queue, err = context.NewQueue()
	require.NoError(tb, err)
	r.kernel, err = program.Kernel("affine")
	require.NoError(tb, err)
	r.buffer, err = context.NewBuffer(8 * rigSize)
	require.NoError(tb, err)
	r.kernel.SetBuffer(0, r.buffer)
	r.kernel.SetInt32(1, -3)
	r.kernel.SetUint32(2, 0x80000005)
	r.kernel.SetInt64(3, 1<<40)
	return r
}

func (r *rig) release() {
	r.queue.Release()
	r.kernel.Release()
	r.buffer.Release()
}

// step sends x through the kernel and back.
func (r *rig) step(x []int64, shift int64, local int) error {
	r.kernel.SetInt64(3, shift)
	if err := cl.Write(r.queue, r.buffer, 0, x); err != nil {
		return err
	}
	if err := r.queue.Launch(r.kernel, len(x), local); err != nil {
		return err
	}
	if err := cl.Read(r.queue, r.buffer, 0, x); err != nil {
		return err
	}
	return r.queue.Finish()
}

func (r *rig) checkStep(tb testing.TB, size int, shift int64, local int) {
	tb.Helper()
	x, want := make([]int64, size), make([]int64, size)
	for i := range x {
		x[i] = int64(i)
		want[i] = -3*x[i] + x[i]&5 + shift + 7
	}
	if assert.NoError(tb, r.step(x, shift, local)) {
		assert.Equal(tb, want, x)
	}
}

func eachRig(t *testing.T, test func(t *testing.T, r *rig)) {
	t.Helper()
	cltest.Each(t, func(t *testing.T, _ int, device cl.Device) { test(t, newRig(t, device)) })
}

func TestLaunchComputes(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		require.Equal(t, 1, r.kernel.GroupSize(1))
		r.checkStep(t, rigSize, 1<<40, r.kernel.GroupSize(24))
		r.checkStep(t, rigSize/2, -1<<50, 0)
		bytes := int64(8 * (rigSize + rigSize/2))
		assert.Equal(t, cl.Counters{Launches: 2, Waits: 2, BytesWritten: bytes, BytesRead: bytes}, r.queue.Counters())
	})
}

func TestTransfersAtOffsets(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		got := make([]uint32, 6)
		require.NoError(t, r.queue.Fill(r.buffer, 0, r.buffer.Size(), 9))
		require.NoError(t, r.queue.Fill(r.buffer, 20, 4, 0xFFFFFFFF))
		require.NoError(t, cl.Write(r.queue, r.buffer, 8, []uint32{1, 2}))
		require.NoError(t, cl.Write(r.queue, r.buffer, 0, []uint32{}))
		require.NoError(t, cl.Read(r.queue, r.buffer, 4, got))
		runtime.GC() // Only the queue refers to the written slice.
		require.NoError(t, r.queue.Flush())
		require.NoError(t, r.queue.Finish())
		assert.Equal(t, []uint32{9, 1, 2, 9, 0xFFFFFFFF, 9}, got)
	})
}

func TestFillLargerThanItsBlock(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		got := make([]uint32, 1<<21+3)
		buffer, err := r.context.NewBuffer(4 * len(got))
		require.NoError(t, err)
		defer buffer.Release()
		require.NoError(t, errors.Join(r.queue.Fill(buffer, 0, buffer.Size(), 7), cl.Read(r.queue, buffer, 0, got), r.queue.Finish()))
		assert.Equal(t, []uint32{7}, slices.Compact(got))
	})
}

func TestConcurrentQueues(t *testing.T) {
	eachRig(t, func(t *testing.T, shared *rig) {
		var workers sync.WaitGroup
		for worker := range 6 {
			workers.Add(1)
			go func() {
				defer workers.Done()
				t.Run("", func(t *testing.T) {
					r := rigOf(t, shared.context, shared.program)
					if worker%2 == 0 {
						r = newRig(t, shared.context.Device())
					}
					for i := range 200 {
						r.checkStep(t, 8*(1+(i+worker)%32), int64(i*worker), 8)
					}
				})
			}()
		}
		workers.Wait()
	})
}

// Each of a step's five calls, and of the two or three for each of its three events, may allocate purego's block of arguments, and nothing else.
func TestStepAllocatesNextToNothing(t *testing.T) {
	eachRig(t, func(t *testing.T, r *rig) {
		x, shift := make([]int64, rigSize), int64(0)
		buffers := cl.BuffersAllocated()
		var err error
		allocations := testing.AllocsPerRun(100, func() {
			shift++
			err = r.step(x, shift, 1)
		})
		require.NoError(t, err)
		assert.LessOrEqual(t, allocations, 14.0)
		assert.Equal(t, buffers, cl.BuffersAllocated())
	})
}

func BenchmarkCalls(b *testing.B) {
	for _, device := range cltest.Devices(b) {
		r, x := newRig(b, device), make([]int64, 1)
		for _, c := range []struct {
			name string
			call func(i int64) error
		}{
			{"set", func(i int64) error { r.kernel.SetInt64(3, i); return nil }},
			{"set-unchanged", func(int64) error { r.kernel.SetInt64(3, 0); return nil }},
			{"idle-wait", func(int64) error { return r.queue.Finish() }},
			{"launch-wait", func(int64) error { return errors.Join(r.queue.Launch(r.kernel, 1, 1), r.queue.Finish()) }},
			{"256-launches-wait", func(int64) (err error) {
				for i := 0; i < 256 && err == nil; i++ {
					err = r.queue.Launch(r.kernel, 1, 1)
				}
				return errors.Join(err, r.queue.Finish())
			}},
			{"set-write-launch-read-wait", func(i int64) error { return r.step(x, i, 1) }},
		} {
			b.Run(cltest.Name(device)+"/"+c.name, func(b *testing.B) {
				b.ReportAllocs()
				require.NoError(b, c.call(0))
				for i := int64(0); b.Loop(); i++ {
					if err := c.call(i); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// Each worker's grid is larger than any before it, while the others' launches are still running.
func TestConcurrentGrowingGrids(t *testing.T) {
	const source = `kernel void affine(global long *x, int rounds, uint mask, long shift) {
		for (int i = 0; i < rounds; i++) shift = shift * shift + get_global_id(0);
		if (get_global_id(0) == mask) *x = shift;
	}`
	eachRig(t, func(t *testing.T, shared *rig) {
		program, err := shared.context.Build(source, "")
		require.NoError(t, err)
		defer program.Release()
		var workers sync.WaitGroup
		var groups atomic.Int64
		for range 4 {
			r := rigOf(t, shared.context, program)
			r.kernel.SetInt32(1, 200)
			r.kernel.SetUint32(2, 0)
			workers.Add(1)
			go func() {
				defer workers.Done()
				for range 100 {
					assert.NoError(t, r.queue.Launch(r.kernel, int(groups.Add(1)), 1))
					assert.NoError(t, r.queue.Finish())
				}
			}()
		}
		workers.Wait()
	})
}
