package device

import (
	"bytes"
	"fmt"
	"unsafe"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

// Buffer is device memory that grows on demand.
type Buffer struct {
	// Memory is nil before the first Reserve, and changes when the buffer grows.
	Memory *cl.Buffer

	session      *Session
	what, wayOut string
	wanted       int64 // the size of Memory, or that which the driver refused
}

// Buffer returns an empty buffer. Should it not fit, the error says what it holds, such as
// "the distances", and the way out, such as "use the Go back end".
func (s *Session) Buffer(what, wayOut string) *Buffer {
	b := &Buffer{session: s, what: what, wayOut: wayOut}
	s.buffers = append(s.buffers, b)
	return b
}

func (s *Session) held() (total int64) {
	for _, b := range s.buffers {
		total += b.wanted
	}
	return total
}

// room returns the largest size that the buffer may have.
func (b *Buffer) room() int64 {
	d := b.session.Device
	return min(d.GlobalMemory-b.session.held()+b.wanted, d.MaxAllocation)
}

// Fits returns [ErrTooLarge] if the buffer could not grow to a size. It allocates nothing.
func (b *Buffer) Fits(size int64) error {
	if room := b.room(); size > room {
		return fmt.Errorf("%w: %s would take %.1f MB, and the device has room for %.1f MB; %s", ErrTooLarge,
			b.what, float64(size)/megabyte, float64(room)/megabyte, b.wayOut)
	}
	return nil
}

// Reserve makes the buffer hold at least size bytes. If it has to grow it takes up to spare more, so
// that steady work allocates nothing, and it loses its content.
func (b *Buffer) Reserve(size, spare int64) (err error) {
	const least = 16 // OpenCL has no empty buffer
	if b.Memory != nil && size <= b.wanted {
		return nil
	}
	if err := b.Fits(size); err != nil {
		return err
	}
	b.Free()
	b.wanted = min(max(size+spare, least), b.room())
	s := b.session
	if s.unused == nil || s.unused.wanted < b.wanted {
		s.unused = b
	}
	if b.Memory, err = s.context.NewBuffer(int(b.wanted)); err != nil {
		err = s.Wrap(err)
		b.wanted = 0
	}
	return err
}

// Free gives the memory back. The buffer may be reserved again.
func (b *Buffer) Free() {
	b.Memory.Release()
	b.Memory, b.wanted = nil, 0
}

// Upload makes b hold values, which hold no pointers. It waits, and reads them back to be sure that they
// arrived, so it is for data that is written once. After an error the buffer is empty.
func Upload[T any](b *Buffer, values []T) error {
	data := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(values[0])))
	err := b.Reserve(int64(len(data)), 0)
	if err == nil {
		err = b.writeAndVerify(data)
	}
	if err != nil {
		b.Free()
	}
	return err
}

func (b *Buffer) writeAndVerify(data []byte) error {
	s := b.session
	if err := cl.Write(s.Queue, b.Memory, 0, data); err != nil {
		return s.Finish(err)
	}
	echo := make([]byte, min(len(data), 4*megabyte))
	for offset := 0; offset < len(data); offset += len(echo) {
		want := data[offset:min(offset+len(echo), len(data))]
		got := echo[:len(want)]
		got[0] = ^want[0] // so that a lost read shows too
		if err := s.Finish(cl.Read(s.Queue, b.Memory, offset, got)); err != nil {
			return err
		}
		if !bytes.Equal(got, want) {
			return s.Wrap(fmt.Errorf("%w: %s did not arrive", ErrLost, b.what))
		}
	}
	return nil
}
