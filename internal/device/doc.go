// Package device holds what every family of kernels needs above the OpenCL binding.
//
// [Start] resolves a device's name and opens it in the background, so that the caller can work in Go
// while the kernels compile. A [Session] is one user's queue, kernels and growing buffers on a device;
// its errors wrap [ErrDevice] or [ErrTooLarge]. Compiled programs are shared by the whole process.
//
// A driver may lose a command and report success. [Upload] therefore reads back what it writes, and
// kernels copy a [Stamp] from their input to their output, for the host to check.
package device
