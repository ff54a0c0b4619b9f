package cl

import (
	"cmp"
	"math/bits"
	"unsafe"
)

// Kernel is a kernel function with its arguments. It belongs to one goroutine at a time.
//
// Setting an argument to the value it has costs no call to the driver. A setter that fails leaves its
// error to every later [Queue.Launch] of the kernel, so a run of setters needs no checks.
type Kernel struct {
	name         string
	handle       uintptr
	maxGroupSize int
	arguments    []argument
	err          error
	launched     map[launchShape]struct{}

	// Heap memory for the driver to read, so that a call allocates none.
	value uint64
	call  [4]uintptr
}

// argument is the value that the driver holds for one parameter.
type argument struct {
	bits uint64
	size uintptr
	// buffer tells a new buffer from a released one whose handle it was given.
	buffer *Buffer
}

const (
	kernelNumArgs       = 0x1191
	kernelWorkGroupSize = 0x11B0
)

// Kernel makes a new instance of the named kernel function.
func (p *Program) Kernel(name string) (*Kernel, error) {
	if p.handle == 0 {
		return nil, createKernel.failure(InvalidProgram)
	}
	compiler.Lock()
	defer compiler.Unlock()
	defer guardSignals()()
	handle, err := createKernel.create(p.handle, uintptr(unsafe.Pointer(cString(name))))
	if err != nil {
		return nil, detailed(err, "kernel %s", name)
	}
	census.kernels.Add(1)
	about := query{function: &getKernelInfo, handles: []uintptr{handle}}
	limits := query{function: &getKernelWorkGroupInfo, handles: []uintptr{handle, p.context.device.id}}
	k := &Kernel{
		name:         name,
		handle:       handle,
		maxGroupSize: int(min(limits.number(kernelWorkGroupSize), int64(p.context.device.MaxGroupSize))),
		arguments:    make([]argument, about.number(kernelNumArgs)),
		launched:     map[launchShape]struct{}{},
	}
	if err := cmp.Or(about.err, limits.err); err != nil {
		k.Release()
		return nil, detailed(err, "kernel %s", name)
	}
	return k, nil
}

// GroupSize returns the largest power of two, up to most, that can be this kernel's local size.
func (k *Kernel) GroupSize(most int) int {
	return 1 << (bits.Len(uint(max(min(most, k.maxGroupSize), 1))) - 1)
}

// SetBuffer sets a global or constant pointer. A nil buffer gives a null pointer.
func (k *Kernel) SetBuffer(index int, b *Buffer) {
	a := argument{size: unsafe.Sizeof(uintptr(0)), buffer: b}
	if b != nil {
		if b.handle == 0 {
			k.fail(index, setKernelArg.failure(InvalidBuffer))
			return
		}
		a.bits = uint64(b.handle)
	}
	k.set(index, a)
}

// SetInt32 sets an int.
func (k *Kernel) SetInt32(index int, v int32) { k.SetUint32(index, uint32(v)) }

// SetUint32 sets a uint.
func (k *Kernel) SetUint32(index int, v uint32) { k.set(index, argument{bits: uint64(v), size: 4}) }

// SetInt64 sets a long.
func (k *Kernel) SetInt64(index int, v int64) { k.set(index, argument{bits: uint64(v), size: 8}) }

func (k *Kernel) set(index int, a argument) {
	switch {
	case k.handle == 0:
		k.fail(index, setKernelArg.failure(InvalidKernel))
	case index < 0 || index >= len(k.arguments):
		k.fail(index, setKernelArg.failure(InvalidArgIndex))
	case k.arguments[index] != a:
		k.arguments[index], k.value = a, a.bits
		k.call = [...]uintptr{k.handle, uintptr(index), a.size, uintptr(unsafe.Pointer(&k.value))}
		if err := setKernelArg.callWith(k.call[:]); err != nil {
			k.fail(index, err)
		}
	}
}

func (k *Kernel) fail(index int, err error) {
	if k.err == nil {
		k.err = detailed(err, "argument %d of kernel %s", index, k.name)
	}
}

// ready reports why the kernel cannot be launched. Drivers crash on a released buffer.
func (k *Kernel) ready() error {
	if k.handle == 0 {
		return enqueueNDRangeKernel.failure(InvalidKernel)
	}
	for i := range k.arguments {
		if b := k.arguments[i].buffer; b != nil && b.handle == 0 {
			return detailed(enqueueNDRangeKernel.failure(InvalidBuffer), "argument %d of kernel %s was released", i, k.name)
		}
	}
	return k.err
}

// Release frees the kernel.
func (k *Kernel) Release() {
	if k != nil {
		releaseKernel.release(&k.handle, &census.kernels)
	}
}
