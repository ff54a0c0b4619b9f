package device

import (
	"errors"
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

var (
	// ErrDevice is wrapped by every failure of a device.
	ErrDevice = errors.New("device failure")
	// ErrTooLarge is wrapped when a request does not fit. If it was the driver that refused, so is ErrDevice.
	ErrTooLarge = errors.New("request too large")
	// ErrLost is the cause when a stamp shows that a command did not run.
	ErrLost = errors.New("the driver reported success for a command that did not run")
	// ErrMismatch is the cause when a device's first results are not those of Go.
	ErrMismatch = errors.New("its results differ from those of Go")
)

const megabyte = 1 << 20

// Failure returns cause as a failure of the device.
func Failure(d cl.Device, cause error) error {
	return fmt.Errorf("%w: %s: %w", ErrDevice, d.Name, cause)
}

// Wrap returns an error of the session's work as [ErrDevice], and as [ErrTooLarge] too if memory ran out.
// It leaves alone nil and what is either already.
func (s *Session) Wrap(err error) error {
	if err == nil || errors.Is(err, ErrDevice) || errors.Is(err, ErrTooLarge) {
		return err
	}
	if s.outOfMemory(err) {
		wayOut := "use the Go back end"
		if s.unused != nil {
			wayOut = s.unused.wayOut
		}
		err = fmt.Errorf("%w: no memory for %.1f MB of buffers (%w); %s", ErrTooLarge, float64(s.held())/megabyte, err, wayOut)
	}
	return Failure(s.Device, err)
}

// outOfMemory reports whether the driver lacked memory. Drivers allocate a buffer at its first use, and
// some then report the status that otherwise stands for any crash.
func (s *Session) outOfMemory(err error) bool {
	var failure *cl.Error
	if !errors.As(err, &failure) {
		return false
	}
	return failure.Status == cl.AllocationFailure || failure.Status == cl.OutOfHostMemory ||
		(failure.Status == cl.OutOfResources && s.unused != nil)
}
