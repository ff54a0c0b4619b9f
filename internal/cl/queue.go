package cl

import (
	"cmp"
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"unsafe"
)

// Queue runs commands in order. It belongs to one goroutine at a time.
type Queue struct {
	handle   uintptr
	counters Counters
	pinned   runtime.Pinner // the Go memory of transfers since the last wait
	commands []command      // since the last wait
	guarded  bool           // a launch since the last wait may be compiling

	// Heap memory for the driver to read, so that a call allocates none.
	global, local uintptr
	event         uintptr
	status        Status
	call          [9]uintptr
}

// Counters is the work put on a queue since it was made.
type Counters struct {
	Launches, Waits         int64
	BytesWritten, BytesRead int64
}

// openQueues keeps each queue reachable until its release: the driver may still be using the memory
// that an abandoned queue has pinned.
var openQueues sync.Map

// NewQueue makes a queue.
func (c *Context) NewQueue() (*Queue, error) {
	handle, err := c.commandQueue()
	if err != nil {
		return nil, err
	}
	census.queues.Add(1)
	q := &Queue{handle: handle}
	openQueues.Store(q, nil)
	return q, nil
}

// Counters returns the queue's counts.
func (q *Queue) Counters() Counters { return q.counters }

// launchShape is what drivers specialise a kernel on: the local size and the magnitude of the grid.
type launchShape struct{ local, globalBits int }

// Launch enqueues k over global work-items in groups of local, which must divide global. A local size
// of 0 leaves it to the driver. A launch of no work-items does nothing.
func (q *Queue) Launch(k *Kernel, global, local int) error {
	if err := k.ready(); err != nil || global == 0 {
		return err
	}
	if global < 0 || local < 0 || (local > 0 && global%local != 0) {
		return k.launchFailure(enqueueNDRangeKernel.failure(InvalidGroupSize), global, local)
	}
	if fault := due(Launches); fault != nil {
		return fault.of(&enqueueNDRangeKernel)
	}
	shape := launchShape{local, bits.Len(uint(global) + 1)}
	if _, seen := k.launched[shape]; !seen || local == 0 {
		k.launched[shape] = struct{}{}
		q.guardUntilWait()
	}
	q.global, q.local = uintptr(global), uintptr(local)
	var localSize uintptr
	if local > 0 {
		localSize = uintptr(unsafe.Pointer(&q.local))
	}
	if err := q.enqueue(&enqueueNDRangeKernel, k.handle, 1, 0, uintptr(unsafe.Pointer(&q.global)), localSize); err != nil {
		return k.launchFailure(err, global, local)
	}
	q.commands[len(q.commands)-1].kernel = k
	q.counters.Launches++
	census.launches.Add(1)
	census.items.Add(int64(global))
	return nil
}

func (k *Kernel) launchFailure(err error, global, local int) error {
	return detailed(err, "kernel %s, %d work-items in groups of %d", k.name, global, local)
}

// guardUntilWait covers a compilation that the driver may start on a thread of its own.
func (q *Queue) guardUntilWait() {
	if !q.guarded && q.handle != 0 {
		q.guarded = true
		handlers.watch()
	}
}

// Write enqueues a copy of data to b, starting offset bytes in. T must hold no pointers, and data must
// not change until the next [Queue.Finish].
func Write[T any](q *Queue, b *Buffer, offset int, data []T) error {
	start, size := memory(data)
	return q.transfer(&enqueueWriteBuffer, Writes, &q.counters.BytesWritten, b, offset, start, size)
}

// Read enqueues a copy from b, starting offset bytes in, that fills data. T must hold no pointers, and
// data must not be touched until the next [Queue.Finish].
func Read[T any](q *Queue, b *Buffer, offset int, data []T) error {
	start, size := memory(data)
	return q.transfer(&enqueueReadBuffer, Reads, &q.counters.BytesRead, b, offset, start, size)
}

