package search

import (
	"context"
	"time"
)

// Budget tracks how much of a search is spent. With an iteration limit, the
// clock can end the search but never steers it.
type Budget struct {
	Began time.Time
	// Deadline and Limit, of iterations, are zero if there is none.
	Deadline   time.Time
	Limit      int
	Iterations int
}

// Done returns the share that is spent, by the measure that steers.
func (b *Budget) Done() float64 {
	if b.Limit > 0 {
		return min(float64(b.Iterations)/float64(b.Limit), 1)
	}
	return b.TimeDone()
}

// TimeDone returns the share of the time that is spent.
func (b *Budget) TimeDone() float64 {
	if b.Deadline.IsZero() {
		return 0
	}
	return min(float64(time.Since(b.Began))/float64(max(b.Deadline.Sub(b.Began), 1)), 1)
}

// Ahead returns the share of the budget that is spent after a part of what is left.
func (b *Budget) Ahead(part float64) float64 { return 1 - float64((1-b.Done())*(1-part)) }

// Late reports whether ctx has ended. The deadline is part of it, but its timer may be slow.
func (b *Budget) Late(ctx context.Context) bool { return ctx.Err() != nil || b.TimeDone() == 1 }

// Reached reports whether a share of the budget is spent, or the search must end.
func (b *Budget) Reached(ctx context.Context, share float64) bool {
	return b.Late(ctx) || b.Done() >= share
}

// Allow returns so many iterations, or what is left of the limit.
func (b *Budget) Allow(iterations int) int {
	if b.Limit > 0 {
		return min(iterations, b.Limit-b.Iterations)
	}
	return iterations
}
