package bench

import (
	"context"
	"math"
)

// Timing is how long one back end takes over a sweep.
type Timing struct {
	// Backend is "baseline", "go" or "opencl".
	Backend string `json:"backend"`
	// Threads is the number of compute units for "opencl", whose Device names the device and its driver.
	Threads int    `json:"threads"`
	Device  string `json:"device,omitempty"`
	// Moves is the size of the neighbourhood, counted as the baseline prices it. The other back ends
	// find the same best move, but rule many out by bounds.
	Moves int64 `json:"moves"`
	// Nanoseconds is the median time of a sweep, and Low and High are its quartiles.
	Nanoseconds float64 `json:"ns_per_sweep"`
	Low         float64 `json:"ns_per_sweep_low"`
	High        float64 `json:"ns_per_sweep_high"`
	// Speedup is the median of the baseline's time over this one.
	Speedup float64 `json:"speedup"`
}

// Sweep times uncached sweeps of the standard set from the case's solution, at the evaluator's default
// penalties: on the baseline, on the Go back end with one thread and with all, and on the device.
func Sweep(ctx context.Context, c Case, options Options) ([]Timing, error) {
	m, err := newMachine(options)
	if err != nil {
		return nil, err
	}
	l, err := newLab(m, c)
	if err != nil {
		return nil, err
	}
	f, err := l.fullField()
	if err != nil {
		return nil, err
	}
	defer f.close()
	from, err := l.good(ctx)
	if err != nil {
		return nil, err
	}
	moves, err := l.neighborhoods(ctx, l.Neighbors)
	if err != nil {
		return nil, err
	}
	f.load(from, moves[0])
	times, err := f.race(ctx, l.Repeats, false)
	if err != nil {
		return nil, err
	}
	timings := make([]Timing, len(f))
	for i, r := range f {
		low, median, high := spreadOf(times[i])
		_, speedup, _ := spreadOf(ratios(times[0], times[i]))
		timings[i] = Timing{
			Backend: r.name, Threads: r.threads, Moves: f[0].baseline.Moves(),
			Nanoseconds: math.Round(median * 1e6), Low: math.Round(low * 1e6), High: math.Round(high * 1e6), Speedup: speedup,
		}
		if r.device != nil {
			timings[i].Device = describeDevice(*l.device)
		}
	}
	return timings, nil
}
