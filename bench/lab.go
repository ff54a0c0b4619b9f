package bench

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// machine is what measurements run on.
type machine struct {
	Options
	// device is nil if there is only Go, and absent then says why.
	device *cl.Device
	absent error
}

func newMachine(options Options) (machine, error) {
	options, err := options.complete()
	if err != nil {
		return machine{}, err
	}
	m := machine{Options: options, absent: fmt.Errorf("%w: the device is go", tga.ErrNoOpenCL)}
	if m.Device == tga.Go {
		return m, nil
	}
	automatic := m.Device == "" || m.Device == tga.Auto
	devices, err := cl.Devices()
	if m.absent = err; err != nil && !automatic {
		return m, err
	}
	index := 0
	_, _ = fmt.Sscanf(string(m.Device), "opencl:%d", &index) // A device without a number is the first.
	if index < len(devices) {
		m.device, m.Device = &devices[index], tga.Device(fmt.Sprint("opencl:", index))
	} else if !automatic {
		return m, fmt.Errorf("%w: there is no device %s; the last is opencl:%d", tga.ErrNoOpenCL, m.Device, len(devices)-1)
	}
	return m, nil
}

func (m *machine) deviceName() string {
	if m.device == nil {
		return ""
	}
	return fmt.Sprintf("%s (%v, %s %s)", m.device.Name, m.device.Kind, m.device.Platform, m.device.DriverVersion)
}

// lab is one instance on a machine, with the evaluator's default operators and penalties. It drives the
// layer beneath package tga, where the baseline can stand in for a back end and launches can be counted.
type lab struct {
	machine
	Case
	problem  *exact.Problem
	standard tensor.Operators
	weights  exact.Weights

	measurements []Measurement
}

func newLab(m machine, c Case) (*lab, error) {
	ev, err := tga.New(c.Instance, tga.Options{Device: tga.Go, Shape: m.Shape})
	if err != nil {
		return nil, err
	}
	defer ev.Close() //nolint:errcheck // The Go back end holds nothing.
	if c.Instance.Customers() < 2 {
		return nil, fmt.Errorf("%w: with fewer than two customers there is no move to time", tga.ErrInvalidArgument)
	}
	if c.Solution != nil {
		if err := ev.Load(*c.Solution); err != nil {
			return nil, err
		}
	}
	problem, err := exact.New(c.Instance)
	if err != nil {
		return nil, err
	}
	p := ev.Penalties()
	weights := problem.Weights(exact.Penalties{p.Overload, p.Lateness, p.Overtime, p.Overrun, p.ExtraStops, p.Mismatch})
	return &lab{machine: m, Case: c, problem: problem, standard: tensor.Operators(ev.Standard()), weights: weights}, nil
}

func (l *lab) kind() vrpgen.Problem {
	switch {
	case l.problem.Pickups:
		return vrpgen.VRPSPDTW
	case l.problem.Windows:
		return vrpgen.VRPTW
	}
	return vrpgen.CVRP
}

// neighborhood is the moves to evaluate. Without edges it is node-based.
type neighborhood struct {
	operators tensor.Operators
	neighbors int
	edges     *tensor.Edges
}

// neighborhoods returns the standard set at each θ. The options' θ replaces all but zero, the full neighbourhood.
func (l *lab) neighborhoods(ctx context.Context, thetas ...int) ([]neighborhood, error) {
	var all []neighborhood
	for _, theta := range thetas {
		n := neighborhood{operators: l.standard}
		if theta > 0 {
			n.neighbors = cmp.Or(l.Neighbors, theta)
			lists, err := l.problem.Neighbors(ctx, n.neighbors, l.Threads)
			if err != nil {
				return nil, err
			}
			n.edges = tensor.NewEdges(lists)
		}
		all = append(all, n)
	}
	return slices.CompactFunc(all, func(a, b neighborhood) bool { return a.neighbors == b.neighbors }), nil
}

// paperTheta is the paper's θ for the problem.
func (l *lab) paperTheta() int {
	return map[vrpgen.Problem]int{vrpgen.CVRP: 20, vrpgen.VRPTW: 100, vrpgen.VRPSPDTW: 80}[l.kind()]
}

// record adds a figure about a runner to the lab's measurements, and returns it until the next.
func (l *lab) record(r *runner, quantity, unit string, samples ...float64) *Measurement {
	m := Measurement{
		Instance: l.Instance.Name, Problem: l.kind(), Customers: l.Instance.Customers(), Start: r.start,
		Neighbors: r.neighbors, Backend: r.name, Threads: r.threads, Solutions: len(r.states), Quantity: quantity, Unit: unit,
	}
	m.Low, m.Value, m.High = spreadOf(samples)
	l.measurements = append(l.measurements, m)
	return &l.measurements[len(l.measurements)-1]
}
