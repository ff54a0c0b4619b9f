package tga

import (
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/clbackend"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Backend says where an evaluator runs, and why.
type Backend struct {
	// Device is Go or "opencl:N".
	Device Device
	// Name is the OpenCL device's own name.
	Name   string
	Reason string
	// Fault is the device failure that Auto recovered from, if there was one.
	Fault error
}

// String returns the choice and its reason in one line.
func (b Backend) String() string {
	if b.Name == "" {
		return fmt.Sprintf("%s (%s)", b.Device, b.Reason)
	}
	return fmt.Sprintf("%s, %s (%s)", b.Device, b.Name, b.Reason)
}

func newPolicy(options Options) *autobackend.Policy {
	return &autobackend.Policy{
		Device: string(options.Device), Threads: options.Threads, Deadline: options.Deadline,
		GoMeanwhile: options.OpenInBackground && !options.Deadline.IsZero(),
	}
}

func (m *model) openBackend(members int) (tensor.Backend, error) {
	inGo := gobackend.New(m.options.Threads)
	if m.options.Device == Go {
		return inGo, nil
	}
	open := func(d cl.Device) (*clbackend.Backend, error) {
		if err := m.policy.Admit(m.problem); err != nil {
			return nil, err
		}
		return m.openDevice(d, members)
	}
	if _, named := m.options.Device.index(); named {
		devices, err := device.Candidates(m.policy.Device, m.policy.Threads)
		if err != nil {
			return nil, err
		}
		if !m.options.OpenInBackground {
			return open(devices[0])
		}
	}
	return autobackend.New(m.policy, inGo, open), nil
}

func (m *model) openDevice(d cl.Device, members int) (*clbackend.Backend, error) {
	shape := clbackend.ShapeFor(d)
	switch m.options.Shape {
	case CPUShape:
		shape = clbackend.CPUShapeFor(d)
	case GPUShape:
		shape = kernels.GPUShape()
	}
	return clbackend.New(m.problem, clbackend.Config{Device: d, Shape: shape, Members: members})
}

// choiceOf says where a back end has evaluated.
func choiceOf(backend tensor.Backend) autobackend.Choice {
	switch b := backend.(type) {
	case *clbackend.Backend:
		return autobackend.Choice{Device: &b.Device, Reason: autobackend.AsAsked}
	case *autobackend.Backend:
		return b.Choice("evaluations")
	}
	return autobackend.Choice{Reason: autobackend.AsAsked}
}

func describe(c autobackend.Choice) Backend {
	if c.Device == nil {
		return Backend{Device: Go, Reason: c.Reason, Fault: c.Fault}
	}
	return Backend{Device: numberedDevice(c.Device.Index), Name: c.Device.Name, Reason: c.Reason, Fault: c.Fault}
}
