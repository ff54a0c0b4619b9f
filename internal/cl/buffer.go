package cl

// Buffer is device memory that kernels may read and write.
type Buffer struct {
	handle uintptr
	size   int
}

const memReadWrite = 1

// NewBuffer allocates size bytes, of undefined content. Many drivers put off the allocation, and its
// failure, until the buffer is first used.
func (c *Context) NewBuffer(size int) (*Buffer, error) {
	if fault := due(Allocations); fault != nil {
		return nil, fault.of(&createBuffer)
	}
	if size <= 0 || int64(size) > c.device.MaxAllocation {
		return nil, detailed(createBuffer.failure(InvalidBufferSize), "%d bytes, where the device allows 1 to %d", size, c.device.MaxAllocation)
	}
	handle, err := createBuffer.create(c.handle, memReadWrite, uintptr(size), 0)
	if err != nil {
		return nil, detailed(err, "%d bytes", size)
	}
	census.buffers.Add(1)
	census.allocations.Add(1)
	census.bytes.Add(int64(size))
	return &Buffer{handle: handle, size: size}, nil
}

// Size returns the buffer's size in bytes, or 0 for a nil buffer.
func (b *Buffer) Size() int {
	if b == nil {
		return 0
	}
	return b.size
}

// Release frees the buffer once the commands that use it have run.
func (b *Buffer) Release() {
	if b != nil && b.handle != 0 {
		census.bytes.Add(-int64(b.size))
		releaseMemObject.release(&b.handle, &census.buffers)
	}
}
