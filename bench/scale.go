package bench

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/descent"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/tga"
)

// scale goes once from the bare instance to an edge-based local optimum, in Go and on the device.
func (l *lab) scale(ctx context.Context) error {
	n := neighborhood{operators: l.standard, neighbors: cmp.Or(l.Neighbors, 20)}
	label := runner{name: goName, threads: l.Threads, start: "constructed", neighborhood: n, states: make([]*tensor.State, 1)}
	if err := l.scaleOn(ctx, tga.Go, &label); err != nil || l.device == nil {
		return err
	}
	// Opening a device leaves the kernels compiled.
	warm, err := l.openDescents(ctx, descent.NewModel(l.problem, nil))
	if err != nil {
		return err
	}
	if err := warm.Close(); err != nil {
		return err
	}
	label.name, label.threads = openCLName, l.device.ComputeUnits
	return l.scaleOn(ctx, l.Device, &label)
}

func (l *lab) scaleOn(ctx context.Context, device tga.Device, label *runner) (err error) {
	stop, began := watchMemory(), time.Now()
	defer func() {
		if took, peak := time.Since(began), stop(); err == nil {
			l.record(label, "time", seconds, took.Seconds())
			l.record(label, "peak memory", megabytes, float64(peak)/1e6)
		}
	}()
	problem, err := exact.New(l.Instance)
	if err != nil {
		return err
	}
	from := constructed(ctx, problem, l.Threads)
	ev, err := tga.New(l.Instance, tga.Options{Device: device, Shape: l.Shape, Threads: l.Threads, Neighbors: label.neighbors})
	if err != nil {
		return err
	}
	if err = ev.Load(from.Solution); err == nil {
		_, err = ev.Descend(ctx, tga.Descent{ManyMoves: true})
	}
	return errors.Join(err, ev.Close())
}

// watchMemory samples what Go holds from the system, plus device buffers, until stop returns how far
// that rose. What the driver keeps for itself is not seen.
func watchMemory() (stop func() int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	held := func() int64 {
		metrics.Read(samples)
		return int64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) + cl.BytesHeld()
	}
	debug.FreeOSMemory()
	base, done, result := held(), make(chan struct{}), make(chan int64)
	go func() {
		ticker := time.NewTicker(5 * time.Millisecond)
		defer ticker.Stop()
		for peak := base; ; peak = max(peak, held()) {
			select {
			case <-ticker.C:
			case <-done:
				result <- max(peak, held()) - base
				return
			}
		}
	}()
	return func() int64 {
		close(done)
		return <-result
	}
}
