package tga

import (
	"context"
	"fmt"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Remove takes customers out of their routes. Those in none are passed over,
// and one of a started route is refused.
func (ev *Evaluator) Remove(customers ...int) error {
	if err := ev.ready(); err != nil {
		return err
	}
	checked, err := ev.batch.model.customers(customers)
	if err == nil {
		err = ev.batch.model.refuseStarted(checked...)
	}
	if err == nil {
		ev.state.Remove(checked)
	}
	return err
}

// BestInsertions tries each of the unserved customers at every position, and
// returns the best insertion of each, or the zero Move where there is none.
func (ev *Evaluator) BestInsertions(customers ...int) ([]Move, error) {
	unserved, err := ev.unserved(customers)
	if err != nil {
		return nil, err
	}
	best, err := ev.batch.engine.BestInsertions(context.Background(), ev.state, unserved)
	if err != nil {
		return nil, err
	}
	moves := make([]Move, len(best))
	for i, candidate := range best {
		moves[i] = ev.move(candidate)
	}
	return moves, nil
}

// InsertionScores returns the score of inserting each of the unserved
// customers, by row, at every position.
func (ev *Evaluator) InsertionScores(customers ...int) (Tensor, error) {
	unserved, err := ev.unserved(customers)
	if err == nil {
		err = ev.checkTensor(len(unserved))
	}
	if err != nil {
		return Tensor{}, err
	}
	scores, err := ev.batch.engine.InsertionScores(context.Background(), ev.state, unserved)
	if err != nil {
		return Tensor{}, err
	}
	return ev.tensor(scores, len(unserved), func(row int) int { return row }), nil
}

// InsertionAt is [Evaluator.MoveAt] for an unserved customer.
func (ev *Evaluator) InsertionAt(customer int, at Position) (Move, error) {
	unserved, err := ev.unserved([]int{customer})
	if err != nil {
		return Move{}, err
	}
	cut, err := ev.cutAt(at)
	if err != nil || cut.Free == tensor.Locked {
		return Move{}, err
	}
	return ev.moveByKey(tensor.NewKey(tensor.InsertOperator, unserved[0], cut.ID)), nil
}

func (ev *Evaluator) unserved(numbers []int) ([]int32, error) {
	if err := ev.ready(); err != nil {
		return nil, err
	}
	ev.state.Index()
	customers, err := ev.batch.model.customers(numbers)
	for _, customer := range customers {
		if cut := ev.state.CutOf[customer]; cut != nil {
			return nil, fmt.Errorf("%w: customer %d is in route %d; remove it first", ErrInvalidArgument, customer, cut.Route)
		}
	}
	return customers, err
}
