package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/memetic"
	"github.com/tensorvrp/tensorvrp/tga"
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
	res, err := memetic.Run(ctx, &c.State, ev, memetic.Config{Population: c.opts.Population, Stagnation: c.opts.Stagnation})
	c.stagnant, c.backend = res.Stagnant, res.Backend
	return err
}
