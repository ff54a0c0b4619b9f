package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
)

const (
	gapQuantity   = "gap"
	finalGap      = "final gap"
	stepsQuantity = "steps a second"
)

// checkpoints are the shares of the time limit at which the gap is recorded.
var checkpoints = []float64{1.0 / 64, 1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 4, 3.0 / 8, 1.0 / 2, 3.0 / 4, 1}

// trace is one run of the solver.
type trace struct {
	solve.Result
	// improvements has the progress at each cheaper feasible solution.
	improvements []solve.Progress
}

// costAt returns the best feasible cost at a time, or +Inf.
func (t *trace) costAt(elapsed time.Duration) float64 {
	cost := math.Inf(1)
	for _, p := range t.improvements {
		if p.Elapsed <= elapsed {
			cost = p.Cost
		}
	}
	return cost
}

func (t *trace) finalCost() float64 { return t.costAt(math.MaxInt64) }

func (l *lab) traceSolver(ctx context.Context, options solve.Options) (t trace, err error) {
	options.Progress = func(p solve.Progress) {
		if p.Feasible && p.Cost < t.finalCost() {
			t.improvements = append(t.improvements, p)
		}
	}
	t.Result, err = solve.Solve(ctx, l.Instance, options)
	return t, cmp.Or(err, ctx.Err())
}

// solver has Go and each device take turns at the default solver, with a new seed in each turn.
func (l *lab) solver(ctx context.Context) error {
	const defaultTime, repeatsPerTurn = 4 * time.Second, 5
	options := solve.Options{TimeLimit: cmp.Or(l.TimeLimit, defaultTime), Threads: l.Threads, Neighbors: l.Neighbors}
	known, err := bestKnownCosts([]Case{l.Case})
	if err != nil {
		return err
	}
	labels, best := l.labels(), math.Inf(1)
	traces := make([][]trace, len(labels))
	for turn := range (l.Repeats + repeatsPerTurn - 1) / repeatsPerTurn {
		for i, label := range labels {
			options.Device, options.Seed = tga.Device(label.Backend), uint64(turn+1)
			if err := compileSolver(ctx, l.Instance, options); err != nil {
				return err
			}
			t, err := l.traceSolver(ctx, options)
			if err != nil {
				return err
			}
			traces[i], best = append(traces[i], t), min(best, t.finalCost())
		}
	}
	for i, label := range labels {
		l.recordTraces(label, traces[i], cmp.Or(known[0], best), options.TimeLimit)
	}
	return nil
}

func (l *lab) recordTraces(label Measurement, traces []trace, reference float64, limit time.Duration) {
	label.Start, label.Neighbors = "constructed", cmp.Or(l.Neighbors, defaultNeighbors)
	var rates []float64
	for _, t := range traces {
		rates = append(rates, float64(t.Iterations)/t.Elapsed.Seconds())
	}
	if ran := string(traces[0].Backend.Device); ran != label.Backend {
		label.Backend = fmt.Sprintf("%s in place of %s", ran, label.Backend)
	}
	l.recordAs(label, stepsQuantity, "", rates...)
	recordGap := func(quantity string, elapsed time.Duration) {
		var gaps []float64
		for _, t := range traces {
			gap := 100 * (t.costAt(elapsed)/reference - 1)
			if math.IsInf(gap, 0) || math.IsNaN(gap) {
				return
			}
			gaps = append(gaps, gap)
		}
		l.recordAs(label, quantity, percent, gaps...)
	}
	recordGap(finalGap, math.MaxInt64)
	for _, share := range checkpoints {
		elapsed := time.Duration(share * float64(limit))
		if label.Seconds = elapsed.Seconds(); share == 1 {
			elapsed = math.MaxInt64 // The last progress comes just after the limit.
		}
		recordGap(gapQuantity, elapsed)
	}
}
