package bench

import (
	"context"
	"fmt"
	"time"

	"gonum.org/v1/gonum/stat"
)

// account is the account of one whole descent.
type account struct {
	cost, millis float64
	moves        int
	// launches counts rounds where there is no device.
	launches float64
}

func (r *runner) timeDescent(ctx context.Context, from start, n neighborhood, cached, manyMoves bool) (account, error) {
	r.load(from, n)
	r.engine.NoCache = !cached
	before, began := r.counters(), time.Now()
	cost, progress, err := r.descend(ctx, manyMoves)
	d := account{cost: float64(cost), millis: milliseconds(time.Since(began)), moves: progress.Moves, launches: float64(progress.Rounds)}
	if r.device != nil {
		d.launches = float64(r.counters().Launches - before.Launches)
	}
	return d, err
}

// descents calls compare with a warm runner, from a constructed solution and then from poor ones.
func (l *lab) descents(ctx context.Context, poorStarts int, compare func(r *runner, n neighborhood, starts []start) error) error {
	r, err := l.mainRunner(1)
	if err != nil {
		return err
	}
	defer r.close()
	full, built := neighborhood{operators: l.standard}, constructed(ctx, l.problem, l.Threads)
	if _, err := r.timeDescent(ctx, built, full, true, false); err != nil {
		return err
	}
	if err := compare(r, full, []start{built}); err != nil {
		return err
	}
	poor := make([]start, poorStarts)
	for seed := range poor {
		if poor[seed], err = l.poor(ctx, seed); err != nil {
			return err
		}
	}
	return compare(r, full, poor)
}

func (l *lab) cache(ctx context.Context) error {
	// A descent is hundreds of sweeps, so a few turns say enough.
	turns := (l.Repeats + 2) / 3
	return l.descents(ctx, 1, func(r *runner, n neighborhood, starts []start) error {
		var with, without []float64
		var moves int
		for range turns {
			cached, err := r.timeDescent(ctx, starts[0], n, true, false)
			if err != nil {
				return err
			}
			full, err := r.timeDescent(ctx, starts[0], n, false, false)
			if err != nil {
				return err
			}
			if cached.cost != full.cost || cached.moves != full.moves {
				return fmt.Errorf("%w: %v descends to %+v with the cache and to %+v without", ErrMismatch, r, cached, full)
			}
			with, without, moves = append(with, cached.millis), append(without, full.millis), full.moves
		}
		l.record(r, "moves", "", float64(moves))
		l.record(r, "descent without the cache", millis, without...)
		l.record(r, "descent with the cache", millis, with...)
		l.record(r, speedup, times, ratios(without, with)...).atLeast(5)
		return nil
	})
}

func (l *lab) manyMoves(ctx context.Context) error {
	return l.descents(ctx, l.Repeats, func(r *runner, n neighborhood, starts []start) error {
		var fewer, faster, costOne, costMany []float64
		for _, from := range starts {
			one, err := r.timeDescent(ctx, from, n, true, false)
			if err != nil {
				return err
			}
			many, err := r.timeDescent(ctx, from, n, true, true)
			if err != nil {
				return err
			}
			fewer, faster = append(fewer, one.launches/many.launches), append(faster, one.millis/many.millis)
			costOne, costMany = append(costOne, one.cost), append(costMany, many.cost)
		}
		l.record(r, speedup, times, faster...)
		l.record(r, "fewer launches", times, fewer...).atLeast(5)
		l.record(r, "rise in mean final cost", percent, 100*(stat.Mean(costMany, nil)/stat.Mean(costOne, nil)-1)).atMost(0.3)
		return nil
	})
}
