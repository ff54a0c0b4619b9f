package cl

import (
	"runtime"
	"sync"
	"time"
	"unsafe"
)

// Drivers built on LLVM take over SIGINT, SIGSEGV, SIGUSR1 and a dozen other signals when they first
// compile, and PoCL takes SIGFPE when it starts. Their handlers swallow signals meant for os/signal and
// upset Go's recoverable panics. No option turns that off, so the binding notes the handlers before any
// call that may load or compile, and puts them back: every millisecond while the call lasts, because the
// rest of the program runs on meanwhile, and once more at its end.

const (
	lastSignal        = 31
	segmentationFault = 11 // SIGSEGV, which Go always handles
	watchInterval     = time.Millisecond
)

// sigaction is room for a C struct sigaction or stack_t, which are only ever saved and restored.
// The handler comes first in a sigaction on every supported platform.
type sigaction struct {
	handler uintptr
	_       [31]uintptr
}

type handlerGuard struct {
	mu       sync.Mutex
	watchers int
	timer    *time.Timer
	saved    [lastSignal + 1]sigaction
	current  sigaction
	call     [3]uintptr
}

var (
	handlers        handlerGuard
	signalFunctions = sync.OnceValues(findSignalFunctions)
)

// guardSignals keeps the process's signal handlers, and this thread's signal stack, as they are until
// the calling goroutine calls the result.
func guardSignals() (done func()) {
	_, sigaltstack := signalFunctions()
	if sigaltstack.address == 0 {
		return func() {}
	}
	runtime.LockOSThread()
	var stack sigaction
	err := sigaltstack.call(0, uintptr(unsafe.Pointer(&stack)))
	unblock := blockInterrupts()
	handlers.watch()
	return func() {
		handlers.unwatch()
		if err == nil {
			_ = sigaltstack.call(uintptr(unsafe.Pointer(&stack)), 0) // Go copes with a foreign stack, only more slowly.
		}
		unblock()
		runtime.UnlockOSThread()
	}
}

// watch starts keeping the handlers as they are. Calls nest.
func (g *handlerGuard) watch() {
	if action, _ := signalFunctions(); action.address == 0 {
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.watchers++; g.watchers > 1 {
		return
	}
	for signal := 1; signal <= lastSignal; signal++ {
		g.exchange(signal, nil, &g.saved[signal])
	}
	if g.timer == nil {
		g.timer = time.AfterFunc(watchInterval, g.tick)
	} else {
		g.timer.Reset(watchInterval)
	}
}

func (g *handlerGuard) tick() {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.watchers > 0 {
		g.restore()
		g.timer.Reset(watchInterval)
	}
}

func (g *handlerGuard) unwatch() {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.watchers == 0 {
		return
	}
	g.restore()
	if g.watchers--; g.watchers == 0 {
		g.timer.Stop()
	}
}

// restore undoes what a driver has installed. It lets stand what os/signal may have set meanwhile:
// the default action, ignoring, or Go's own handler.
func (g *handlerGuard) restore() {
	const defaultAction, ignore = 0, 1
	goHandler := g.saved[segmentationFault].handler
	for signal := 1; signal <= lastSignal; signal++ {
		g.exchange(signal, nil, &g.current)
		switch g.current.handler {
		case g.saved[signal].handler:
		case defaultAction, ignore, goHandler:
			g.saved[signal] = g.current
		default:
			g.exchange(signal, &g.saved[signal], nil)
		}
	}
}

// exchange calls sigaction. Both pointers are nil or point into the guard, which never moves.
func (g *handlerGuard) exchange(signal int, set, get *sigaction) {
	if get != nil {
		get.handler = 0 // Some systems refuse to report on SIGKILL and SIGSTOP.
	}
	action, _ := signalFunctions()
	g.call = [...]uintptr{uintptr(signal), uintptr(unsafe.Pointer(set)), uintptr(unsafe.Pointer(get))}
	callC(action.address, g.call[:])
}
