package descent

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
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
