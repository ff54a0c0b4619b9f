package descent

import "github.com/tensorvrp/tensorvrp/internal/tensor"

// row is what is known of the moves in which a cut gives the customers after it to another route, or
// is the earlier cut within its own. A cell is the row's moves with one other cut.
type row struct {
	found [kinds]finding
	// settledWithin is the last round in which no move within the route shortened it. That holds,
	// whatever the loads, times and weights, until a cut is touched.
	settledWithin int32
}

// A row's moves are of two kinds, which are priced in rounds of their own.
const (
	exchanging = iota
	starring
	kinds
)

// finding is a row's last full pricing that found no improving move. It holds for each cell until one of its
// routes changes.
type finding struct {
	round int32
	// tempted says that the row might have one under lower weights, even within the [lenience].
	tempted bool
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
	// allowance is the row's, less the distance that a move must save to reach the threshold.
	allowance      int64
	tempted        bool
	legs           legRows
	byLoad, byTime giver
	listed         []cell

	// The partners of the route in hand.
	partners []partner
	stops    []stop
	// joinedRoutes has a one, a place further on, for each of listedRoutes.
	listedRoutes []int32
	joinedRoutes []uint8

	_ [64]byte // keeps threads off each other's cache lines
}

// begin takes up a row, and returns the round since which a route must have changed to need pricing.
func (w *pricer) begin(id int32, kind int) (since int32) {
	x, last := &w.cuts[id], w.rows[id].found[kind]
	w.x, w.best.Candidate, w.threshold, w.allowance, w.tempted = id, tensor.None, w.cutoff, x.allowance+w.discount, false
	if w.routes[x.route].changed < last.round {
		w.tempted, since = last.tempted, last.round
	}
	if w.byBestMoves {
		if kept := &w.kept[kind][id]; w.stands(kept, id) && (kept.Score > w.cutoff || w.stands(kept, kept.y)) {
			w.keep(&kept.move)
			return kept.round
		}
	}
	return since
}

// end passes on the row's best move, or notes that it has none.
func (w *pricer) end(kind int) {
	offers := w.best.Candidate != tensor.None
	if w.byBestMoves {
		w.kept[kind][w.x] = keptMove{w.best, w.round}
	} else if offers {
		w.best.xNext, w.best.yNext = w.cuts[w.best.x].next, w.cuts[w.best.y].next
		w.found = append(w.found, w.best)
	}
	if !offers && !w.skimming && w.cutoff == tensor.Improving {
		w.rows[w.x].found[kind] = finding{w.round, w.tempted || kind == starring}
	}
}

// offer judges a move that the bounds have left a margin, unless they are tight.
func (w *pricer) offer(v *tensor.Variant, y int32, margin int64, tight bool) {
	m := move{variant: v, x: w.x, y: y}
	if m.Score = w.threshold - margin; !tight {
		m.Score = w.evaluate(&m)
	}
	w.keep(&m)
}

func (w *pricer) keep(m *move) {
	if m.Score > w.threshold {
		return
	}
	if m.Key = m.variant.Key(w.outerID(m.x), w.outerID(m.y)); m.Beats(w.best.Candidate) {
		x := &w.cuts[w.x]
		w.best, w.threshold = *m, m.Score
		if rate := w.routes[x.route].rate; rate > 0 {
			w.allowance = x.allowance + (m.Score+1)/rate
		}
	}
}

// priceRow finds a row's best move.
func (w *pricer) priceRow(id int32) {
	x, row := &w.cuts[id], &w.rows[id]
	if x.route == none || x.left == 0 || x.asFirst == 0 {
		return
	}
	since := w.begin(id, exchanging)
	if w.setLegRows(x); w.Outward()&x.asFirst != 0 {
		w.priceBetween(x, since)
	}
	if w.Within != 0 && since == 0 {
		if !w.priceWithin(x, row) {
			w.tempted = true
		} else if !w.skimming {
			row.settledWithin = w.round
		}
	}
	w.end(exchanging)
}
