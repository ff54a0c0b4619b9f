package bench

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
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
	// devices has all that the options admit, of which device is the first.
	devices []cl.Device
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
	if _, named := device.Index(string(m.Device)); named {
		if m.devices, err = device.Candidates(string(m.Device), m.Threads); err != nil {
			return m, err
		}
	} else if m.devices, m.absent = cl.Devices(); len(m.devices) == 0 {
		return m, nil
	}
	m.device, m.Device = &m.devices[0], tga.Device(device.Name(m.devices[0].Index))
	return m, nil
}

func describeDevice(d cl.Device) string {
	return fmt.Sprintf("%s (%v, %s %s)", d.Name, d.Kind, d.Platform, d.DriverVersion)
}

// deviceNames describes the devices, and numbers them if there are several.
func (m *machine) deviceNames() string {
	if len(m.devices) == 1 {
		return describeDevice(m.devices[0])
	}
	var names []string
	for _, d := range m.devices {
		names = append(names, device.Name(d.Index)+" "+describeDevice(d))
	}
	return strings.Join(names, "; ")
}

// labels names Go and then each device, as a [tga.Device].
func (m *machine) labels() []Measurement {
	labels := []Measurement{{Backend: goName, Threads: m.Threads, Solutions: 1}}
	for _, d := range m.devices {
		labels = append(labels, Measurement{Backend: device.Name(d.Index), Threads: d.ComputeUnits, Solutions: 1})
	}
	return labels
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
	weights := problem.Weights(exact.Penalties(ev.Penalties().Weights()))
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
	label := Measurement{Start: r.start, Neighbors: r.neighbors, Backend: r.name, Threads: r.threads, Solutions: len(r.states)}
	return l.recordAs(label, quantity, unit, samples...)
}

// recordAs is record for a measurement that has its conditions.
func (l *lab) recordAs(m Measurement, quantity, unit string, samples ...float64) *Measurement {
	m.Instance, m.Problem, m.Customers = l.Instance.Name, l.kind(), l.Instance.Customers()
	m.Quantity, m.Unit = quantity, unit
	m.Low, m.Value, m.High = spreadOf(samples)
	l.measurements = append(l.measurements, m)
	return &l.measurements[len(l.measurements)-1]
}
