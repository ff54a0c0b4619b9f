package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/memetic"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// evolve runs the memetic algorithm from the best plan.
func (s *search) evolve(ctx context.Context) (err error) {
	config := memetic.Config{
		Seed: s.rng.Uint64(), Threads: s.threads, Population: s.opts.Population, Stagnation: s.opts.Stagnation,
		Generations: s.opts.Iterations, Time: s.opts.TimeLimit,
	}
	s.stagnant, err = memetic.Run(ctx, s.ev, s.inst, s.best.solution(), config, memeticCaller{s})
	return err
}

// memeticCaller is a search as a [memetic.Caller].
type memeticCaller struct{ *search }

func (c memeticCaller) Spent() float64 {
	if c.timeDone() == 1 {
		return 1
	}
	return c.done()
}

func (c memeticCaller) CountGeneration() {
	c.iterations++
	c.report()
}

func (c memeticCaller) Offer(sol vrp.Solution) error {
	_, err := c.offerSolution(sol)
	c.report()
	return err
}
