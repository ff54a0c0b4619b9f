package cl

import "sync/atomic"

// CallKind is a kind of call that a test can make fail.
type CallKind int

// The kinds of call.
const (
	Builds CallKind = iota
	Allocations
	Launches
	Writes
	Reads
	Waits
	// Events are the commands, whose failure only their event tells of.
	Events
)

// CallKinds lists every kind of call.
func CallKinds() []CallKind {
	return []CallKind{Builds, Allocations, Launches, Writes, Reads, Waits, Events}
}

func (k CallKind) String() string {
	return [...]string{"build", "allocation", "launch", "write", "read", "wait", "event"}[k]
}

// Fault is a failure that a test has planned.
type Fault struct {
	kind      CallKind
	status    Status // of a dropped call, success
	remaining atomic.Int64
}

var plannedFault atomic.Pointer[Fault]

// InjectFault makes the nth call of a kind from now fail, counting from 1 over the whole process. It
// replaces any earlier fault, so tests that use it cannot run in parallel with others that use a device.
func InjectFault(kind CallKind, nth int) *Fault {
	status := OutOfResources
	switch kind {
	case Builds:
		status = BuildFailure
	case Allocations:
		status = AllocationFailure
	}
	return InjectStatus(kind, nth, status)
}

// Drop is like [InjectFault], but the call does nothing and reports success. The kind is one of [Droppable].
func Drop(kind CallKind, nth int) *Fault { return InjectStatus(kind, nth, 0) }

// Droppable lists the kinds of call that a driver could lose without a word.
func Droppable() []CallKind { return []CallKind{Launches, Writes, Reads} }

// InjectStatus is [InjectFault] with the status that the call reports.
func InjectStatus(kind CallKind, nth int, status Status) *Fault {
	f := &Fault{kind: kind, status: status}
	f.remaining.Store(int64(nth))
	plannedFault.Store(f)
	return f
}

// Fired reports whether the call has been made.
func (f *Fault) Fired() bool { return f.remaining.Load() <= 0 }

// Clear withdraws the fault.
func (f *Fault) Clear() { plannedFault.CompareAndSwap(f, nil) }

// due counts a call, and returns the fault that is planned for it, if any.
func due(kind CallKind) *Fault {
	if f := plannedFault.Load(); f != nil && f.kind == kind && f.remaining.Add(-1) == 0 {
		return f
	}
	return nil
}

// of returns what the failing call reports.
func (f *Fault) of(call *function) error {
	return detailed(call.failure(f.status), "injected fault")
}
