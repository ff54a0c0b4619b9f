package descent

import "github.com/tensorvrp/tensorvrp/internal/tensor"

// row is what is known of the moves in which a cut gives the customers after it to another route, or
// is the earlier cut within its own. A cell is the row's moves with one other cut.
type row struct {
	// settled has a bit for each of the first edges in whose cells no move shortened the routes, as of
	// the round priced. That holds, whatever the loads, times and weights, until either cut is touched.
	settled uint64
	priced  int32
	// settledWithin is the last round in which the same held of all cells within the route.
	settledWithin int32
	// clean is the last round in which the row had no improving move, and starsClean no such SWAP*.
	// A cell has none still if neither route has changed since.
	clean, starsClean int32
}

// pricer is one thread's search for the best improving move of each row.
type pricer struct {
	splicer
	tensor.Variants
	skimming bool
	found    []move
	cells    int64

	// The row in hand. Ties with its best move are still wanted, since they may win on their key.
	x         int32
	best      move
	threshold int64
	// changes holds each variant's change in distance in the cell in hand.
	changes [32]int64

	// The partners of the route in hand.
	partners  []partner
	stops     []stop
	isPartner []bool

	_ [64]byte // keeps threads off each other's cache lines
}

func (w *pricer) begin(x int32) {
	w.x, w.best.Candidate, w.threshold = x, tensor.None, tensor.Improving
}

// end keeps the row's best move, and reports whether there is one.
func (w *pricer) end() bool {
	if w.best.Candidate == tensor.None {
		return false
	}
	w.best.xNext, w.best.yNext = w.cuts[w.best.x].next, w.cuts[w.best.y].next
	w.found = append(w.found, w.best)
	return true
}

// offer judges a move that no bound has ruled out.
func (w *pricer) offer(m move) {
	if m.Score = w.evaluate(&m); m.Score > w.threshold {
		return
	}
	if m.Key = m.variant.Key(m.x, m.y); m.Beats(w.best.Candidate) {
		w.best, w.threshold = m, m.Score
	}
}

// priceRow finds a row's best move.
func (w *pricer) priceRow(id int32) {
	x, row := &w.cuts[id], &w.rows[id]
	if x.route == none || x.left == 0 || x.asFirst == 0 {
		return
	}
	// Cells with routes that have not changed since this round are passed over.
	var since int32
	if w.routes[x.route].changed < row.clean {
		since = row.clean
	}
	w.begin(id)
	switch {
	case w.Outward()&x.asFirst == 0:
	case w.edges == nil:
		w.priceRoutes(x, since)
	default:
		w.priceEdges(x, row, since)
	}
	if w.Within != 0 && since == 0 && w.priceWithin(x, row) && !w.skimming {
		row.settledWithin = w.round
	}
	if !w.end() && !w.skimming {
		row.clean = w.round
	}
}
