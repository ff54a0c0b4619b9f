package bench

import (
	"context"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/tga"
)

// eachNeighborhood calls measure with the main runner, loaded with a constructed solution, at each θ.
func (l *lab) eachNeighborhood(ctx context.Context, thetas []int, measure func(r *runner, from start) error) error {
	moves, err := l.neighborhoods(ctx, thetas...)
	if err != nil {
		return err
	}
	r, err := l.mainRunner(1)
	if err != nil {
		return err
	}
	defer r.close()
	from := constructed(ctx, l.problem, l.Threads)
	for _, n := range moves {
		r.load(from, n)
		if err := measure(r, from); err != nil {
			return err
		}
	}
	return nil
}

// timeUpdate applies a move and waits for the device to have it. A real step needs no such wait, so the
// milliseconds are an upper bound.
func (r *runner) timeUpdate(move tensor.Candidate) (_ float64, err error) {
	began := time.Now()
	r.apply(move)
	if r.device != nil {
		_, err = r.device.Sync(r.states[0])
	}
	return milliseconds(time.Since(began)), err
}

func (r *runner) counters() cl.Counters {
	if r.device == nil {
		return cl.Counters{}
	}
	return r.device.Counters()
}

// laneUse sums the device's lanes over tiles and rows.
func (r *runner) laneUse() clbackend.LaneUse {
	tiles, rows := r.device.LaneUse()
	return clbackend.LaneUse{Useful: tiles.Useful + rows.Useful, Launched: tiles.Launched + rows.Launched}
}

func (l *lab) steps(ctx context.Context) error {
	names := []string{"extraction", "concatenation", "differencing", "evaluation", "update", "fused sweep"}
	return l.eachNeighborhood(ctx, []int{0, l.paperTheta()}, func(r *runner, _ start) error {
		r.operators &= tensor.Operators(tga.Between)
		took := make([][]float64, len(names))
		var gains []float64
		for turn := range l.Repeats + 1 {
			move, fused, err := r.turn(ctx)
			if err != nil {
				return err
			}
			same, t, err := r.device.Unfused(r.states[0], r.operators, r.edges)
			if err != nil {
				return err
			}
			if err := mismatch(r, move, "the unfused kernels", same); err != nil {
				return err
			}
			update, err := r.timeUpdate(move)
			if err != nil {
				return err
			}
			if turn == 0 {
				continue // It compiled.
			}
			unfused := []float64{milliseconds(t.Extraction), milliseconds(t.Concatenation), milliseconds(t.Differencing), milliseconds(t.Evaluation)}
			gains = append(gains, floats.Sum(unfused)/fused)
			for i, ms := range append(unfused, update, fused) {
				took[i] = append(took[i], ms)
			}
		}
		for i, name := range names {
			l.record(r, name, millis, took[i]...)
		}
		l.record(r, "gain from fusion and bounds", times, gains...)
		return nil
	})
}

// stepsPerTurn makes up for how short one step is.
const stepsPerTurn = 5

func (l *lab) update(ctx context.Context) error {
	return l.eachNeighborhood(ctx, []int{20}, func(r *runner, from start) error {
		for _, cached := range []bool{false, true} {
			r.load(from, r.neighborhood)
			r.engine.NoCache = !cached
			move, err := r.best(ctx)
			var updates, shares []float64
			for step := 0; err == nil && step < stepsPerTurn*l.Repeats; step++ {
				var update float64
				if update, err = r.timeUpdate(move); err == nil {
					began := time.Now()
					move, err = r.best(ctx)
					updates, shares = append(updates, update), append(shares, 100*update/(update+milliseconds(time.Since(began))))
				}
			}
			switch {
			case err != nil:
				return err
			case cached:
				l.record(r, "share of a cached step", percent, shares...)
			default:
				l.record(r, "update and transfer", millis, updates...)
				l.record(r, "share of a step", percent, shares...).atMost(20)
			}
		}
		return nil
	})
}

func (l *lab) traffic(ctx context.Context) error {
	return l.eachNeighborhood(ctx, []int{0, 20}, func(r *runner, from start) error {
		for _, kind := range []string{"uncached", "cached"} {
			r.load(from, r.neighborhood)
			r.engine.NoCache = kind == "uncached"
			var launches, waits, written, read []float64
			lanesBefore := r.laneUse()
			for step := range stepsPerTurn*l.Repeats + 1 {
				before := r.counters()
				move, err := r.best(ctx)
				if err != nil {
					return err
				}
				r.apply(move)
				if after := r.counters(); step > 0 { // The first sends the whole solution.
					launches, waits = append(launches, float64(after.Launches-before.Launches)), append(waits, float64(after.Waits-before.Waits))
					written = append(written, float64(after.BytesWritten-before.BytesWritten))
					read = append(read, float64(after.BytesRead-before.BytesRead))
				}
			}
			l.record(r, "launches, "+kind, "", launches...)
			l.record(r, "most waits, "+kind, "", floats.Max(waits)).atMost(1)
			l.record(r, "sent, "+kind, bytesUnit, written...)
			l.record(r, "read, "+kind, bytesUnit, read...)
			lanes := r.laneUse()
			l.record(r, "useful lanes, "+kind, percent,
				100*float64(lanes.Useful-lanesBefore.Useful)/float64(max(lanes.Launched-lanesBefore.Launched, 1)))
		}
		return nil
	})
}
