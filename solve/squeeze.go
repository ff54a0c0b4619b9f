package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// squeezer is one worker's attempt to serve everyone within every limit. It
// leaves out those who do not fit, at a price that grows while they wait, until
// an easier customer makes way: Christiaens and Vanden Berghe's absence counters.
type squeezer struct {
	part       tga.Part
	absences   []int
	most       int // unserved at once
	seed       uint64
	iterations int
}

// squeeze tries for so many iterations, on each worker, to make a nearly
// feasible plan feasible. Penalties are poor at that: the last small violation
// is cheaper to keep than to move. It returns p if it fails.
func (s *search) squeeze(ctx context.Context, p plan, iterations int) (plan, error) {
	part, err := s.feasiblePart(ctx, p.routes)
	const mostUnserved, round = 20, 250
	if err != nil || len(part.Unserved) > mostUnserved {
		return p, err
	}
	workers := make([]squeezer, s.threads)
	for i := range workers {
		workers[i] = squeezer{part: part, most: len(part.Unserved) + 4, absences: make([]int, len(s.inst.Nodes))}
	}
	for ; iterations > 0 && !s.spent(ctx); iterations -= round {
		for i := range workers {
			workers[i].seed, workers[i].iterations = s.rng.Uint64(), s.stint(min(round, iterations)*len(workers), i, len(workers))
		}
		err := s.inParallel(len(workers), func(d *tga.Draft, i int) error {
			return workers[i].run(d, s.leg, func() bool { return s.late(ctx) })
		})
		if err != nil {
			return p, err
		}
		for _, w := range workers {
			s.iterations += w.iterations
		}
		for _, w := range workers {
			if len(w.part.Unserved) == 0 {
				return s.complete(ctx, w.part)
			}
		}
		s.report()
	}
	return p, nil
}

func (q *squeezer) run(d *tga.Draft, leg float64, over func() bool) error {
	if err := d.LoadPart(q.part); err != nil {
		return err
	}
	if err := d.SetPenalties(feasibleOnly); err != nil {
		return err
	}
	d.Seed(q.seed)
	rng := newRand(q.seed)
	absent, trial, made := d.Unserved(nil), []int(nil), 0
	for ; made < q.iterations && len(absent) > 0 && !over(); made++ {
		where := ruin
		if rng.IntN(2) == 0 {
			where.Around = absent[rng.IntN(len(absent))]
		}
		if err := d.Ruin(where); err != nil {
			return err
		}
		d.Recreate(blink, unlimited)
		trial = d.Unserved(trial[:0])
		rise := d.Change()/leg + q.price(trial) - q.price(absent)
		if (len(trial) == 0 || rise < exponential(rng)) && len(trial) <= q.most && d.Excess() == (vrp.Excess{}) {
			d.Commit()
			absent, trial = trial, absent
		} else {
			d.Rollback()
		}
		for _, customer := range absent {
			q.absences[customer]++
		}
	}
	q.iterations, q.part = made, d.Part()
	return nil
}

// price returns what it costs to leave customers out, in typical legs.
func (q *squeezer) price(customers []int) (sum float64) {
	const first, perAbsence = 50, 0.05
	for _, customer := range customers {
		sum += first + float64(perAbsence*float64(q.absences[customer]))
	}
	return sum
}
