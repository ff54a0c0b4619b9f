package cl

import (
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"unsafe"
)

// function is an entry point of a C library.
type function struct {
	name    string
	address uintptr
}

// The entry points, set once by loadAPI.
var (
	getPlatformIDs, getPlatformInfo, getDeviceIDs, getDeviceInfo                     function
	createContext, releaseContext                                                    function
	createProgramWithSource, buildProgram, getProgramBuildInfo, releaseProgram       function
	createKernel, getKernelInfo, getKernelWorkGroupInfo, setKernelArg, releaseKernel function
	createBuffer, releaseMemObject                                                   function
	createCommandQueue, retainCommandQueue, releaseCommandQueue, flush, finish       function
	enqueueNDRangeKernel, enqueueWriteBuffer, enqueueReadBuffer                      function
	getEventInfo, waitForEvents, releaseEvent                                        function
)

func loadAPI() error {
	library, err := openLoader()
	if err != nil {
		return err
	}
	for name, f := range map[string]*function{
		"clGetPlatformIDs":          &getPlatformIDs,
		"clGetPlatformInfo":         &getPlatformInfo,
		"clGetDeviceIDs":            &getDeviceIDs,
		"clGetDeviceInfo":           &getDeviceInfo,
		"clCreateContext":           &createContext,
		"clReleaseContext":          &releaseContext,
		"clCreateProgramWithSource": &createProgramWithSource,
		"clBuildProgram":            &buildProgram,
		"clGetProgramBuildInfo":     &getProgramBuildInfo,
		"clReleaseProgram":          &releaseProgram,
		"clCreateKernel":            &createKernel,
		"clGetKernelInfo":           &getKernelInfo,
		"clGetKernelWorkGroupInfo":  &getKernelWorkGroupInfo,
		"clSetKernelArg":            &setKernelArg,
		"clReleaseKernel":           &releaseKernel,
		"clCreateBuffer":            &createBuffer,
		"clReleaseMemObject":        &releaseMemObject,
		"clCreateCommandQueue":      &createCommandQueue,
		"clRetainCommandQueue":      &retainCommandQueue,
		"clReleaseCommandQueue":     &releaseCommandQueue,
		"clEnqueueNDRangeKernel":    &enqueueNDRangeKernel,
		"clEnqueueWriteBuffer":      &enqueueWriteBuffer,
		"clEnqueueReadBuffer":       &enqueueReadBuffer,
		"clGetEventInfo":            &getEventInfo,
		"clWaitForEvents":           &waitForEvents,
		"clReleaseEvent":            &releaseEvent,
		"clFlush":                   &flush,
		"clFinish":                  &finish,
	} {
		address, err := findSymbol(library, name)
		if err != nil {
			return fmt.Errorf("%w: the library lacks %s: install a loader for OpenCL 1.2 or later", ErrUnavailable, name)
		}
		*f = function{name, address}
	}
	return nil
}

// call calls a function that returns a status. Pointers converted in the argument list stay valid
// throughout, at the price of moving them, and the list, to the heap.
//
//go:uintptrescapes
func (f *function) call(args ...uintptr) error {
	return f.callWith(args)
}

// callWith is call for the hot path: args, and all that it points to, must be on the heap already.
func (f *function) callWith(args []uintptr) error {
	return f.failure(Status(callC(f.address, args)))
}

// create calls a function that returns a handle and stores its status through a last argument.
//
//go:uintptrescapes
func (f *function) create(args ...uintptr) (uintptr, error) {
	var status Status
	var pinner runtime.Pinner
	pinner.Pin(&status)
	defer pinner.Unpin()
	handle := callC(f.address, append(args, uintptr(unsafe.Pointer(&status))))
	return handle, f.failure(status)
}

// release drops a handle, once, and takes it off its count.
func (f *function) release(handle *uintptr, live *atomic.Int64) {
	if *handle == 0 {
		return
	}
	_ = f.call(*handle) // A driver that refuses leaves the caller nothing to do.
	*handle = 0
	live.Add(-1)
}

func (f *function) failure(status Status) error {
	if status == 0 {
		return nil
	}
	return &Error{Call: f.name, Status: status}
}

// queryInto asks a clGet…Info function for size bytes. The subject is its handles and the parameter's name.
func (f *function) queryInto(value unsafe.Pointer, size uintptr, subject []uintptr) (needed uintptr, err error) {
	var pinner runtime.Pinner
	pinner.Pin(&needed)
	pinner.Pin(value)
	defer pinner.Unpin()
	err = f.callWith(append(slices.Clip(subject), size, uintptr(value), uintptr(unsafe.Pointer(&needed))))
	return needed, err
}

// query reads a run of properties and keeps the first error.
type query struct {
	function *function
	handles  []uintptr
	err      error
}

func (q *query) bytes(parameter uintptr) []byte {
	if q.err != nil {
		return nil
	}
	subject := append(slices.Clip(q.handles), parameter)
	var size uintptr
	if size, q.err = q.function.queryInto(nil, 0, subject); q.err != nil || size == 0 {
		return nil
	}
	value := make([]byte, size)
	_, q.err = q.function.queryInto(unsafe.Pointer(&value[0]), size, subject)
	return value
}

func (q *query) text(parameter uintptr) string {
	return strings.Trim(string(q.bytes(parameter)), "\x00 \r\n")
}

// number reads an unsigned property of any width, or the first of an array of 64-bit ones.
// Every supported platform is little-endian.
func (q *query) number(parameter uintptr) int64 {
	var word [8]byte
	copy(word[:], q.bytes(parameter))
	return int64(min(binary.LittleEndian.Uint64(word[:]), math.MaxInt64))
}

func cString(s string) *byte {
	return &append([]byte(s), 0)[0]
}
