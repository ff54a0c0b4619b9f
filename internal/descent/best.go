package descent

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// descendByBestMoves is the paper's descent: each round applies the best move of all. Rows keep their best
// moves from round to round, so a round prices only the cells of the two routes that the last one changed.
func (p *plan) descendByBestMoves(ctx context.Context, d tensor.Descent, threads []thread) (progress tensor.Progress) {
	lead, scopes := &threads[0], []scope{allRows, starRows}[:1+oneIf(d.Operators.Has(tensor.SwapStarOperator))]
	for ; !progress.Converged && progress.Moves < d.MaxMoves; progress.Rounds++ {
		best := move{Candidate: tensor.None}
		for kind, scope := range scopes {
			p.beginRound()
			p.kept[kind] = extend(p.kept[kind], len(p.cuts))
			lead.tasks = p.takeTasks(lead.tasks[:0], &schedule{scope: scope}, 0)
			if p.price(ctx, scope, lead.tasks, threads); ctx.Err() != nil {
				return progress
			}
			p.findBest(kind, &best)
		}
		if progress.Converged = best.Candidate == tensor.None; !progress.Converged {
			lead.committer.apply(&best)
			p.keepSpares()
			progress.Moves++
		}
	}
	return progress
}

// findBest improves on a move with those of one kind that rows have kept.
func (p *plan) findBest(kind int, best *move) {
	for id := range p.rows {
		last := &p.rows[id].found[kind]
		if !last.offers || !p.kept[kind][id].Beats(best.Candidate) {
			continue
		}
		// A row that can no longer have a move is not priced again.
		if r := p.cuts[id].route; r != none && p.routes[r].changed < last.round {
			*best = p.kept[kind][id]
		}
	}
}
