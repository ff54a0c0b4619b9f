package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/descent"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/tga"
)

// descender is one way to descend.
type descender struct {
	descend   func(context.Context, []*tensor.State, tensor.Descent) ([]tensor.Progress, error)
	counters  func() cl.Counters
	manyMoves bool
}

func (r *runner) oneMove(cached bool) descender {
	r.engine.NoCache = !cached
	return descender{r.engine.Descend, r.counters, false}
}

func wholeInGo(m *descent.Model, threads int) descender {
	return descender{descent.NewGo(m, 1, threads).Descend, func() cl.Counters { return cl.Counters{} }, true}
}

func wholeOn(d *descent.Device) descender { return descender{d.Descend, d.Queue.Counters, true} }

func (d descender) by(manyMoves bool) descender {
	d.manyMoves = manyMoves
	return d
}

func (l *lab) openDescents(ctx context.Context, m *descent.Model) (*descent.Device, error) {
	shape := [...]descent.Shape{descent.ShapeFor(*l.device), tga.CPUShape: descent.CPUShape, tga.GPUShape: descent.GPUShape}[l.Shape]
	return descent.Open(ctx, m, *l.device, shape, 1)
}

// outcome is what one whole descent reached, and what that took.
type outcome struct {
	tensor.Progress
	// cost includes penalties.
	cost, millis float64
	// launches counts rounds where there is no device.
	launches, waits, bytes float64
}

// timeDescent times loading a solution and descending from it.
func (r *runner) timeDescent(ctx context.Context, from start, n neighborhood, d descender) (outcome, error) {
	before, began := d.counters(), time.Now()
	r.load(from, n)
	progress, err := d.descend(ctx, r.states[:1], tensor.Descent{Operators: n.operators, MaxMoves: math.MaxInt, ManyMoves: d.manyMoves})
	took, after, state := time.Since(began), d.counters(), r.states[0]
	o := outcome{
		Progress: progress[0], millis: milliseconds(took), waits: float64(after.Waits - before.Waits),
		launches: cmp.Or(float64(after.Launches-before.Launches), float64(progress[0].Rounds)),
		bytes:    float64(after.BytesWritten + after.BytesRead - before.BytesWritten - before.BytesRead),
	}
	for i := range state.Routes {
		o.cost += float64(state.Routes[i].Score) / state.Problem.Scale.Cost
	}
	return o, err
}

func (l *lab) poorStarts(ctx context.Context, count int) (starts []start, err error) {
	starts = make([]start, count)
	for seed := 0; seed < count && err == nil; seed++ {
		starts[seed], err = l.poor(ctx, seed)
	}
	return starts, err
}

