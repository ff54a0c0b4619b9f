package tga

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

// Device names where moves are evaluated: one of the constants, or "opencl:N"
// for the Nth of [Devices], counted from zero. Every device gives the same results.
type Device string

// The devices that need no number.
const (
	// Auto starts in Go, opens the first working OpenCL device once the work is
	// large enough to pay for it, and gives each step to the faster of the two. If
	// there is no device, or it fails, Go carries on.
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
func (d Device) index() (int, bool) {
	number, numbered := strings.CutPrefix(string(d), "opencl:")
	index, err := strconv.ParseUint(number, 10, 16)
	return int(index), d == OpenCL || (numbered && err == nil)
}

func numberedDevice(index int) Device { return Device("opencl:" + strconv.Itoa(index)) }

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

// Devices lists the OpenCL devices, GPUs first. If there is none, the error
// wraps [ErrNoOpenCL] and says what to install.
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
