package bench

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

const speedup = "speed-up"

// againstBaseline races the full field in each neighbourhood from each start. It records the times and
// speed-ups, and hands the speed-ups to judge, in the order of the field but for the baseline.
func (l *lab) againstBaseline(ctx context.Context, starts []start, thetas []int, descend bool, judge func([]Measurement)) error {
	moves, err := l.neighborhoods(ctx, thetas...)
	if err != nil {
		return err
	}
	f, err := l.fullField()
	if err != nil {
		return err
	}
	defer f.close()
	for _, n := range moves {
		for _, from := range starts {
			f.load(from, n)
			took, err := f.race(ctx, l.Repeats, descend)
			if err != nil {
				return err
			}
			for i, r := range f {
				l.record(r, "sweep", millis, took[i]...)
			}
			first := len(l.measurements)
			for i, r := range f[1:] {
				l.record(r, speedup, times, ratios(took[0], took[i+1])...)
			}
			judge(l.measurements[first:])
		}
	}
	return nil
}

func (l *lab) size(ctx context.Context) error {
	from := constructed(ctx, l.problem, l.Threads)
	return l.againstBaseline(ctx, []start{from}, []int{0, l.paperTheta()}, true, func([]Measurement) {})
}

func (l *lab) sweepStarts(ctx context.Context) ([]start, error) {
	good, err := l.good(ctx)
	if err != nil {
		return nil, err
	}
	poor, err := l.poor(ctx, 0)
	return []start{good, poor, l.random(good)}, err
}

func (l *lab) fullSweep(ctx context.Context) error {
	starts, err := l.sweepStarts(ctx)
	if err != nil {
		return err
	}
	return l.againstBaseline(ctx, starts, []int{0}, false, func(speedups []Measurement) {
		speedups[0].atLeast(5)
		switch device := &speedups[len(speedups)-1]; {
		case device.Backend != openCLName:
		case l.kind() == vrpgen.CVRP:
			device.atLeast(50)
		default:
			device.atLeast(30)
		}
	})
}

func (l *lab) edgeSweep(ctx context.Context) error {
	starts, err := l.sweepStarts(ctx)
	if err != nil {
		return err
	}
	return l.againstBaseline(ctx, starts, []int{20, 100}, false, func(speedups []Measurement) {
		best := &speedups[0]
		for i := range speedups {
			if speedups[i].Value > best.Value {
				best = &speedups[i]
			}
		}
		best.atLeast(8)
	})
}

// families are the operators as the paper groups them.
var families = []struct {
	name      string
	operators tga.Operator
}{
	{"Inter-Relocate", tga.Relocate & tga.Between},
	{"Inter-Swap", tga.Swap & tga.Between},
	{"2-opt*", tga.TwoOptStar},
	{"Intra-Relocate", tga.Relocate & tga.Within},
	{"Intra-Swap", tga.Swap & tga.Within},
	{"2-opt", tga.TwoOpt},
}

func (l *lab) operators(ctx context.Context) error {
	moves, err := l.neighborhoods(ctx, 0, l.paperTheta())
	if err != nil {
		return err
	}
	all, err := l.fullField()
	if err != nil {
		return err
	}
	defer all.close()
	f, from := field{all[0], all[len(all)-1]}, constructed(ctx, l.problem, l.Threads)
	for _, n := range moves {
		for _, family := range families {
			if n.operators = l.standard & tensor.Operators(family.operators); n.operators == 0 {
				continue
			}
			f.load(from, n)
			took, err := f.race(ctx, l.Repeats, true)
			if err != nil {
				return err
			}
			l.record(f[1], family.name, times, ratios(took[0], took[1])...)
		}
	}
	return nil
}

func (l *lab) batches(ctx context.Context) error {
	sizes := []int{1, 2, 4, 8, 16, 32}
	moves, err := l.neighborhoods(ctx, 0, l.paperTheta())
	if err != nil {
		return err
	}
	var f field
	defer func() { f.close() }()
	for _, size := range sizes {
		r, err := l.mainRunner(size)
		if err != nil {
			return err
		}
		f = append(f, r)
	}
	// Every member has its own copy of one solution, so that only the size of the batch varies.
	from, err := l.poor(ctx, 0)
	if err != nil {
		return err
	}
	for _, n := range moves {
		f.load(from, n)
		took, err := f.race(ctx, l.Repeats, false)
		if err != nil {
			return err
		}
		for i, r := range f {
			floats.Scale(1/float64(sizes[i]), took[i])
			l.record(r, "sweep of one solution", millis, took[i]...)
		}
	}
	return nil
}