// wholeDescents times descents from poor starts, on one thread of Go and on the device.
func (l *lab) wholeDescents(ctx context.Context) error {
	neighborhoods, err := l.neighborhoods(ctx, defaultNeighbors)
	if err != nil {
		return err
	}
	starts, err := l.poorStarts(ctx, l.Repeats)
	if err != nil {
		return err
	}
	n := neighborhoods[0]
	model := descent.NewModel(l.problem, n.edges)
	var onDevice *descent.Device
	if l.device != nil {
		if onDevice, err = l.openDescents(ctx, model); err != nil {
			return err
		}
		defer onDevice.Close() //nolint:errcheck // Freeing a device cannot fail.
	}
	starring := n
	starring.operators |= 1 << tensor.SwapStarOperator
	for _, way := range []struct {
		suffix    string
		n         neighborhood
		manyMoves bool
	}{{"", n, true}, {" with SWAP*", starring, true}, {" by best moves", n, false}} {
		r := l.goRunner(1, 1)
		want, err := l.recordDescents(ctx, r, starts, way.n, wholeInGo(model, 1).by(way.manyMoves), way.suffix)
		if err == nil && onDevice != nil {
			r.name, r.threads = openCLName, l.device.ComputeUnits
			err = l.recordOnDevice(ctx, r, starts, way.n, onDevice, way.manyMoves, way.suffix, want)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func samples(outcomes []outcome, of func(outcome) float64) (values []float64) {
	for _, o := range outcomes {
		values = append(values, of(o))
	}
	return values
}

func (l *lab) recordDescents(ctx context.Context, r *runner, starts []start, n neighborhood, d descender, suffix string) ([]outcome, error) {
	var outcomes []outcome
	// The first descent is a spare, which allocates the memory.
	for _, from := range slices.Concat(starts[len(starts)-1:], starts) {
		o, err := r.timeDescent(ctx, from, n, d)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, o)
	}
	outcomes = outcomes[1:]
	l.record(r, "descent"+suffix, millis, samples(outcomes, func(o outcome) float64 { return o.millis })...)
	l.record(r, "mean final cost"+suffix, "", stat.Mean(samples(outcomes, func(o outcome) float64 { return o.cost }), nil))
	l.record(r, "rounds"+suffix, "", samples(outcomes, func(o outcome) float64 { return float64(o.Rounds) })...)
	return outcomes, nil
}

func (l *lab) recordOnDevice(ctx context.Context, r *runner, starts []start, n neighborhood, d *descent.Device, manyMoves bool, suffix string, want []outcome) error {
	cellsBefore, lanesBefore := d.LaneUse()
	got, err := l.recordDescents(ctx, r, starts, n, wholeOn(d).by(manyMoves), suffix)
	if err != nil {
		return err
	}
	if !slices.EqualFunc(got, want, func(a, b outcome) bool { return a.Progress == b.Progress && a.cost == b.cost }) {
		return fmt.Errorf("%w: %v descends to %+v, and Go to %+v", ErrMismatch, r, got, want)
	}
	l.record(r, "launches"+suffix, "", samples(got, func(o outcome) float64 { return o.launches })...)
	l.record(r, "waits"+suffix, "", samples(got, func(o outcome) float64 { return o.waits })...)
	l.record(r, "bytes moved"+suffix, bytesUnit, samples(got, func(o outcome) float64 { return o.bytes })...)
	if cells, lanes := d.LaneUse(); lanes > lanesBefore {
		l.record(r, "useful lanes"+suffix, percent, 100*float64(cells-cellsBefore)/float64(lanes-lanesBefore)).atLeast(50)
	}
	return nil
}

// descents calls compare with a warm runner, from a constructed solution and then from poor ones.
func (l *lab) descents(ctx context.Context, poorStarts int, compare func(r *runner, n neighborhood, starts []start) error) error {
	r, err := l.mainRunner(1)
	if err != nil {
		return err
	}
	defer r.close()
	full, built := neighborhood{operators: l.standard}, constructed(ctx, l.problem, l.Threads)
	if _, err := r.timeDescent(ctx, built, full, r.oneMove(true)); err != nil {
		return err
	}
	if err := compare(r, full, []start{built}); err != nil {
		return err
	}
	poor, err := l.poorStarts(ctx, poorStarts)
	if err != nil {
		return err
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
			cached, err := r.timeDescent(ctx, starts[0], n, r.oneMove(true))
			if err != nil {
				return err
			}
			full, err := r.timeDescent(ctx, starts[0], n, r.oneMove(false))
			if err != nil {
				return err
			}
			if cached.cost != full.cost || cached.Moves != full.Moves {
				return fmt.Errorf("%w: %v descends to %+v with the cache and to %+v without", ErrMismatch, r, cached, full)
			}
			with, without, moves = append(with, cached.millis), append(without, full.millis), full.Moves
		}
		l.record(r, "moves", "", float64(moves))
		l.record(r, "descent without the cache", millis, without...)
		l.record(r, "descent with the cache", millis, with...)
		l.record(r, speedup, times, ratios(without, with)...).atLeast(5)
		return nil
	})
}

func (l *lab) manyMoves(ctx context.Context) error {
	model := descent.NewModel(l.problem, nil)
	byMany := wholeInGo(model, l.Threads)
	if l.device != nil {
		d, err := l.openDescents(ctx, model)
		if err != nil {
			return err
		}
		defer d.Close() //nolint:errcheck // Freeing a device cannot fail.
		byMany = wholeOn(d)
	}
	return l.descents(ctx, l.Repeats, func(r *runner, n neighborhood, starts []start) error {
		var fewer, faster, costOne, costMany []float64
		for _, from := range starts {
			one, err := r.timeDescent(ctx, from, n, r.oneMove(true))
			if err != nil {
				return err
			}
			many, err := r.timeDescent(ctx, from, n, byMany)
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
