package clbackend

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Needs is a set of kernels, beyond those that every step uses.
type Needs uint

// NeedsOf returns the kernels that a plan launches.
func NeedsOf(plan *tensor.Plan) (needs Needs) {
	for _, job := range plan.Jobs {
		if job.Dense() {
			needs |= 1 << scanTiles
		}
		if len(job.Stars) > 0 {
			needs |= 1 << scanStars
		}
		if len(job.Customers) > 0 {
			needs |= 1 << scanInsertions
		}
	}
	return needs
}

// Compile readies kernels ahead of their use. It stops between two of them if ctx ends.
func (b *Backend) Compile(ctx context.Context, needs Needs) error {
	// Some drivers compile at the first launch. One that does not find its ticket does nothing else.
	if err := device.Upload(b.buffers[stepBuffer], make([]int64, 2)); err != nil {
		return err
	}
	needs |= 1<<update | 1<<scanRows | 1<<reduce
	for k := range kernelCount {
		if err := ctx.Err(); err != nil {
			return err
		}
		if needs&(1<<k) == 0 {
			continue
		}
		kernel, err := b.kernel(k)
		if err != nil {
			return err
		}
		group := b.bind(kernel, kernelNames[k].program, nil)
		kernel.SetInt32(tasksParameter, 0)
		kernel.SetInt64(ticketParameter, 1)
		if err := b.finish(b.session.Queue.Launch(kernel, group, group)); err != nil {
			return err
		}
	}
	return nil
}
