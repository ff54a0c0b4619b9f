package cl

import "golang.org/x/sys/unix"

// blockInterrupts keeps from this thread the signals that go to a whole process group, until it calls
// the result. Other threads still get them. The threads and processes that a driver starts meanwhile
// inherit the mask: PoCL aborts if Ctrl-C kills the linker that it runs.
func blockInterrupts() (restore func()) {
	var blocked, before unix.Sigset_t
	blocked.Val[0] = 1<<(unix.SIGHUP-1) | 1<<(unix.SIGINT-1) | 1<<(unix.SIGTERM-1)
	if unix.PthreadSigmask(unix.SIG_BLOCK, &blocked, &before) != nil {
		return func() {}
	}
	return func() { _ = unix.PthreadSigmask(unix.SIG_SETMASK, &before, nil) } // It has just worked.
}
