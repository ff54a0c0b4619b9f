package cl

import "sync/atomic"

var census struct {
	programs, kernels, queues, buffers, events, allocations, bytes atomic.Int64

	launches, items, waits, moved atomic.Int64
}

// Objects counts OpenCL objects by type.
type Objects struct {
	Programs, Kernels, Queues, Buffers, Events int64
}

// Live counts the objects of the whole process that are not yet released.
func Live() Objects {
	return Objects{census.programs.Load(), census.kernels.Load(), census.queues.Load(), census.buffers.Load(), census.events.Load()}
}

// BuffersAllocated counts the buffers that the process has ever allocated.
func BuffersAllocated() int64 { return census.allocations.Load() }

// BytesHeld returns the total size of the process's buffers that are not yet released.
func BytesHeld() int64 { return census.bytes.Load() }

// Traffic is what decides the time that work takes on a GPU.
type Traffic struct {
	Launches, WorkItems, Waits, Bytes int64
}

// TrafficSoFar counts the commands of all the process's queues.
func TrafficSoFar() Traffic {
	return Traffic{census.launches.Load(), census.items.Load(), census.waits.Load(), census.moved.Load()}
}
