package bench

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// ErrMismatch reports that two back ends chose different moves: a bug in one of them, or in a driver.
var ErrMismatch = errors.New("back ends disagree")

// defaultNeighbors is the θ of the evaluator and the solvers.
const defaultNeighbors = 20

// Case is an instance to measure on. The baseline needs it to have one vehicle type, no limit on a
// route's duration or distance, and at most 15,000 nodes.
type Case struct {
	Instance *vrp.Instance
	// Solution stands for a good solution. The default is a local optimum.
	Solution *vrp.Solution
}

// Options configure a measurement. The zero value is quick, and uses the first OpenCL device if there is one.
type Options struct {
	// Device is measured beside the Go back end. With [tga.Go] no device is. Unless one
	// is named, the [Solver] and [Parity] studies take every device, and the others the first.
	Device tga.Device
	// Shape overrides how work is laid over the device.
	Shape tga.Shape
	// Threads is for the Go back end, which is also timed on one. Zero means GOMAXPROCS.
	Threads int
	// Neighbors is θ. Zero makes [Sweep] node-based, and gives each study its usual θ.
	Neighbors int
	// Repeats is the number of turns. Zero means 5.
	Repeats int
	// Sizes replaces a study's usual numbers of customers in generated instances.
	Sizes []int
	// TimeLimit is that of each run in the [Solver] study. Zero means four seconds.
	TimeLimit time.Duration
	// Progress is called by [Run], on the caller's goroutine, before each instance, with the share of
	// the study that is done.
	Progress func(done float64, instance string)
}

func (o Options) complete() (Options, error) {
	const defaultRepeats = 5
	if min(o.Threads, o.Neighbors, o.Repeats) < 0 || o.TimeLimit < 0 {
		return o, fmt.Errorf("%w: Threads, Neighbors, Repeats and TimeLimit must not be negative", tga.ErrInvalidArgument)
	}
	o.Threads, o.Repeats = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), cmp.Or(o.Repeats, defaultRepeats)
	return o, o.Device.Validate()
}
