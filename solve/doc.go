// Package solve finds good routes for a [vrp.Instance].
//
//	res, err := solve.Solve(ctx, inst, solve.Options{TimeLimit: 10 * time.Second})
//	if err != nil {
//		return err
//	}
//	if !res.Report.Feasible() {
//		// res.Solution breaks the limits least; res.Report.Violations says how.
//	}
//
// The default solver, [Annealing], ruins and recreates under simulated annealing,
// in wide rounds of independent proposals that run on an OpenCL device or in Go.
// [Memetic] is the algorithm that Lei, Hao and Wu use to measure their evaluator.
// Both keep every rule of package vrp, and docs/solvers.md in the repository
// describes them.
//
// # Stopping
//
// A search ends at its time limit, at its iteration limit or with its context,
// and returns the best solution so far. Annealing paces itself by the limit, so
// a run that is cancelled halfway is worse than a run of half the length.
// With no limit, Solve picks an iteration limit from the size of the instance.
//
// # Repeating a run
//
// The same Seed, Iterations and Threads give the same routes on every device and
// machine. A run with only a time limit cannot be repeated.
package solve
