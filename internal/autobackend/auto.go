// Package autobackend gives each plan to whichever back end is faster at its
// size, and to Go when there is no device or the device fails.
//
// Back ends agree on every move, so choosing by the clock changes no result.
package autobackend

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sync/atomic"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

const (
	// leastCells is the smallest plan that outlasts a launch and a wait.
	leastCells = 100_000
	// startCost is about what loading a driver and compiling take. Go runs until
	// it has spent as long on large plans, so the start at worst doubles the time.
	startCost = time.Second
	// cellCost is a guess for one thread, to spot a single plan that is worth the start.
	cellCost = 3 * time.Nanosecond
	// slowestStart is the time that must remain before a deadline.
	slowestStart = 10 * time.Second
	// Each back end gets trials runs at a size, and the slower one run in retrial.
	trials, retrial = 3, 256
)

// Eager makes back ends open a device at once and give it every plan. It is for
// tests, whose plans are too small to earn one.
var Eager atomic.Bool

// Backend is a [tensor.Backend].
type Backend struct {
	// Go is the fallback, and Threads its share of the processor.
	Go      tensor.Backend
	Threads int
	// Open starts a device, or says why it is unfit.
	Open func(cl.Device) (*clbackend.Backend, error)
	// Deadline, if not zero, is when the caller must have finished.
	Deadline time.Time

	device  *clbackend.Backend
	index   int
	settled bool // a device has been looked for
	reason  string
	fault   error
	spent   time.Duration
	// races has the timings at each size, by the bit length of a plan's cells.
	races           [64]race
	onDevice, plans int
}

type race struct {
	inGo, onDevice pace
}

// pace is a running mean of nanoseconds for each cell.
type pace struct {
	perCell float64
	runs    int
}

func (p *pace) add(elapsed time.Duration, cells int64) {
	now := float64(elapsed) / float64(max(cells, 1))
	// The first runs may include compiling, so of the trials the best counts.
	switch p.runs++; {
	case p.runs == 1:
		p.perCell = now
	case p.runs <= trials:
		p.perCell = min(p.perCell, now)
	default:
		p.perCell += (now - p.perCell) / 8
	}
}

func (r *race) favoursDevice() bool {
	if r.onDevice.runs < trials || r.inGo.runs == 0 {
		return r.onDevice.runs < trials
	}
	faster := r.onDevice.perCell < r.inGo.perCell
	return faster != ((r.inGo.runs+r.onDevice.runs)%retrial == 0)
}

// Evaluate runs the plan on one back end, or on both if the device fails.
func (b *Backend) Evaluate(ctx context.Context, plan *tensor.Plan) error {
	cells := plan.Cells()
	large, r := cells >= leastCells, &b.races[bits.Len64(uint64(cells))]
	b.plans++
	if !b.settled && (Eager.Load() || (large && b.worthStarting(ctx, cells))) {
		b.start()
	}
	if b.device != nil && (Eager.Load() || (large && r.favoursDevice())) {
		began := time.Now()
		err := b.device.Evaluate(ctx, plan)
		switch {
		case errors.Is(err, clbackend.ErrTooLarge):
			r.onDevice = pace{perCell: math.Inf(1), runs: trials}
		case errors.Is(err, clbackend.ErrDevice):
			_ = b.Close()
			b.fault, b.reason = err, "carried on in Go after a "+err.Error()
		default:
			r.onDevice.add(time.Since(began), cells)
			b.onDevice++
			return err
		}
	}
	began := time.Now()
	err := b.Go.Evaluate(ctx, plan)
	if elapsed := time.Since(began); large && err == nil {
		r.inGo.add(elapsed, cells)
		b.spent += elapsed
	}
	return err
}

func (b *Backend) worthStarting(ctx context.Context, cells int64) bool {
	ctxDeadline, _ := ctx.Deadline()
	for _, deadline := range [...]time.Time{b.Deadline, ctxDeadline} {
		if !deadline.IsZero() && time.Until(deadline) < slowestStart {
			return false
		}
	}
	return b.spent+time.Duration(cells)*cellCost/time.Duration(b.Threads) >= startCost
}

// start opens the first device that works. After a failure it tries other GPUs,
// but no CPU driver: Go is then the safer way on.
func (b *Backend) start() {
	b.settled = true
	devices, err := cl.Devices()
	for i, device := range devices {
		if device.Kind == cl.CPU && b.fault != nil {
			break
		}
		if device.Kind == cl.CPU && device.ComputeUnits > b.Threads && !Eager.Load() {
			err = fmt.Errorf("%s would use %d cores, and %d are allowed", device.Name, device.ComputeUnits, b.Threads)
			continue
		}
		if b.device, err = b.Open(device); err == nil {
			b.index = i
			return
		}
		if errors.Is(err, clbackend.ErrDevice) && b.fault == nil {
			b.fault = err
		}
	}
	b.reason = err.Error()
}

// Choice returns the open device and its index, or nil; why; and the first failure of a device.
func (b *Backend) Choice() (device *clbackend.Backend, index int, reason string, fault error) {
	switch {
	case b.device != nil:
		reason = fmt.Sprintf("it ran %d of %d evaluations, and Go those that Go is faster at", b.onDevice, b.plans)
		if b.fault != nil {
			reason += "; it took over after a " + b.fault.Error()
		}
	case b.settled:
		reason = b.reason
	default:
		reason = "the work has been too small or too short to pay for starting a device"
	}
	return b.device, b.index, reason, b.fault
}

// Close frees the device, if one is open.
func (b *Backend) Close() error {
	device := b.device
	if b.device = nil; device == nil {
		return nil
	}
	return device.Close()
}
