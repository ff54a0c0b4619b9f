package solve

import (
	"context"
	"time"
)

// budget tracks how much of the search is spent. With an iteration limit, the
// clock can end the search but never steers it.
type budget struct {
	began      time.Time
	deadline   time.Time // zero if there is none
	limit      int       // of iterations; zero if there is none
	iterations int
}

// done returns the share that is spent, by the measure that steers.
func (b *budget) done() float64 {
	if b.limit > 0 {
		return min(float64(b.iterations)/float64(b.limit), 1)
	}
	return b.timeDone()
}

func (b *budget) timeDone() float64 {
	if b.deadline.IsZero() {
		return 0
	}
	return min(float64(time.Since(b.began))/float64(max(b.deadline.Sub(b.began), 1)), 1)
}

// ahead returns the share of the budget that is spent after a part of what is left.
func (b *budget) ahead(part float64) float64 { return 1 - float64((1-b.done())*(1-part)) }

// late reports whether ctx has ended. The deadline is part of it, but its timer may be slow.
func (b *budget) late(ctx context.Context) bool { return ctx.Err() != nil || b.timeDone() == 1 }

// spent reports whether the search must end.
func (b *budget) spent(ctx context.Context) bool { return b.late(ctx) || b.done() == 1 }

// stint returns one task's share of a round of iterations, cut to what is left of the limit.
func (b *budget) stint(iterations, task, tasks int) int {
	if b.limit > 0 {
		iterations = min(iterations, b.limit-b.iterations)
	}
	return (iterations + task) / tasks
}

// expectedIterations returns the limit, or a guess at what the time allows.
func (s *search) expectedIterations() int {
	const perSecond = 150e3
	if s.limit > 0 {
		return s.limit
	}
	return int(min(s.opts.TimeLimit.Seconds()*perSecond*float64(s.threads), 1e9))
}
