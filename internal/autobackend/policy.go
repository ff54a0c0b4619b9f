package autobackend

import (
	"context"
	"errors"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Policy says which device may be used, and on what terms.
type Policy struct {
	// Device is "opencl" or "opencl:N" for a device that takes all the work and whose failures are
	// returned, and otherwise the choice is automatic.
	Device string
	// Threads is Go's share of the processor, which a CPU driver may not exceed.
	Threads int
	// Deadline, if not zero, is when the caller must have finished.
	Deadline time.Time
	// GoMeanwhile lets Go work while a named device opens. Without it, work waits for the device.
	GoMeanwhile bool
	// Eager makes the automatic choice wait for a device at once and give it all the work until it fails.
	Eager bool
	// NoCPU keeps the automatic choice from CPU drivers, for work that only a GPU can gain on.
	NoCPU bool

	// Candidates and Now, if set, stand in for the machine's devices and its clock.
	Candidates func() ([]cl.Device, error)
	Now        func() time.Time
}

const (
	// Go works for so long before a GPU is opened. Loading drivers takes about as much of one core.
	gpuPatience = 200 * time.Millisecond
	// A CPU driver gains less, and compiles for seconds on the cores that Go is using.
	cpuPatience = time.Second
	// So much time must remain before a deadline for a start to pay, once the driver has cached the kernels.
	gpuHorizon, cpuHorizon = 2 * time.Second, 4 * time.Second
	// With GoMeanwhile a named device is still waited for briefly, which is enough if its kernels are cached.
	longestGrace, graceShare = time.Second, 20
)

func (p *Policy) named() bool {
	_, named := device.Index(p.Device)
	return named
}

// Admit returns why a problem should stay in Go, unless a device is named.
func (p *Policy) Admit(problem *exact.Problem) error {
	if legs := problem.Distance; !p.named() && legs.Grid == nil && !legs.Tabulated() {
		return errors.New("with this metric a device would need a table of all legs")
	}
	return nil
}

// insists reports whether an open device takes all the work.
func (p *Policy) insists() bool { return p.Eager || p.named() }

func (p *Policy) now() time.Time {
	if p.Now != nil {
		return p.Now()
	}
	return time.Now()
}

// timeLeft returns the time until the earlier deadline, or more than any horizon.
func (p *Policy) timeLeft(ctx context.Context) time.Duration {
	left := time.Hour
	ctxDeadline, _ := ctx.Deadline()
	for _, deadline := range [...]time.Time{p.Deadline, ctxDeadline} {
		if !deadline.IsZero() {
			left = min(left, deadline.Sub(p.now()))
		}
	}
	return left
}

// reach is the devices that work has earned.
type reach int

const (
	noDevice reach = iota
	noCPU
	anyDevice
)

// earned returns the devices that are worth opening, after so much work in Go.
func (p *Policy) earned(ctx context.Context, work time.Duration) reach {
	switch {
	case p.insists() || (work >= cpuPatience && p.timeLeft(ctx) >= cpuHorizon):
		return anyDevice
	case work >= gpuPatience && p.timeLeft(ctx) >= gpuHorizon:
		return noCPU
	}
	return noDevice
}

func (p *Policy) candidates(r reach) (within []cl.Device, err error) {
	var all []cl.Device
	if p.Candidates != nil {
		all, err = p.Candidates()
	} else {
		all, err = device.Candidates(p.Device, p.Threads)
	}
	for _, d := range all {
		if d.Kind != cl.CPU || (r == anyDevice && !p.NoCPU) {
			within = append(within, d)
		}
	}
	if err == nil && len(within) == 0 {
		err = errNotEarned
	}
	return within, err
}
