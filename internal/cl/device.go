package cl

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"unsafe"
)

// Kind is the kind of hardware behind a device.
type Kind int

// The kinds, in the order in which [Devices] lists them.
const (
	GPU Kind = iota
	Accelerator
	CPU
)

func (k Kind) String() string { return [...]string{"GPU", "accelerator", "CPU"}[k] }

// Device describes an OpenCL device. It is comparable, so it can key a map.
type Device struct {
	// Index is its place in [Devices].
	Index int

	Name, Vendor, Platform string

	Version, DriverVersion, LanguageVersion string

	Kind           Kind
	ComputeUnits   int
	MaxGroupSize   int // of a one-dimensional launch
	IntVectorWidth int // native, in 32-bit lanes

	LocalMemory, GlobalMemory, MaxAllocation int64 // bytes
	// Dedicated says that the global memory is the device's own, as on a discrete GPU.
	Dedicated bool

	id, platformID uintptr
}

const (
	platformName = 0x0902

	deviceTypeCPU = 1 << 1
	deviceTypeGPU = 1 << 2
	deviceTypeAll = 0xFFFFFFFF

	deviceType              = 0x1000
	deviceMaxComputeUnits   = 0x1002
	deviceMaxGroupSize      = 0x1004
	deviceMaxItemSizes      = 0x1005
	deviceMaxMemAllocSize   = 0x1010
	deviceGlobalMemSize     = 0x101F
	deviceLocalMemSize      = 0x1023
	deviceAvailable         = 0x1027
	deviceCompilerAvailable = 0x1028
	deviceName              = 0x102B
	deviceVendor            = 0x102C
	driverVersion           = 0x102D
	deviceVersion           = 0x102F
	deviceHostUnifiedMemory = 0x1035
	deviceNativeWidthInt    = 0x1038
	deviceOpenCLCVersion    = 0x103D
)

// Devices lists the devices that can compile programs, the likely fastest first: by kind, then by
// dedicated memory, then by compute units. The first call loads the drivers. The list is never empty
// without an error, and the error wraps [ErrUnavailable] and says what to install.
func Devices() ([]Device, error) {
	devices, err := discoverOnce()
	return slices.Clone(devices), err
}

var discoverOnce = sync.OnceValues(discover)

func discover() ([]Device, error) {
	defer guardSignals()()
	if err := loadAPI(); err != nil {
		return nil, err
	}
	platforms, err := listIDs(&getPlatformIDs, PlatformNotFound)
	if err != nil {
		return nil, fmt.Errorf("%w: %w: reinstall %s", ErrUnavailable, err, driverAdvice)
	}
	if len(platforms) == 0 {
		return nil, fmt.Errorf("%w: no platform: install %s", ErrUnavailable, driverAdvice)
	}
	var devices []Device
	var lastFailure error
	for _, platform := range platforms {
		// One broken driver must not hide the devices of the others.
		found, err := platformDevices(platform)
		devices, lastFailure = append(devices, found...), cmp.Or(err, lastFailure)
	}
	switch {
	case len(devices) > 0:
	case lastFailure != nil:
		return nil, fmt.Errorf("%w: no device (%w): reinstall %s", ErrUnavailable, lastFailure, driverAdvice)
	default:
		return nil, fmt.Errorf("%w: no device on any installed platform: install %s", ErrUnavailable, driverAdvice)
	}
	rank(devices)
	return devices, nil
}

func rank(devices []Device) {
	slices.SortStableFunc(devices, func(a, b Device) int {
		aMemory, aUnits := a.strength()
		bMemory, bUnits := b.strength()
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(bMemory, aMemory), cmp.Compare(bUnits, aUnits),
			cmp.Compare(a.Platform, b.Platform))
	})
	for i := range devices {
		devices[i].Index = i
	}
}

// strength returns what ranks a device within its kind. CPU drivers share one processor, whatever they claim.
func (d Device) strength() (dedicatedMemory int64, computeUnits int) {
	switch {
	case d.Kind == CPU:
		return 0, 0
	case d.Dedicated:
		return d.GlobalMemory, d.ComputeUnits
	}
	return 0, d.ComputeUnits
}

// listIDs calls clGetPlatformIDs or clGetDeviceIDs, which report an empty list with the status none.
func listIDs(f *function, none Status, subject ...uintptr) ([]uintptr, error) {
	list := new(struct {
		ids   [256]uintptr
		count uint32
	})
	var pinner runtime.Pinner
	pinner.Pin(list)
	defer pinner.Unpin()
	args := append(slices.Clip(subject), uintptr(len(list.ids)), uintptr(unsafe.Pointer(&list.ids)), uintptr(unsafe.Pointer(&list.count)))
	status := Status(callC(f.address, args))
	if status == none {
		return nil, nil
	}
	return list.ids[:min(list.count, uint32(len(list.ids)))], f.failure(status)
}

func platformDevices(platform uintptr) ([]Device, error) {
	about := query{function: &getPlatformInfo, handles: []uintptr{platform}}
	name := about.text(platformName)
	ids, err := listIDs(&getDeviceIDs, DeviceNotFound, platform, deviceTypeAll)
	if err = cmp.Or(about.err, err); err != nil {
		return nil, err
	}
	var devices []Device
	for _, id := range ids {
		q := query{function: &getDeviceInfo, handles: []uintptr{id}}
		device := describe(&q)
		device.Platform, device.id, device.platformID = name, id, platform
		if q.number(deviceAvailable) != 0 && q.number(deviceCompilerAvailable) != 0 {
			devices = append(devices, device)
		}
		err = cmp.Or(q.err, err)
	}
	return devices, err
}

func describe(q *query) Device {
	kind := Accelerator
	// Simulators claim every type at once; they run on the CPU.
	if bits := q.number(deviceType); bits&deviceTypeCPU != 0 {
		kind = CPU
	} else if bits&deviceTypeGPU != 0 {
		kind = GPU
	}
	// OpenCL 2.0 deprecates the question, so a driver may refuse it.
	optional := query{function: q.function, handles: q.handles}
	unified := optional.number(deviceHostUnifiedMemory) != 0
	return Device{
		Dedicated:       kind != CPU && !unified && optional.err == nil,
		Name:            q.text(deviceName),
		Vendor:          q.text(deviceVendor),
		Version:         q.text(deviceVersion),
		DriverVersion:   q.text(driverVersion),
		LanguageVersion: q.text(deviceOpenCLCVersion),
		Kind:            kind,
		ComputeUnits:    int(q.number(deviceMaxComputeUnits)),
		MaxGroupSize:    int(min(q.number(deviceMaxGroupSize), q.number(deviceMaxItemSizes), math.MaxInt32)),
		IntVectorWidth:  int(q.number(deviceNativeWidthInt)),
		LocalMemory:     q.number(deviceLocalMemSize),
		GlobalMemory:    q.number(deviceGlobalMemSize),
		MaxAllocation:   q.number(deviceMaxMemAllocSize),
	}
}
