// Package tga evaluates vehicle-routing local-search moves as tensors, on an
// OpenCL device or in pure Go. It implements the tensor-based GPU acceleration
// (TGA) of Lei, Hao and Wu. If you want routes rather than moves, use package solve.
//
// An [Evaluator] holds one solution of one instance. Load it, ask for the best
// move of some operators, and apply the moves you like, or let it descend:
//
//	ev, err := tga.New(inst, tga.Options{})
//	defer ev.Close()
//	err = ev.Load(sol)
//	move, err := ev.Best(tga.Relocate, tga.Swap)
//	if move.Improves() {
//		err = ev.Apply(move)
//	}
//	stats, err := ev.Descend(ctx, tga.Descent{})
//
// A [Batch] does the same for many solutions in the same launches.
//
// # Scores
//
// A move's score is its change in cost plus its change in each excess (overload,
// lateness and so on) times that excess's weight in [Penalties]. The best move
// is the one with the lowest score, even if that is positive.
//
// For a search of your own, [Evaluator.SetTabu] and [Evaluator.BestAspiring] make
// a tabu search, and [Evaluator.SetEdgeCost] a guided local search.
//
// # Exactness
//
// The instance is scaled to integers once, and all scores are integers. Equal
// scores are ordered by operator and then by position. So every device, shape
// and thread count picks the same move, and a descent cannot cycle. Numbers
// that no scale makes whole, such as unrounded Euclidean distances, are
// rounded at their sixth digit or beyond, on the safe side: a solution that the
// evaluator finds feasible is feasible in your own numbers.
//
// # Concurrency and ownership
//
// An Evaluator, or a Batch with its members, belongs to one goroutine at a time.
// Separate ones, clones included, may be used at once. An instance must not
// change while an evaluator of it is in use. Every other argument is copied,
// and every result is the caller's to keep.
package tga
