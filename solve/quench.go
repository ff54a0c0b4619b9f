package solve

import (
	"context"

	"github.com/tensorvrp/tensorvrp/tga"
)

// quencher descends from copies of the chains while they are still warm. A warm
// chain is far dearer than the local optimum below it, so without this the best
// plan, which a cancelled search returns, would lag for the first half of a run.
type quencher struct {
	batch *tga.Batch // nil if the search is too brief to quench
	// samples holds the chains' latest plans, and quenchedAt the iterations at the last quench.
	samples    []plan
	quenchedAt int
}

// quenchSize is how many plans descend in one batch.
const quenchSize = 4

// openBatch comes before the annealing, far from the deadline: a device cannot be interrupted while it takes in the instance.
func (s *search) openBatch(ctx context.Context) (err error) {
	if s.expectedIterations() >= s.quenchInterval() && !s.late(ctx) {
		s.batch, err = s.ev.NewBatch(quenchSize)
	}
	return err
}

// quench notes the chains' plans after a round and, now and then, descends from the latest and offers the results.
func (s *search) quench(ctx context.Context, chains []chain) error {
	if s.batch == nil {
		return nil
	}
	for i := range chains {
		s.samples = append(s.samples, chains[i].best)
	}
	s.samples = s.samples[max(len(s.samples)-quenchSize, 0):]
	if len(s.samples) < quenchSize || s.iterations-s.quenchedAt < s.quenchInterval() || s.late(ctx) {
		return nil
	}
	s.quenchedAt = s.iterations
	for i, p := range s.samples {
		if err := s.load(s.batch.Member(i), p); err != nil {
			return err
		}
	}
	_, failure := s.batch.Descend(ctx, s.descentFor(s.samples[0]))
	for i := range quenchSize {
		if _, err := s.offerSolution(s.batch.Member(i).Solution()); err != nil {
			return err
		}
	}
	return unlessEnded(ctx, failure)
}

// quenchInterval is in iterations. It keeps quenching to a few hundredths of the
// work: a descent costs more for each customer, and more on longer routes.
func (s *search) quenchInterval() int {
	const perCustomer, perStop = 400, 20
	return s.customers * (perCustomer + perStop*s.customers/len(s.best.routes))
}
