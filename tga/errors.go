package tga

import (
	"errors"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
)

// Errors that this package wraps, for use with errors.Is. A bad instance or
// solution gives vrp.ErrInvalidInstance or vrp.ErrInvalidSolution.
var (
	// ErrInvalidArgument marks an option, operator, weight or customer that makes no sense.
	ErrInvalidArgument = errors.New("invalid argument")
	// ErrClosed marks use after Close.
	ErrClosed = errors.New("the evaluator is closed")
	// ErrNotLoaded marks a call that needs a solution before one was loaded.
	ErrNotLoaded = errors.New("no solution is loaded")
	// ErrStaleMove marks a move that is not this evaluator's, or whose routes have changed.
	ErrStaleMove = errors.New("stale move")
	// ErrNoOpenCL marks a request for OpenCL where there is no such library, platform or device.
	ErrNoOpenCL = cl.ErrUnavailable
	// ErrDevice marks a failure of a device that was asked for by name. The
	// evaluator keeps its solution, and the call may be tried again.
	ErrDevice = device.ErrDevice
	// ErrTooLarge marks a request that does not fit in memory. The message gives
	// the size needed and the way out. If it was the driver that ran out of memory,
	// the error is an ErrDevice too.
	ErrTooLarge = device.ErrTooLarge
)
