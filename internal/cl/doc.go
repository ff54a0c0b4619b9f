// Package cl is a small OpenCL 1.2 binding. It opens the ICD loader at run time, so building it needs
// neither cgo nor headers, and a program that uses it starts on a machine without OpenCL.
//
// [Devices] lists the devices and [Device.Context] gives a device's one context. A [Context] builds
// programs and makes buffers and queues. Everything put on a [Queue] runs in order and without blocking;
// [Queue.Finish] is the only wait.
//
// A Context and a [Program] are safe for concurrent use. A Queue or a [Kernel] belongs to one goroutine
// at a time. Every Release may be called twice, or on nil.
//
// With the build tag noopencl, and on platforms that cannot load C libraries without cgo, Devices
// returns [ErrUnavailable].
package cl
