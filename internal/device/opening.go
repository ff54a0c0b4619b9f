package device

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

// Opener readies a T on a device: it uploads, builds, and launches each kernel once, since some drivers
// compile only then. After an error it must have freed what it took. It runs beside its caller, and
// perhaps after it, so it may only read what never changes. Its context ends when nobody wants the result.
type Opener[T io.Closer] func(ctx context.Context, d cl.Device) (T, error)

// Opening is a T that is being opened in the background. It owns that T.
type Opening[T io.Closer] struct {
	done    chan struct{}
	abandon context.CancelFunc
	close   func() error

	// These are set before done closes.
	value      T
	device     cl.Device
	err, fault error
}

// Start returns at once, and opens the first of [Candidates] that works.
func Start[T io.Closer](name string, threads int, open Opener[T]) *Opening[T] {
	return StartAmong(func() ([]cl.Device, error) { return Candidates(name, threads) }, open)
}

// StartAmong is [Start] with another source of candidates.
func StartAmong[T io.Closer](candidates func() ([]cl.Device, error), open Opener[T]) *Opening[T] {
	ctx, cancel := context.WithCancel(context.Background())
	o := &Opening[T]{done: make(chan struct{}), abandon: cancel}
	o.close = sync.OnceValue(func() error {
		if <-o.done; o.err != nil {
			return nil //nolint:nilerr // Nothing was opened.
		}
		return o.value.Close()
	})
	go func() {
		defer close(o.done)
		var devices []cl.Device
		if devices, o.err = candidates(); o.err == nil {
			o.openFirst(ctx, devices, open)
		}
	}()
	return o
}

// openFirst tries other GPUs after a failure, but no CPU driver: Go is then the safer way on.
func (o *Opening[T]) openFirst(ctx context.Context, devices []cl.Device, open Opener[T]) {
	o.err = cl.ErrUnavailable
	for _, d := range devices {
		if ctx.Err() != nil || (d.Kind == cl.CPU && o.fault != nil) {
			o.err = cmp.Or(ctx.Err(), o.fault)
			return
		}
		value, err := open(ctx, d)
		if o.err = err; err == nil {
			o.value, o.device = value, d
			return
		}
		if o.fault == nil && errors.Is(err, ErrDevice) {
			o.fault = err
		}
	}
}

// Done closes when the opening has ended, well or badly.
func (o *Opening[T]) Done() <-chan struct{} { return o.done }

// Ready reports whether [Opening.Wait] would return at once.
func (o *Opening[T]) Ready() bool {
	select {
	case <-o.done:
		return true
	default:
		return false
	}
}

// Wait returns the T, or why there is none. If ctx ends first, it returns that error and the opening goes on.
func (o *Opening[T]) Wait(ctx context.Context) (T, error) {
	select {
	case <-o.done:
	case <-ctx.Done():
		if !o.Ready() {
			var none T
			return none, ctx.Err()
		}
	}
	return o.value, o.err
}

// Device returns the device that was opened, once Wait has returned a T.
func (o *Opening[T]) Device() cl.Device { return o.device }

// Fault returns the first failure of a device that was tried, once the opening has ended.
func (o *Opening[T]) Fault() error {
	if !o.Ready() {
		return nil
	}
	return o.fault
}

// Close closes the T. It never waits for a compiler: a T that is not ready is closed when it is, unless
// the process has ended. Close may be called again, or on nil.
func (o *Opening[T]) Close() error {
	if o == nil {
		return nil
	}
	o.abandon()
	if o.Ready() {
		return o.close()
	}
	go o.close() //nolint:errcheck // Nobody is left to tell.
	return nil
}