func memory[T any](data []T) (start unsafe.Pointer, size int) {
	return unsafe.Pointer(unsafe.SliceData(data)), len(data) * int(unsafe.Sizeof(data[0]))
}

func (q *Queue) transfer(f *function, kind CallKind, count *int64, b *Buffer, offset int, start unsafe.Pointer, size int) error {
	if size == 0 {
		return nil
	}
	if err := checkRange(f, b, offset, size); err != nil {
		return err
	}
	if fault := due(kind); fault != nil {
		return fault.of(f)
	}
	if q.handle != 0 {
		q.pinned.Pin(start)
	}
	const nonBlocking = 0
	if err := q.enqueue(f, b.handle, nonBlocking, uintptr(offset), uintptr(size), uintptr(start)); err != nil {
		return err
	}
	*count += int64(size)
	census.moved.Add(int64(size))
	return nil
}

// Fill enqueues setting size bytes of b, starting offset bytes in, to a repeated 32-bit pattern.
// Both must be multiples of 4. It writes from the host, since clEnqueueFillBuffer is unreliable on
// Apple's OpenCL, so it is for setting a buffer up and not for every step.
func (q *Queue) Fill(b *Buffer, offset, size int, pattern uint32) error {
	if size == 0 {
		return nil
	}
	if err := checkRange(&enqueueWriteBuffer, b, offset, size); err != nil {
		return err
	}
	const mostWords = 1 << 20
	block := slices.Repeat([]uint32{pattern}, min(size/4, mostWords))
	for done := 0; done < size/4; done += len(block) {
		if err := Write(q, b, offset+4*done, block[:min(len(block), size/4-done)]); err != nil {
			return err
		}
	}
	return nil
}

func checkRange(f *function, b *Buffer, offset, size int) error {
	if b == nil || b.handle == 0 {
		return f.failure(InvalidBuffer)
	}
	if offset < 0 || size < 0 || size > b.size-offset {
		return detailed(f.failure(InvalidValue), "%d bytes at offset %d of a buffer of %d", size, offset, b.size)
	}
	return nil
}

// enqueue calls a clEnqueue… function, all of which take the queue, five values and three for events.
func (q *Queue) enqueue(f *function, a, b, c, d, e uintptr) error {
	q.call = [...]uintptr{q.handle, a, b, c, d, e, 0, 0, uintptr(unsafe.Pointer(&q.event))}
	if err := q.invoke(f, len(q.call)); err != nil {
		return err
	}
	census.events.Add(1)
	q.commands = append(q.commands, command{event: q.event, call: f})
	return nil
}

func (q *Queue) invoke(f *function, arguments int) error {
	if q.handle == 0 {
		return f.failure(InvalidQueue)
	}
	q.call[0] = q.handle
	return f.callWith(q.call[:arguments])
}

// Flush starts the enqueued commands without waiting for them.
func (q *Queue) Flush() error { return q.invoke(&flush, 1) }

// Finish waits for every enqueued command, and reports the first that failed. Whatever it returns,
// the memory given to [Write] and [Read] is the caller's again.
func (q *Queue) Finish() error {
	q.counters.Waits++
	census.waits.Add(1)
	if err := q.drain(); err != nil {
		return err
	}
	if fault := due(Waits); fault != nil {
		return fault.of(&finish)
	}
	return nil
}

func (q *Queue) drain() error {
	waited := q.invoke(&finish, 1)
	err := cmp.Or(q.settle(), waited)
	q.pinned.Unpin()
	if q.guarded {
		q.guarded = false
		handlers.unwatch()
	}
	return err
}

// Release waits for the enqueued commands and frees the queue.
func (q *Queue) Release() {
	if q == nil || q.handle == 0 {
		return
	}
	_ = q.drain() // Nobody is left to use the results.
	releaseCommandQueue.release(&q.handle, &census.queues)
	openQueues.Delete(q)
}
