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
	contexts.byDevice[d.id] = c
	return c, nil
}

// Device returns the context's device.
func (c *Context) Device() Device { return c.device }
