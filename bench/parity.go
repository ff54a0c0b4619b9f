package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// search ends in some routes, and says where it ran.
type search func(device tga.Device) (vrp.Solution, tga.Backend, error)

// parity runs each kind of search in Go and on each device, and counts the routes that differ.
func (l *lab) parity(ctx context.Context) error {
	from, err := l.poor(ctx, 0)
	if err != nil {
		return err
	}
	theta := cmp.Or(l.Neighbors, defaultNeighbors)
	var failures []error
	for _, kind := range []struct {
		name      string
		neighbors int
		run       search
	}{
		{"best moves", 0, l.stepping(ctx, from, 0)},
		{"best moves", theta, l.stepping(ctx, from, theta)},
		{"a descent", theta, l.descending(ctx, from, theta)},
		{"the solver", theta, l.solving(ctx, theta)},
	} {
		want, _, err := kind.run(tga.Go)
		if err != nil {
			return err
		}
		for _, label := range l.labels()[1:] {
			got, backend, err := kind.run(tga.Device(label.Backend))
			if err != nil {
				return err
			}
			if string(backend.Device) != label.Backend {
				label.Backend = fmt.Sprintf("%s in place of %s", backend.Device, label.Backend)
			}
			label.Start, label.Neighbors = from.name, kind.neighbors
			m := l.recordAs(label, "routes that differ after "+kind.name, "", float64(differentRoutes(want, got)))
			if m.atMost(0); !m.Met {
				failures = append(failures, fmt.Errorf("%w: %s and go, after %s", ErrMismatch, label.Backend, kind.name))
			}
		}
	}
	return errors.Join(failures...)
}

func differentRoutes(a, b vrp.Solution) int {
	count := max(len(a.Routes), len(b.Routes))
	for i := range min(len(a.Routes), len(b.Routes)) {
		if reflect.DeepEqual(a.Routes[i], b.Routes[i]) {
			count--
		}
	}
	return count
}

// evaluating returns the search that improve makes with an evaluator.
func (l *lab) evaluating(from start, neighbors int, improve func(ev *tga.Evaluator) error) search {
	return func(device tga.Device) (vrp.Solution, tga.Backend, error) {
		ev, err := tga.New(l.Instance, tga.Options{Device: device, Shape: l.Shape, Threads: l.Threads, Neighbors: neighbors})
		if err != nil {
			return vrp.Solution{}, tga.Backend{}, err
		}
		if err = ev.Load(from.Solution); err == nil {
			err = improve(ev)
		}
		return ev.Solution(), ev.Backend(), errors.Join(err, ev.Close())
	}
}

func (l *lab) stepping(ctx context.Context, from start, neighbors int) search {
	const steps = 50
	return l.evaluating(from, neighbors, func(ev *tga.Evaluator) error {
		for range steps {
			move, err := ev.Best(ev.Standard(), tga.SwapStar)
			if err = cmp.Or(err, ctx.Err()); err != nil || !move.Improves() {
				return err
			}
			if err := ev.Apply(move); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l *lab) descending(ctx context.Context, from start, neighbors int) search {
	return l.evaluating(from, neighbors, func(ev *tga.Evaluator) error {
		_, err := ev.Descend(ctx, tga.Descent{Operators: ev.Standard() | tga.SwapStar, ManyMoves: true})
		return err
	})
}

func (l *lab) solving(ctx context.Context, neighbors int) search {
	const iterations = 20_000
	return func(device tga.Device) (vrp.Solution, tga.Backend, error) {
		result, err := solve.Solve(ctx, l.Instance, solve.Options{Iterations: iterations, Threads: l.Threads, Device: device, Neighbors: neighbors})
		return result.Solution, result.Backend, cmp.Or(err, ctx.Err())
	}
}
