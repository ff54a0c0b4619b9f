package descent

import (
	"cmp"
	"context"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Run descends from the states, but leaves them as they are. Adopt then takes over what it reached, even
// after an error.
func (d *Device) Run(ctx context.Context, states []*tensor.State, descent tensor.Descent) error {
	d.checked = d.checked[:0]
	if err := ctx.Err(); err != nil {
		return err
	}
	l := &launches{stamp: device.Stamp(), plans: len(states), stars: descent.Operators.Has(tensor.SwapStarOperator)}
	groups := d.pack(states, descent, l.stamp)
	if err := d.appendSurcharges(len(states)); err != nil {
		return err
	}
	// The first step loads the plans, and prices only what their own items do.
	err := cmp.Or(cl.Write(d.Queue, d.exchanges.Memory, 0, d.sent), d.enqueueStep(l, 0))
	steps := roundsPerWait
	if !descent.ManyMoves {
		// Lifting the cutoff takes a pass that is no round, and each pass has a step of its own for SWAP*.
		steps = (steps + steps/roundsPerCutoff + 1) << oneIf(l.stars)
	}
	for first := true; ; first = false {
		for i := 0; groups > 0 && i < steps && err == nil; i++ {
			err = d.enqueueStep(l, groups)
		}
		if groups == 0 && !first {
			err = d.enqueueStep(l, 0)
		}
		if done, err := d.wait(err, states, l); done || err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// pack fills sent, and returns how many groups are to price each plan, which is none if its own does.
func (d *Device) pack(states []*tensor.State, descent tensor.Descent, stamp int32) (groups int) {
	d.sent = extend(d.sent[:0], len(states)*d.layout.ints())
	served, longest := 0, 0
	for slot, s := range states {
		e, m := d.layout.exchange(d.sent, slot), &d.members[s.Member]
		if m.round == 0 || m.round > lastRound {
			*m = member{}
		}
		news := m.recall(s, descent.Operators)
		longest = max(longest, e.pack(d.model, s, &news))
		e.Stamp, e.Cold, e.Round, m.round = stamp, int32(oneIf(m.round == 0)), m.round+1, 0
		e.ask(descent)
		served = max(served, int(e.Served))
	}
	bounds, groups := d.share(len(states), served, longest)
	for slot := range states {
		d.layout.exchange(d.sent, slot).limits = *cmp.Or(d.bounded, &bounds)
	}
	return groups
}

// appendSurcharges sends their table, if there is one, after so many plans. The plans' stamps then vouch for it.
func (d *Device) appendSurcharges(plans int) error {
	surcharges := d.model.problem.Surcharges
	if surcharges == nil {
		return nil
	}
	for slot := range plans {
		d.layout.exchange(d.sent, slot).Surcharges = int64(len(d.sent) / 2)
	}
	table := kernels.Packer{Features: d.model.problem.Features, Ints: d.sent}
	table.Words(surcharges.Table...)
	d.sent = table.Ints
	if err := d.exchanges.Reserve(4*int64(len(d.sent)), 8*int64(len(surcharges.Table))); err != nil {
		return err
	}
	for _, kernel := range []*cl.Kernel{d.price, d.priceStars, d.commit} {
		if kernel != nil {
			kernel.SetBuffer(exchangesArgument, d.exchanges.Memory)
		}
	}
	return nil
}

// wait reads the plans, keeps them if they are sound, and reports whether all are done.
func (d *Device) wait(enqueueing error, states []*tensor.State, l *launches) (done bool, err error) {
	d.incoming = extend(d.incoming[:0], len(states)*d.layout.ints())
	for slot := range states {
		d.layout.exchange(d.incoming, slot).Stamp = 0
	}
	if enqueueing == nil {
		enqueueing = cl.Read(d.Queue, d.exchanges.Memory, 0, d.incoming)
	}
	if err := d.Finish(enqueueing); err != nil {
		return false, err
	}
	done = true
	for slot, s := range states {
		e := d.layout.exchange(d.incoming, slot)
		if e.Stamp != l.stamp || e.Step != l.steps {
			return false, d.Wrap(device.ErrLost)
		}
		if !e.sound(d.model, s, d.seen) {
			clear(d.seen)
			return false, d.Wrap(device.ErrMismatch)
		}
		done = done && (e.Phase == converged || e.Phase == stopped)
	}
	d.checked, d.incoming = d.incoming, d.checked
	return done, nil
}

// Adopt gives the states of the last Run the routes that it reached, and returns their progress.
func (d *Device) Adopt(states []*tensor.State) []tensor.Progress {
	progress := make([]tensor.Progress, len(states))
	for slot := 0; slot < len(states) && len(d.checked) > 0; slot++ {
		s, e := states[slot], d.layout.exchange(d.checked, slot)
		s.Adopt(int(e.Routes), func(r int) (int32, []int32) {
			d.visits = e.route(d.model, r, d.visits[:0])
			return e.types[r], d.visits
		}, e.spares)
		progress[slot], d.cells, d.lanes = e.progress(), d.cells+int64(e.Cells), d.lanes+int64(e.Lanes)
		// The device has gone no further than a plan that is done.
		if m := &d.members[s.Member]; e.Phase == converged || e.Phase == stopped {
			m.round = e.Round
			m.remember(s)
		}
	}
	return progress
}

// Descend is [Go.Descend].
func (d *Device) Descend(ctx context.Context, states []*tensor.State, descent tensor.Descent) ([]tensor.Progress, error) {
	err := d.Run(ctx, states, descent)
	return d.Adopt(states), err
}

// Agrees reports whether the last Run, which had no error, reached what another descent has made of its states.
func (d *Device) Agrees(states []*tensor.State, progress []tensor.Progress) bool {
	for slot, s := range states {
		e := d.layout.exchange(d.checked, slot)
		if e.progress() != progress[slot] || int(e.Routes) != len(s.Routes) {
			return false
		}
		for r := range s.Routes {
			if d.visits = e.route(d.model, r, d.visits[:0]); e.types[r] != s.Routes[r].Type || !slices.Equal(d.visits, s.Routes[r].Visits) {
				return false
			}
		}
	}
	return true
}
