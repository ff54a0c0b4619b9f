package cl

import "sync/atomic"

var census struct {
	programs, kernels, queues, buffers, allocations atomic.Int64
}

// Objects counts OpenCL objects by type.
type Objects struct {
	Programs, Kernels, Queues, Buffers int64
}

// Live counts the objects of the whole process that are not yet released.
func Live() Objects {
	return Objects{census.programs.Load(), census.kernels.Load(), census.queues.Load(), census.buffers.Load()}
}

// BuffersAllocated counts the buffers that the process has ever allocated.
func BuffersAllocated() int64 { return census.allocations.Load() }
