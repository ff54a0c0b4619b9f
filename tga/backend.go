package tga

import (
	"errors"
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/autobackend"
	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/clbackend"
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

func (m *model) openBackend(members int) (tensor.Backend, error) {
	index, explicit := m.options.Device.index()
	inGo := gobackend.New(m.options.Threads)
	if m.options.Device == Go {
		return inGo, nil
	}
	if !explicit {
		open := func(device cl.Device) (*clbackend.Backend, error) {
			if m.problem.Distance.Grid == nil && !m.problem.Distance.Tabulated() {
				return nil, errors.New("with this metric a device would need a table of all legs")
			}
			return m.openDevice(device, members)
		}
		return &autobackend.Backend{Go: inGo, Threads: m.options.Threads, Open: open, Deadline: m.options.Deadline}, nil
	}
	devices, err := cl.Devices()
	if err != nil {
		return nil, err
	}
	if index >= len(devices) {
		return nil, fmt.Errorf("%w: there is no device %s; the last is %s", ErrNoOpenCL, m.options.Device, numberedDevice(len(devices)-1))
	}
	backend, err := m.openDevice(devices[index], members)
	if err != nil {
		return nil, err
	}
	return backend, nil
}

func (m *model) openDevice(device cl.Device, members int) (*clbackend.Backend, error) {
	shape := clbackend.ShapeFor(device)
	switch m.options.Shape {
	case CPUShape:
		shape = clbackend.CPUShapeFor(device)
	case GPUShape:
		shape = kernels.GPUShape()
	}
	return clbackend.New(m.problem, clbackend.Config{Device: device, Shape: shape, Members: members})
}

func (m *model) describe(backend tensor.Backend) Backend {
	const asked = "as asked"
	switch b := backend.(type) {
	case *clbackend.Backend:
		index, _ := m.options.Device.index()
		return Backend{Device: numberedDevice(index), Name: b.Device.Name, Reason: asked}
	case *autobackend.Backend:
		device, index, reason, fault := b.Choice()
		if device == nil {
			return Backend{Device: Go, Reason: reason, Fault: fault}
		}
		return Backend{Device: numberedDevice(index), Name: device.Device.Name, Reason: reason, Fault: fault}
	}
	return Backend{Device: Go, Reason: asked}
}
