package device

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

// Index returns the place in [cl.Devices] that "opencl" or "opencl:N" names, and whether name is one of them.
func Index(name string) (index int, named bool) {
	number, numbered := strings.CutPrefix(name, "opencl:")
	parsed, err := strconv.ParseUint(number, 10, 16)
	return int(parsed), name == "opencl" || (numbered && err == nil)
}

// Name returns the name of a place in [cl.Devices].
func Name(index int) string { return "opencl:" + strconv.Itoa(index) }

// Candidates returns the devices to try, best first: the one that is named, or for any other name all
// that keep to so many threads. The first call loads the drivers. Without an error there is at least one.
func Candidates(name string, threads int) ([]cl.Device, error) {
	devices, err := cl.Devices()
	if err != nil {
		return nil, err
	}
	return candidatesAmong(devices, name, threads)
}

func candidatesAmong(devices []cl.Device, name string, threads int) (candidates []cl.Device, err error) {
	if index, named := Index(name); named {
		if index >= len(devices) {
			return nil, fmt.Errorf("%w: there is no device %s; the last is %s", cl.ErrUnavailable, name, Name(len(devices)-1))
		}
		return devices[index : index+1], nil
	}
	for _, d := range devices {
		if d.Kind != cl.CPU || d.ComputeUnits <= threads {
			candidates = append(candidates, d)
		} else if err == nil {
			err = fmt.Errorf("%s would use %d cores, and %d are allowed", d.Name, d.ComputeUnits, threads)
		}
	}
	if len(candidates) > 0 {
		return candidates, nil
	}
	return nil, err
}
