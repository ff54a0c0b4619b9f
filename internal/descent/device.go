package descent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Device descends on an OpenCL device, which chooses and applies the moves. The host writes the routes
// once, and reads them back each time it waits, so after a fault it still has the last that it read.
type Device struct {
	*device.Session
	model  *Model
	shape  Shape
	layout layout

	// In the CPU shape price and commit are one kernel, which prices SWAP* too.
	price, priceStars, commit *cl.Kernel
	exchanges                 *device.Buffer
	members                   []member
	// sent is what the descent in hand started from, incoming the target of a read, and checked the last
	// read that was sound, if there has been one.
	sent, incoming, checked []int32
	seen                    []bool
	visits                  []int32
	cells, lanes            int64
	// bounded, if set, stands in for the limits of a launch.
	bounded *limits
}

// member is what the host knows of a plan on the device. Its round is zero if that is nothing.
type member struct {
	memory
	round int32
}

// Some of the kernels' arguments.
const (
	exchangesArgument = 5 + iota
	_
	mostRoutesArgument
	stampArgument
	stepArgument
	groupsArgument
)

// ErrUnfit is the error of a device that cannot run the kernels.
var ErrUnfit = errors.New("whole descents cannot run on Rusticl's CPU device, whose loops end after 65,535 turns and which crashes on their kernels")

// Admit returns [ErrUnfit] for such a device.
func Admit(d cl.Device) error {
	if d.Kind == cl.CPU && d.Platform == "rusticl" {
		return ErrUnfit
	}
	return nil
}

// Open readies a device for a batch of so many members, and compiles the kernels.
func Open(ctx context.Context, m *Model, on cl.Device, shape Shape, members int) (*Device, error) {
	if err := Admit(on); err != nil {
		return nil, err
	}
	session, err := device.Open(on)
	if err != nil {
		return nil, err
	}
	for int(shape) > on.MaxGroupSize {
		shape /= 2
	}
	if shape < 8 {
		shape = CPUShape
	}
	d := &Device{
		Session: session, model: m, shape: shape, layout: layoutOf(m.problem),
		members: make([]member, members), seen: make([]bool, m.problem.Nodes),
	}
	if err := d.prepare(ctx); err != nil {
		_ = session.Close() // the first error is the one to tell
		return nil, err
	}
	return d, nil
}

