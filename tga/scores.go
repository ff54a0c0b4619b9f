package tga

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Tensor is a matrix of scores: the paper's scoring tensor F. An entry is +Inf
// where there is no move, or where the edge mask, tabu or FeasibleOnly bars it.
type Tensor struct {
	// Positions names the columns, route by route.
	Positions []Position
	Scores    *mat.Dense
}

// Scores returns the score of every move of one operator, such as
// Swap12&Between, with From by row and To by column.
func (ev *Evaluator) Scores(operator Operator) (Tensor, error) {
	if err := ev.ready(); err != nil {
		return Tensor{}, err
	}
	op, err := ev.batch.model.operator(operator)
	if err != nil {
		return Tensor{}, err
	}
	ctx := context.Background()
	if err := ev.checkTensor(2 * int(ev.state.IDs())); err != nil {
		return Tensor{}, err
	}
	if _, err := ev.batch.prepare(ctx, ev.only()); err != nil {
		return Tensor{}, err
	}
	scores, err := ev.batch.engine.Scores(ctx, ev.state, op)
	if err != nil {
		return Tensor{}, err
	}
	cuts := ev.cuts()
	return ev.tensor(scores, len(cuts), func(row int) int { return int(cuts[row].ID) }), nil
}

func (ev *Evaluator) checkTensor(rows int) error {
	const mostBytes = 1<<31 - 1
	if bytes := 8 * int64(rows) * int64(ev.state.IDs()); bytes > mostBytes {
		return fmt.Errorf("%w: the tensor would take %d MB, and the limit is %d MB; ask for best moves instead",
			ErrTooLarge, bytes>>20, mostBytes>>20)
	}
	return nil
}

func (ev *Evaluator) cuts() []*tensor.Cut {
	var cuts []*tensor.Cut
	for _, route := range ev.state.Routes {
		for i := range route.Cuts {
			cuts = append(cuts, &route.Cuts[i])
		}
	}
	return cuts
}

// tensor puts scores that are by cut ID into route order and the user's units.
func (ev *Evaluator) tensor(scores []int64, rows int, source func(row int) int) Tensor {
	cuts, ids, scale := ev.cuts(), int(ev.state.IDs()), ev.problem().Scale.Cost
	t := Tensor{Positions: make([]Position, len(cuts)), Scores: &mat.Dense{}}
	if rows > 0 {
		t.Scores.ReuseAs(rows, len(cuts))
	}
	for column, cut := range cuts {
		t.Positions[column] = positionOf(cut)
	}
	for row := range rows {
		scaled, converted := scores[source(row)*ids:], t.Scores.RawRowView(row)
		for column, cut := range cuts {
			converted[column] = math.Inf(1)
			if score := scaled[cut.ID]; score != tensor.NoScore {
				converted[column] = float64(score) / scale
			}
		}
	}
	return t
}
