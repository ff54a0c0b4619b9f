package cl

import (
	"cmp"
	"runtime"
	"sync"
	"unsafe"
)

// Program is compiled OpenCL C. Several goroutines may make kernels from it at once.
type Program struct {
	context *Context
	handle  uintptr
}

const programBuildLog = 0x1183

// compiler serialises builds, which write to the driver's cache on disk.
var compiler sync.Mutex

// Build compiles source. If that fails, the error holds the compiler's log.
func (c *Context) Build(source, options string) (*Program, error) {
	if fault := due(Builds); fault != nil {
		return nil, fault.of(&buildProgram)
	}
	compiler.Lock()
	defer compiler.Unlock()
	defer guardSignals()()

	text := cString(source)
	var pinner runtime.Pinner
	pinner.Pin(text)
	defer pinner.Unpin()
	handle, err := createProgramWithSource.create(c.handle, 1, uintptr(unsafe.Pointer(&text)), 0)
	if err != nil {
		return nil, err
	}
	census.programs.Add(1)
	p := &Program{context: c, handle: handle}
	err = buildProgram.call(handle, 1, uintptr(unsafe.Pointer(&c.device.id)), uintptr(unsafe.Pointer(cString(options))), 0, 0)
	if err != nil {
		defer p.Release()
		q := query{function: &getProgramBuildInfo, handles: []uintptr{handle, c.device.id}}
		return nil, detailed(err, "%s", cmp.Or(q.text(programBuildLog), "no build log"))
	}
	return p, nil
}

// Release frees the program once its kernels are released too.
func (p *Program) Release() {
	if p != nil {
		releaseProgram.release(&p.handle, &census.programs)
	}
}
