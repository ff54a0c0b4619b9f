package descent

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// descendByManyMoves commits the best move of each row that a round has priced.
func (p *plan) descendByManyMoves(ctx context.Context, d tensor.Descent, threads []thread) (progress tensor.Progress) {
	lead := &threads[0]
	p.wakeAll()
	for next := firstRound; !progress.Converged && progress.Moves < d.MaxMoves; progress.Rounds++ {
		p.beginRound()
		lead.tasks = p.takeTasks(lead.tasks[:0], &next, int32(progress.Rounds))
		found := p.price(ctx, next.scope, lead.tasks, threads)
		if ctx.Err() != nil {
			break
		}
		moves := lead.committer.commit(ctx, found, d.MaxMoves-progress.Moves)
		progress.Moves += moves
		progress.Converged = next.advance(moves, p.awake.count, p.served, d.Operators.Has(tensor.SwapStarOperator))
	}
	return progress
}
