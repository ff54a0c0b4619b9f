package device

import (
	"cmp"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

// Session is a queue on a device, with the kernels and buffers that it uses. It belongs to one
// goroutine at a time.
type Session struct {
	Device cl.Device
	Queue  *cl.Queue

	context *cl.Context
	kernels []*cl.Kernel
	buffers []*Buffer
	// unused is the largest buffer that has been allocated since the last wait.
	unused *Buffer
}

// Open starts a session.
func Open(d cl.Device) (*Session, error) {
	s := &Session{Device: d}
	var err error
	if s.context, err = d.Context(); err == nil {
		s.Queue, err = s.context.NewQueue()
	}
	if err != nil {
		return nil, s.Wrap(err)
	}
	return s, nil
}

// Finish waits for the queue. It takes the error of enqueueing, if there was one, since the driver may
// hold the caller's memory all the same. It returns the first error, wrapped.
func (s *Session) Finish(enqueueing error) error {
	err := s.Wrap(cmp.Or(enqueueing, s.Queue.Finish()))
	s.unused = nil
	return err
}

// Close frees all but the compiled programs. It may be called again, or on nil.
func (s *Session) Close() error {
	if s == nil {
		return nil
	}
	s.Queue.Release()
	for _, kernel := range s.kernels {
		kernel.Release()
	}
	for _, buffer := range s.buffers {
		buffer.Free()
	}
	return nil
}
