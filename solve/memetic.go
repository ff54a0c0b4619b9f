package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/memetic"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// evolve runs the memetic algorithm from the constructed plan.
func (c *call) evolve(ctx context.Context) error {
	ev, err := tga.New(c.Instance, tga.Options{
		Device: c.opts.Device, Threads: c.Threads, Neighbors: c.opts.Neighbors, Deadline: c.Deadline, OpenInBackground: true,
	})
	if err != nil {
		return err
	}
	defer ev.Close() //nolint:errcheck // The routes are safe whatever becomes of the device.
	config := memetic.Config{
		Seed: c.Rand.Uint64(), Threads: c.Threads, Population: c.opts.Population, Stagnation: c.opts.Stagnation,
		Generations: c.opts.Iterations, Time: c.opts.TimeLimit,
	}
	start := c.Answer()
	c.stagnant, err = memetic.Run(ctx, ev, c.Instance, start.Solution(), config, memeticCaller{c})
	c.backend = ev.Backend()
	return err
}

// memeticCaller is a call as a [memetic.Caller].
type memeticCaller struct{ call *call }

func (m memeticCaller) Spent() float64 {
	if m.call.TimeDone() == 1 {
		return 1
	}
	return m.call.Done()
}

func (m memeticCaller) CountGeneration() {
	m.call.Iterations++
	m.call.report()
}

func (m memeticCaller) Offer(sol vrp.Solution) error {
	m.call.Offer(m.call.PlanOf(sol))
	m.call.report()
	return nil
}
