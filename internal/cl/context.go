package cl

import (
	"errors"
	"sync"
	"unsafe"
)

// Context is a device's one context. It lasts as long as the process and is safe for concurrent use.
type Context struct {
	device Device
	handle uintptr
	// sharedQueue, if set, is the driver's queue behind every Queue.
	sharedQueue uintptr
}

var contexts = struct {
	sync.Mutex
	byDevice map[uintptr]*Context
}{byDevice: map[uintptr]*Context{}}

const contextPlatform = 0x1084

// Context returns the device's context, making it on first use.
func (d Device) Context() (*Context, error) {
	if d.id == 0 {
		return nil, errors.New("cl: the device does not come from Devices")
	}
	contexts.Lock()
	defer contexts.Unlock()
	if c := contexts.byDevice[d.id]; c != nil {
		return c, nil
	}
	defer guardSignals()()
	properties := [...]uintptr{contextPlatform, d.platformID, 0}
	handle, err := createContext.create(uintptr(unsafe.Pointer(&properties)), 1, uintptr(unsafe.Pointer(&d.id)), 0, 0)
	if err != nil {
		return nil, err
	}
	c := &Context{device: d, handle: handle}
	if d.needsSharedQueue() {
		if c.sharedQueue, err = c.commandQueue(); err != nil {
			_ = releaseContext.call(handle) // The first error is the one to report.
			return nil, err
		}
	}
	contexts.byDevice[d.id] = c
	return c, nil
}

// Device returns the context's device.
func (c *Context) Device() Device { return c.device }

// needsSharedQueue reports whether launches must not overlap. PoCL 3 miscounts the users of a compiled
// kernel, and aborts the process, when one queue launches it on a larger grid while another is running
// it. Little is lost by taking turns, since each launch spreads over all the cores.
func (d Device) needsSharedQueue() bool {
	return d.Kind == CPU && d.Platform == "Portable Computing Language"
}

// commandQueue returns a queue handle for the caller to release.
func (c *Context) commandQueue() (uintptr, error) {
	if c.sharedQueue != 0 {
		return c.sharedQueue, retainCommandQueue.call(c.sharedQueue)
	}
	defer guardSignals()()
	return createCommandQueue.create(c.handle, c.device.id, 0)
}
