package bench

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// shortestTurn is long enough for coarse clocks, and to wake the threads of a runner that has been idle.
const shortestTurn = 10 * time.Millisecond

// race has the runners take turns at a sweep, after one that is not timed, and returns for each the
// milliseconds a sweep took in each turn. With descend, all apply the best move after each turn.
func (f field) race(ctx context.Context, turns int, descend bool) ([][]float64, error) {
	times := make([][]float64, len(f))
	for turn := range turns + 1 {
		var want tensor.Candidate
		for i, r := range f {
			move, took, err := r.turn(ctx)
			if err != nil {
				return nil, err
			}
			if i == 0 {
				want = move
			}
			if err := mismatch(f[0], want, r.String(), move); err != nil {
				return nil, err
			}
			if turn > 0 {
				times[i] = append(times[i], took)
			}
			if descend {
				r.apply(move)
			}
		}
	}
	return times, nil
}

// turn returns the best move and the mean milliseconds of a sweep. A first sweep that is shorter than a
// turn is not counted: it mostly refills the caches that the runner before emptied.
func (r *runner) turn(ctx context.Context) (tensor.Candidate, float64, error) {
	began := time.Now()
	move, err := r.best(ctx)
	if took := time.Since(began); err != nil || took >= shortestTurn {
		return move, milliseconds(took), err
	}
	began = time.Now()
	for sweeps := 1.0; ; sweeps++ {
		move, err := r.best(ctx)
		if took := time.Since(began); err != nil || took >= shortestTurn {
			return move, milliseconds(took) / sweeps, err
		}
	}
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1e3 }

// ratios divides turn by turn.
func ratios(numerators, denominators []float64) []float64 {
	quotients := make([]float64, len(numerators))
	for i := range quotients {
		quotients[i] = numerators[i] / denominators[i]
	}
	return quotients
}

// spreadOf returns the lower quartile, the median and the upper quartile of at least one value.
func spreadOf(values []float64) (low, median, high float64) {
	sorted := slices.Sorted(slices.Values(values))
	median = (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
	return stat.Quantile(0.25, stat.Empirical, sorted, nil), median, stat.Quantile(0.75, stat.Empirical, sorted, nil)
}
