package autobackend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
)

// comparisons is the number of a new device's runs that are compared with Go's.
const comparisons = 3

var errNotEarned = errors.New("the work has been too small or too short to pay for starting a device")

// Work is something that either side can do, with the same result.
type Work[T io.Closer] interface {
	// Guess is roughly how long one thread of Go would take. Work with a like guess is raced together.
	Guess() time.Duration
	// InGo and OnDevice do the work and say how much it was, in any unit. After an error of OnDevice,
	// InGo must be able to do it, or the rest of it.
	InGo(ctx context.Context) (units int64, err error)
	OnDevice(ctx context.Context, t T) (units int64, err error)
	// Compare does the work on both sides. If they differ, it returns [device.Failure] of [device.ErrMismatch].
	Compare(ctx context.Context, t T) error
}

// Dispatcher runs work in Go or on a T, which it opens and owns. It belongs to one goroutine at a time.
type Dispatcher[T io.Closer] struct {
	policy *Policy
	least  time.Duration
	open   device.Opener[T]

	opening *device.Opening[T] // nil unless a device is open or on its way
	ready   bool               // it is open
	reach   reach              // of the last opening
	reason  error              // why there is no device
	fault   error
	used    *cl.Device // the last that was open

	spent                    time.Duration // in Go, on work that a device might take
	races                    [64]race      // by the bit length of the guess
	runs, onDevice, compared int
}

// NewDispatcher opens nothing yet. An automatic choice leaves in Go all work whose guess is below least.
func NewDispatcher[T io.Closer](policy *Policy, least time.Duration, open device.Opener[T]) *Dispatcher[T] {
	return &Dispatcher[T]{policy: policy, least: least, open: open, reason: errNotEarned}
}

// Run does the work on one side, or on both if a device that was not named fails.
func (d *Dispatcher[T]) Run(ctx context.Context, work Work[T]) error {
	guess := work.Guess()
	d.runs++
	if !d.mayOffer(guess) {
		_, err := work.InGo(ctx)
		return err
	}
	if err := d.seekDevice(ctx, guess); err != nil {
		return err
	}
	r := &d.races[bits.Len64(uint64(guess))]
	if d.ready && (d.policy.insists() || r.next() == &r.onDevice) {
		err := d.runOnDevice(ctx, work, r)
		switch {
		case d.policy.named():
			return err
		case errors.Is(err, device.ErrDevice):
			_ = d.Close()
			d.fault, d.reach = cmp.Or(d.fault, err), anyDevice
			d.reason = fmt.Errorf("carried on in Go after a %w", err)
		case errors.Is(err, device.ErrTooLarge):
			r.tooLarge = true
		default:
			return err
		}
	}
	began := d.policy.now()
	units, err := work.InGo(ctx)
	if elapsed := d.policy.now().Sub(began); err == nil {
		r.add(&r.inGo, elapsed, units)
		d.spent += elapsed
	}
	return err
}

func (d *Dispatcher[T]) mayOffer(guess time.Duration) bool {
	return guess >= d.least || d.policy.insists()
}

func (d *Dispatcher[T]) runOnDevice(ctx context.Context, work Work[T], r *race) error {
	t, err := d.opening.Wait(ctx)
	if err != nil {
		return err
	}
	if d.compared < comparisons && !d.policy.named() {
		if err = work.Compare(ctx, t); err == nil {
			d.compared, d.onDevice = d.compared+1, d.onDevice+1
		}
		return err
	}
	began := d.policy.now()
	units, err := work.OnDevice(ctx, t)
	if err == nil {
		r.add(&r.onDevice, d.policy.now().Sub(began), units)
		d.onDevice++
	}
	return err
}

