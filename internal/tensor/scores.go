package tensor

import (
	"context"
	"slices"
)

// Scores returns the paper's scoring tensor F of one operator, indexed
// [from × s.IDs() + to], with NoScore where there is no move.
func (e *Engine) Scores(ctx context.Context, s *State, op Operator) ([]int64, error) {
	e.begin(1 << op)
	e.planAll(e.addJob(s, NoFloor, AnyScore))
	s.cache.forget()
	ids := int(s.IDs())
	tensor, err := e.fillTensor(ctx, 2*ids*ids)
	if err != nil {
		return nil, err
	}
	scores, transposed := tensor[:ids*ids], tensor[ids*ids:]
	if op.Symmetric() {
		transposed = scores
	}
	for x := range ids {
		for y := range ids {
			scores[x*ids+y] = min(scores[x*ids+y], transposed[y*ids+x])
		}
	}
	return scores, nil
}

// BestInsertions returns the best insertion of each unserved customer, or None.
func (e *Engine) BestInsertions(ctx context.Context, s *State, customers []int32) ([]Candidate, error) {
	job := e.planInsertions(s, customers)
	if err := e.Backend.Evaluate(ctx, &e.plan); err != nil {
		return nil, err
	}
	best := slices.Repeat([]Candidate{None}, len(customers))
	for _, found := range job.Found {
		best[found.Owner] = found.Candidate
	}
	return best, nil
}

// InsertionScores returns the score of each unserved customer at each cut,
// indexed [i × s.IDs() + cut].
func (e *Engine) InsertionScores(ctx context.Context, s *State, customers []int32) ([]int64, error) {
	e.planInsertions(s, customers)
	return e.fillTensor(ctx, len(customers)*int(s.IDs()))
}

func (e *Engine) planInsertions(s *State, customers []int32) *Job {
	e.begin(1 << InsertOperator)
	job := e.addJob(s, AnyScore, AnyScore)
	job.Customers = customers
	return job
}

func (e *Engine) fillTensor(ctx context.Context, size int) ([]int64, error) {
	tensor := slices.Repeat([]int64{NoScore}, size)
	e.plan.Tensor = tensor
	err := e.Backend.Evaluate(ctx, &e.plan)
	e.plan.Tensor = nil
	return tensor, err
}
