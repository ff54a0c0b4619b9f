// Package bench measures the evaluator's speed and the solvers' quality.
//
// [Sweep] times one uncached evaluation of the standard set of moves on each back end, and on a
// textbook baseline: the paper's MA-N and MA-E, which price one move at a time on one thread.
//
//	timings, err := bench.Sweep(ctx, bench.Case{Instance: inst}, bench.Options{})
//
// [Run] carries out a [Study], on your instances or on generated ones, and returns a [Report] that can
// be written as text, CSV or a picture.
//
//	report, err := bench.Run(ctx, bench.Size, nil, bench.Options{})
//
// [WriteSummary] puts the main figures of several reports into one short table.
//
// Whatever is compared takes turns, so that a busy machine slows all alike. A figure is the median over
// the turns, with its quartiles, and a ratio is taken within each turn. Times include launches,
// transfers and waits, and leave out compiling. If two back ends ever choose different moves, the
// measurement fails with [ErrMismatch].
//
// The functions change no argument. They may be called concurrently, though that spoils their figures.
package bench
