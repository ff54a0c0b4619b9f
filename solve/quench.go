package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/tga"
)

// quencher descends from copies of the chains while they are still warm. A warm
// chain is far dearer than the local optimum below it, so without this the best
// plan, which a cancelled search returns, would lag for the first half of a run.
type quencher struct {
	batch *tga.Batch // opened when it is first needed
	// samples holds the chains' latest plans, and quenchedAt the iterations at the last quench.
	samples    []plan
	quenchedAt int
}

// quenchSize is how many plans descend in one batch.
const quenchSize = 4

// quench notes the chains' plans after a round and, now and then, descends from the latest and offers the results.
func (s *search) quench(ctx context.Context, chains []chain) (err error) {
	for i := range chains {
		s.samples = append(s.samples, chains[i].best)
	}
	s.samples = s.samples[max(len(s.samples)-quenchSize, 0):]
	if len(s.samples) < quenchSize || s.iterations-s.quenchedAt < s.quenchInterval() || s.late(ctx) {
		return nil
	}
	s.quenchedAt = s.iterations
	if s.batch == nil {
		if s.batch, err = s.ev.NewBatch(quenchSize); err != nil {
			return err
		}
	}
	for i, p := range s.samples {
		if err := s.load(s.batch.Member(i), p); err != nil {
			return err
		}
	}
	_, failure := s.batch.Descend(ctx, s.descentFor(s.samples[0]))
	for i := range quenchSize {
		if _, err := s.collect(s.batch.Member(i)); err != nil {
			return err
		}
	}
	return unlessEnded(ctx, failure)
}

// quenchInterval is in iterations. It keeps quenching to about a hundredth of the
// work: a descent costs more for each customer, and more on longer routes.
func (s *search) quenchInterval() int {
	const perCustomer, perStop = 400, 20
	return s.customers * (perCustomer + perStop*s.customers/len(s.best.routes))
}
