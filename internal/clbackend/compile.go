package clbackend

import (
	"context"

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

// Compile builds kernels ahead of their use. It stops between two of them if ctx ends.
func (b *Backend) Compile(ctx context.Context, needs Needs) error {
	for k := range kernelCount {
		if err := ctx.Err(); err != nil {
			return err
		}
		if needs&(1<<k) != 0 {
			if _, err := b.kernel(k); err != nil {
				return b.describe(err)
			}
		}
	}
	return nil
}