func (d *Device) prepare(ctx context.Context) (err error) {
	const wayOut = "use the Go back end"
	p, l := d.model.problem, d.layout
	d.exchanges = d.Buffer("the routes", wayOut)
	plans, tableBytes := d.Buffer("the descents", wayOut+", or a smaller batch"), int64(p.Nodes+2)*int64(p.Nodes+1)*4<<oneIf(p.WideLegs)
	if p.Distance.Grid == nil || p.Distance.Tabulated() {
		if p.Nodes > exact.MostTableNodes {
			return fmt.Errorf("%w: with this metric a device needs a table of legs, for at most %d nodes; %s", device.ErrTooLarge, exact.MostTableNodes, wayOut)
		}
		err = d.Buffer("the distances", wayOut).Fits(tableBytes)
	}
	planBytes := int64(l.ids)*int64(bytesPerID(p, d.shape)) + int64(l.mostRoutes)*routeBytes + 4*int64(even(l.types))
	if err := cmp.Or(err, plans.Reserve(int64(len(d.members))*planBytes, 0), d.exchanges.Reserve(int64(len(d.members))*int64(4*l.ints()), 0)); err != nil {
		return err
	}
	var buffers []*cl.Buffer
	points, distances, times := kernels.PackLegs(p)
	for _, values := range [][]int32{kernels.PackModel(p), points, distances, times, packTables(d.model, d.shape)} {
		buffer := d.Buffer("the instance", wayOut)
		if len(values) > 0 {
			if err := device.Upload(buffer, values); err != nil {
				return err
			}
		}
		buffers = append(buffers, buffer.Memory)
	}
	source, options := Program(p, d.shape)
	names := map[**cl.Kernel]string{&d.price: "price", &d.priceStars: "price_stars", &d.commit: "commit"}
	if d.shape == CPUShape {
		names = map[**cl.Kernel]string{&d.price: "descend", &d.commit: "descend"}
	}
	for kernel, name := range names {
		if *kernel, err = d.Kernel(source, options, name); err != nil {
			return err
		}
		for i, buffer := range append(buffers, d.exchanges.Memory, plans.Memory) {
			(*kernel).SetBuffer(i, buffer)
		}
		(*kernel).SetInt32(mostRoutesArgument, int32(l.mostRoutes))
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	// Some drivers compile a kernel only when it is launched. These launches have the wrong stamp, and do nothing.
	if err := device.Upload(d.exchanges, make([]int32, len(d.members)*l.ints())); err != nil {
		return err
	}
	return d.Finish(d.enqueueStep(&launches{stamp: device.Stamp(), plans: 1, stars: true}, 1))
}

// LaneUse returns how many cells the GPU shape has looked at, and how many lanes that took.
func (d *Device) LaneUse() (cells, lanes int64) { return d.cells, d.lanes }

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

// share bounds a launch for so many plans, with at most so many customers in all and in a route, and
// says how many groups are to price each.
func (d *Device) share(plans, served, longest int) (_ limits, groups int) {
	rowCells := 1 + served
	if edges := d.model.edges; edges != nil {
		rowCells = 1 + len(edges.Into.Nodes)/d.layout.nodes + longest/2
	}
	units := max(d.Device.ComputeUnits, 1)
	if d.shape != CPUShape {
		// A launch takes a tenth of a second or so on a small GPU. A commit walks its routes in one lane.
		const mostCells, mostStops, groupsPerUnit, teamItems = 1 << 26, 1 << 17, 32, 8
		groups = min(served*teamItems/int(d.shape), units*groupsPerUnit/plans) + 1
		return limits{TasksPerStep: int32(max(mostCells/plans/rowCells, 64)), CommitsPerStep: int32(max(mostStops/(longest+1), 64))}, groups
	}
	// A launch takes a few hundredths of a second, so that a descent can be cancelled. Waking a second
	// core is worth it for about so many cells.
	const mostCells, mostStops, cellsAlone, groupsPerUnit = 1 << 22, 1 << 21, 8_000, 4
	bounds := limits{
		TasksPerStep: int32(max(mostCells/rowCells, 64)), CommitsPerStep: int32(max(mostStops/(longest+1), 64)),
		RowsAlone: int32(cellsAlone / rowCells), RowsPerStep: int32(mostCells / 4 / rowCells),
	}
	if served <= int(bounds.RowsAlone) || (plans >= units && served <= int(bounds.RowsPerStep)) {
		bounds.RowsAlone = math.MaxInt32
		return bounds, 0
	}
	return bounds, (units*groupsPerUnit + plans - 1) / plans
}

// launches is what the launches of one descent have in common, and counts its steps.
type launches struct {
	stamp, steps int32
	plans        int
	stars        bool
}

// enqueueStep prices with so many groups for each plan, if any, and commits.
func (d *Device) enqueueStep(l *launches, groups int) (err error) {
	launch := func(kernel *cl.Kernel, groupsEach, argument int) {
		if kernel != nil && err == nil {
			kernel.SetInt32(stampArgument, l.stamp)
			kernel.SetInt32(stepArgument, l.steps)
			kernel.SetInt32(groupsArgument, int32(argument))
			err = d.Queue.Launch(kernel, l.plans*groupsEach*int(d.shape), int(d.shape))
		}
	}
	if launch(d.price, groups, groups); l.stars {
		launch(d.priceStars, groups, groups)
	}
	launch(d.commit, 1, -groups)
	l.steps++
	return err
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
