package tga

import (
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
)

// Device names where moves are evaluated: one of the constants, or "opencl:N"
// for the Nth of [Devices], counted from zero. Every device gives the same results.
type Device string

// The devices that need no number.
const (
	// Auto starts in Go. Once the work is large enough to pay for it, it opens the
	// first working OpenCL device in the background, compares its first results with
	// Go's, and from then on uses the faster of the two. If there is no device, or it
	// fails or differs, Go carries on.
	Auto Device = "auto"
	// Go is the pure-Go back end.
	Go Device = "go"
	// OpenCL is the first of Devices. It never falls back to Go.
	OpenCL Device = "opencl"
)

// Validate reports whether d is well formed, without looking for the device.
func (d Device) Validate() error {
	if _, ok := d.index(); !ok && d != "" && d != Auto && d != Go {
		return fmt.Errorf("%w: device %q is not auto, go, opencl or opencl:N", ErrInvalidArgument, string(d))
	}
	return nil
}

// index returns the place in Devices of an OpenCL device.
func (d Device) index() (int, bool) { return device.Index(string(d)) }

func numberedDevice(index int) Device { return Device(device.Name(index)) }

// DeviceInfo describes an OpenCL device.
type DeviceInfo struct {
	// Device selects it in Options.
	Device Device
	// Kind is "GPU", "CPU" or "accelerator".
	Kind                   string
	Name, Platform, Driver string
	ComputeUnits           int
	// Memory is its global memory in bytes.
	Memory int64
}

// Devices lists the OpenCL devices: GPUs first, and among them those with the most memory of
// their own, then with the most compute units. If there is none, the error wraps
// [ErrNoOpenCL] and says what to install.
func Devices() ([]DeviceInfo, error) {
	devices, err := cl.Devices()
	if err != nil {
		return nil, err
	}
	infos := make([]DeviceInfo, len(devices))
	for i, d := range devices {
		infos[i] = DeviceInfo{
			Device: numberedDevice(i), Kind: d.Kind.String(), Name: d.Name, Platform: d.Platform,
			Driver: d.DriverVersion, ComputeUnits: d.ComputeUnits, Memory: d.GlobalMemory,
		}
	}
	return infos, nil
}
