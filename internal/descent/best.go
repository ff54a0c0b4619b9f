package descent

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// keptMove is a row's best move up to the cutoff, or none, as of a round.
type keptMove struct {
	move
	round int32
}

const (
	// The cutoff is the best score divided by this.
	cutoffDivisor = 8
	// It is set once in so many rounds at most, which bounds the rounds that find nothing.
	roundsPerCutoff = 4
)

// descendByBestMoves is the paper's descent: each round applies the best move of all. Rows keep their best
// moves from round to round, so a round prices only the cells of the two routes that the last one changed.
//
// Far from a local optimum most rows have a move, and lose it again before it is the best. So rows look only
// for scores up to a cutoff. When none is left they look for any gain, in a pass that counts as no round.
func (p *plan) descendByBestMoves(ctx context.Context, d tensor.Descent, threads []thread) (progress tensor.Progress) {
	lead, scopes := &threads[0], []scope{allRows, starRows}[:1+oneIf(d.Operators.Has(tensor.SwapStarOperator))]
	for !progress.Converged && progress.Moves < d.MaxMoves {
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
		if best.Candidate == tensor.None && p.cutoff < tensor.Improving {
			p.liftCutoff()
			p.swept = 0
			continue
		}
		if progress.Converged = best.Candidate == tensor.None; !progress.Converged {
			lead.committer.apply(&best)
			p.keepSpares()
			progress.Moves++
		}
		if progress.Rounds++; !progress.Converged && p.cutoff == tensor.Improving && progress.Rounds%roundsPerCutoff == 0 {
			p.cutoff = min(best.Score/cutoffDivisor, tensor.Improving)
			p.discount = (p.cutoff + 1) / p.MostRate
		}
	}
	return progress
}

// liftCutoff makes every gain wanted, and so voids the moves that rows have kept.
func (p *plan) liftCutoff() { p.cutoff, p.discount, p.lifted = tensor.Improving, 0, p.round }

// findBest improves on a move with those of one kind that rows have kept.
func (p *plan) findBest(kind int, best *move) {
	for id := range p.kept[kind] {
		// A row that can no longer have a move is not priced again.
		if kept := &p.kept[kind][id]; kept.Score <= p.cutoff && kept.Beats(best.Candidate) && p.stands(kept, int32(id)) {
			*best = kept.move
		}
	}
}

// stands reports whether a kept move is recent enough, as far as one of its cuts goes.
func (p *plan) stands(kept *keptMove, id int32) bool {
	r := p.cuts[id].route
	return kept.round > p.lifted && r != none && p.routes[r].changed < kept.round
}