// seekDevice starts an opening once it is earned, and takes in its outcome. It returns an error only if
// the work cannot go on.
func (d *Dispatcher[T]) seekDevice(ctx context.Context, guess time.Duration) error {
	if d.ready {
		return nil
	}
	if d.opening == nil {
		earned := d.policy.earned(ctx, d.spent+guess/time.Duration(max(d.policy.Threads, 1)))
		if earned <= d.reach {
			return nil
		}
		d.start(ctx, earned)
	}
	if wait := d.policy.Eager || (d.policy.named() && !d.policy.GoMeanwhile); !wait && !d.opening.Ready() {
		return nil
	}
	if _, err := d.opening.Wait(ctx); !d.opening.Ready() {
		return err
	}
	return d.takeOutcome(ctx)
}

func (d *Dispatcher[T]) start(ctx context.Context, r reach) {
	policy := *d.policy
	d.reach, d.compared = r, 0
	d.opening = device.StartAmong(func() ([]cl.Device, error) { return policy.candidates(r) }, d.open)
	if policy.named() && policy.GoMeanwhile && d.runs == 1 {
		grace, cancel := context.WithTimeout(ctx, min(policy.timeLeft(ctx)/graceShare, longestGrace))
		defer cancel()
		_, _ = d.opening.Wait(grace) // The caller looks at the outcome.
	}
}

func (d *Dispatcher[T]) takeOutcome(ctx context.Context) error {
	_, err := d.opening.Wait(ctx)
	if !d.policy.named() {
		d.fault = cmp.Or(d.fault, d.opening.Fault())
	}
	if err == nil {
		opened := d.opening.Device()
		d.ready, d.used = true, &opened
		return nil
	}
	_ = d.Close()
	d.reason = err
	switch {
	case d.policy.named():
		d.reach = noDevice // so that the call may be tried again
		return err
	case d.fault != nil || errors.Is(err, cl.ErrUnavailable):
		d.reach = anyDevice
	}
	return nil
}

// Reopen replaces the opener, for work that needs other kernels. Go works while they compile.
func (d *Dispatcher[T]) Reopen(open device.Opener[T]) {
	if d.open = open; d.opening != nil {
		_ = d.Close()
		d.reach = noDevice
	}
}

// AsAsked is the reason for a named device that has had all the work.
const AsAsked = "as asked"

// Choice is where work has run, and why.
type Choice struct {
	// Device is nil for Go.
	Device *cl.Device
	Reason string
	// Fault is the first failure that was recovered from.
	Fault error
}

// Choice describes the runs so far, which it calls by a plural noun.
func (d *Dispatcher[T]) Choice(noun string) Choice {
	c := Choice{Reason: d.reason.Error(), Fault: d.fault}
	switch named := d.policy.named(); {
	case named && d.runs == 0:
		if devices, err := d.policy.candidates(anyDevice); err == nil {
			c.Device, c.Reason = &devices[0], AsAsked
		}
	case d.ready && named && d.onDevice == d.runs:
		c.Device, c.Reason = d.used, AsAsked
	case d.opening != nil && d.used != nil && named:
		c.Device, c.Reason = d.used, fmt.Sprintf("as asked; it ran %d of %d %s, and Go ran while its kernels compiled", d.onDevice, d.runs, noun)
	case d.opening != nil && d.used != nil:
		c.Device, c.Reason = d.used, fmt.Sprintf("it ran %d of %d %s, and Go those that Go is faster at", d.onDevice, d.runs, noun)
		if d.fault != nil {
			c.Reason += "; it took over after a " + d.fault.Error()
		}
	case d.opening != nil:
		c.Reason = "the work was done before a device was ready"
	}
	return c
}

// Or returns the choice that says more: one with a device, and otherwise one with a fault. It keeps either's fault.
func (c Choice) Or(other Choice) Choice {
	fault := cmp.Or(c.Fault, other.Fault)
	if c.Device == nil && (other.Device != nil || (c.Fault == nil && other.Fault != nil) || c.Reason == errNotEarned.Error()) {
		c = other
	}
	c.Fault = fault
	return c
}

// Close frees the device, without waiting for one that is still opening.
func (d *Dispatcher[T]) Close() error {
	opening := d.opening
	d.opening, d.ready = nil, false
	return opening.Close()
}
