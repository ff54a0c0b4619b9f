package tga

import (
	"context"
	"errors"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/descent"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

const (
	// customerCost is a guess at what a descent takes for each customer, on one thread of Go.
	customerCost = 30 * time.Microsecond
	// oneMoveFactor is about how many times longer it takes one move at a time.
	oneMoveFactor = 8
	// leastCustomers is the smallest descent that outlasts the launches of its rounds.
	leastCustomers = 200
)

// descents runs a batch's whole descents, in Go or on a device. The descent in hand is its
// [autobackend.Work].
type descents struct {
	onHost func(context.Context, []*tensor.State, tensor.Descent) ([]tensor.Progress, error)
	// dispatcher is nil if there is to be no device, or if the one that is named is unfit.
	dispatcher *autobackend.Dispatcher[*descent.Device]
	// unfit is why the named device cannot descend by itself, and inGoInstead says that Go has.
	unfit       error
	inGoInstead bool

	states   []*tensor.State
	settings tensor.Descent
	progress []tensor.Progress
	// done says that Go has done the work already, for a comparison that the device failed.
	done bool
	// named says that a device's failure is the user's to see, along with the routes that it had reached.
	named bool
}

func (b *Batch) descendWhole(ctx context.Context, states []*tensor.State, d tensor.Descent) ([]tensor.Progress, error) {
	w := b.descentsFor(states[0].Problem, d)
	switch {
	case w.unfit != nil && !d.ManyMoves:
		return b.engine.Descend(ctx, states, d)
	case w.dispatcher == nil:
		w.inGoInstead = w.unfit != nil
		return w.onHost(ctx, states, d)
	}
	w.states, w.settings, w.progress, w.done = states, d, nil, false
	err := w.dispatcher.Run(ctx, w)
	if errors.Is(err, device.ErrTooLarge) && w.progress == nil && !d.ManyMoves {
		// The evaluator's steps need less of a device's memory.
		w.unfit = err
		return b.engine.Descend(ctx, states, d)
	}
	return w.progress, err
}

// descentsFor needs the edge mask to be there.
//
// One move at a time, a processor takes the full neighbourhood several times faster by the evaluator's
// steps, whose bounds on surcharges are sharper too. Only the GPU shape then descends by itself.
func (b *Batch) descentsFor(p *exact.Problem, d tensor.Descent) *descents {
	m, members := b.model, len(b.members)
	if !d.ManyMoves && (b.engine.Edges == nil || p.HasSurcharges) {
		if b.bySteps == nil {
			b.bySteps = &descents{onHost: b.engine.Descend}
			b.bySteps.offerDevice(m, p, members, true)
		}
		return b.bySteps
	}
	if b.byRows == nil {
		b.byRows = &descents{onHost: descent.NewGo(m.descentModel(p), members, m.options.Threads).Descend}
		b.byRows.offerDevice(m, p, members, false)
	}
	return b.byRows
}

func (b *Batch) closeDescents() error {
	err := errors.Join(b.byRows.close(), b.bySteps.close())
	b.byRows, b.bySteps = nil, nil
	return err
}

// descentModel shares one model among all batches, but for those with surcharges of their own.
func (m *model) descentModel(p *exact.Problem) *descent.Model {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if p.HasSurcharges {
		return descent.NewModel(p, m.edges)
	}
	if m.forDescents == nil {
		m.forDescents = descent.NewModel(p, m.edges)
	}
	return m.forDescents
}

// offerDevice sets the dispatcher, unless no device is to descend.
func (w *descents) offerDevice(m *model, p *exact.Problem, members int, onlyGPUShape bool) {
	shapeOn := func(d cl.Device) descent.Shape {
		return [...]descent.Shape{descent.ShapeFor(d), CPUShape: descent.CPUShape, GPUShape: descent.GPUShape}[m.options.Shape]
	}
	policy := *m.policy
	if _, w.named = m.options.Device.index(); m.options.Device == Go || (onlyGPUShape && m.options.Shape == CPUShape) {
		return
	}
	if policy.NoCPU = onlyGPUShape && !w.named; w.named {
		if devices, err := device.Candidates(policy.Device, policy.Threads); err == nil {
			if w.unfit = descent.Admit(devices[0]); w.unfit != nil || (onlyGPUShape && shapeOn(devices[0]) == descent.CPUShape) {
				return
			}
		}
	}
	w.dispatcher = autobackend.NewDispatcher(&policy, leastCustomers*customerCost, func(ctx context.Context, d cl.Device) (*descent.Device, error) {
		if err := policy.Admit(m.problem); err != nil {
			return nil, err
		}
		return descent.Open(ctx, m.descentModel(p), d, shapeOn(d), members)
	})
}

func (w *descents) Guess() (guess time.Duration) {
	for _, s := range w.states {
		for r := range s.Routes {
			guess += time.Duration(len(s.Routes[r].Visits)) * customerCost
		}
	}
	if !w.settings.ManyMoves && guess >= leastCustomers*customerCost {
		guess *= oneMoveFactor
	}
	return guess
}

// units counts a round of a member and a move alike.
func (w *descents) units() (units int64) {
	for _, p := range w.progress {
		units += int64(p.Rounds + p.Moves)
	}
	return units
}

func (w *descents) InGo(ctx context.Context) (_ int64, err error) {
	if !w.done {
		w.progress, err = w.onHost(ctx, w.states, w.settings)
	}
	return w.units(), err
}

// OnDevice leaves the states alone after a fault that Go is to make up for, since a descent that went on
// from halfway would take another path.
func (w *descents) OnDevice(ctx context.Context, d *descent.Device) (int64, error) {
	err := d.Run(ctx, w.states, w.settings)
	if w.named || !errors.Is(err, device.ErrDevice) {
		w.progress = d.Adopt(w.states)
	}
	return w.units(), err
}

func (w *descents) Compare(ctx context.Context, d *descent.Device) error {
	if err := d.Run(ctx, w.states, w.settings); err != nil {
		return err
	}
	if _, err := w.InGo(ctx); err != nil || d.Agrees(w.states, w.progress) {
		return err
	}
	w.done = true
	return device.Failure(d.Device, device.ErrMismatch)
}

// choice adds where the descents have run to where the evaluations have.
func (w *descents) choice(evaluations autobackend.Choice) autobackend.Choice {
	if w != nil && w.inGoInstead {
		evaluations.Reason += "; but Go has descended, since " + w.unfit.Error()
	}
	if w == nil || w.dispatcher == nil {
		return evaluations
	}
	return w.dispatcher.Choice("descents").Or(evaluations)
}

func (w *descents) close() error {
	if w == nil || w.dispatcher == nil {
		return nil
	}
	return w.dispatcher.Close()
}
