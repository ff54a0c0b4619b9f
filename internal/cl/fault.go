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
)

// CallKinds lists every kind of call.
func CallKinds() []CallKind { return []CallKind{Builds, Allocations, Launches, Writes, Reads, Waits} }

func (k CallKind) String() string {
	return [...]string{"build", "allocation", "launch", "write", "read", "wait"}[k]
}

// Fault is a failure that a test has planned.
type Fault struct {
	kind      CallKind
	remaining atomic.Int64
}

var plannedFault atomic.Pointer[Fault]

// InjectFault makes the nth call of a kind from now fail, counting from 1 over the whole process. It
// replaces any earlier fault, so tests that use it cannot run in parallel with others that use a device.
func InjectFault(kind CallKind, nth int) *Fault {
	f := &Fault{kind: kind}
	f.remaining.Store(int64(nth))
	plannedFault.Store(f)
	return f
}

// Fired reports whether the call has been made and has failed.
func (f *Fault) Fired() bool { return f.remaining.Load() <= 0 }

// Clear withdraws the fault.
func (f *Fault) Clear() { plannedFault.CompareAndSwap(f, nil) }

func injected(kind CallKind) bool {
	f := plannedFault.Load()
	return f != nil && f.kind == kind && f.remaining.Add(-1) == 0
}

func injectedError(f *function, status Status) error {
	return detailed(f.failure(status), "injected fault")
}
