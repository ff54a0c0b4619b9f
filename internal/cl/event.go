package cl

import (
	"cmp"
	"unsafe"
)

// command is an enqueued command whose outcome is not yet known.
type command struct {
	event  uintptr
	call   *function
	kernel *Kernel // of a launch
}

const eventExecutionStatus = 0x11D3

// settle releases the events of the commands since the last wait, and returns the first failure among
// them. clFinish need not report one: ROCm tells of a failed command only through its event.
func (q *Queue) settle() (first error) {
	for _, c := range q.commands {
		q.event = c.event
		if err := q.outcome(c); first == nil && err != nil {
			first = err
			if c.kernel != nil {
				first = detailed(err, "kernel %s", c.kernel.name)
			}
		}
		q.call[0] = c.event
		_ = releaseEvent.callWith(q.call[:1]) // A driver that refuses leaves nothing to do.
	}
	census.events.Add(-int64(len(q.commands)))
	q.commands = q.commands[:0]
	return first
}

// outcome returns how a command ended. Its status is zero once it is complete, and positive before.
func (q *Queue) outcome(c command) error {
	err := q.readStatus()
	if err == nil && q.status > 0 {
		// Rusticl 22's clFinish waits only for the commands that it flushes itself.
		q.call[0], q.call[1] = 1, uintptr(unsafe.Pointer(&q.event))
		if waited := waitForEvents.callWith(q.call[:2]); waited != nil {
			err = cmp.Or(q.readStatus(), waited)
		} else {
			q.status = 0
		}
	}
	if fault := due(Events); fault != nil {
		return fault.of(c.call)
	}
	return cmp.Or(c.call.failure(min(q.status, 0)), err)
}

func (q *Queue) readStatus() error {
	q.status = 0
	q.call = [...]uintptr{q.event, eventExecutionStatus, unsafe.Sizeof(q.status), uintptr(unsafe.Pointer(&q.status)), 8: 0}
	return getEventInfo.callWith(q.call[:5])
}
