package solve

import (
	"context"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/construct"
	"github.com/tensorvrp/tensorvrp/internal/cooling"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/tga"
)

// findDevice reports whether a device is asked for by name, and an error if there is no such one.
func findDevice(opts Options) (named bool, err error) {
	if _, named = device.Index(string(opts.Device)); named {
		_, err = device.Candidates(string(opts.Device), opts.Threads)
	}
	return named, err
}

// anneal runs the default solver from the constructed plan.
func (c *call) anneal(ctx context.Context, builder *construct.Builder, start search.Plan) error {
	config := anneal.Config{Threads: c.Threads}
	if c.opts.Device != tga.Go {
		config.Policy = &autobackend.Policy{Device: string(c.opts.Device), Threads: c.Threads, Deadline: c.likelyEnd(), GoMeanwhile: !c.Deadline.IsZero()}
	}
	engine, err := anneal.New(ctx, c.Grader, config)
	if err != nil {
		return err
	}
	defer engine.Close() //nolint:errcheck // The routes are safe whatever becomes of the device.
	err = cooling.Run(ctx, &c.State, cooling.Config{Engine: engine, Builder: builder, DescentNeighbors: c.opts.Neighbors}, start)
	choice := engine.Choice()
	if c.backend = (tga.Backend{Device: tga.Go, Reason: choice.Reason, Fault: choice.Fault}); choice.Device != nil {
		c.backend.Device, c.backend.Name = tga.Device(device.Name(choice.Device.Index)), choice.Device.Name
	}
	return err
}

// likelyEnd is the deadline or, for an automatic choice, when Go would have made the iterations. Compiling must pay by then.
func (c *call) likelyEnd() time.Time {
	const perIteration, mostIterations = 3 * time.Microsecond, 1 << 30
	if c.named || c.Limit == 0 {
		return c.Deadline
	}
	end := time.Now().Add(time.Duration(min(c.Limit, mostIterations)/c.Threads) * perIteration)
	if !c.Deadline.IsZero() && c.Deadline.Before(end) {
		return c.Deadline
	}
	return end
}
