package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// QualitySolver is a solver to be measured: a name for the tables, and its options.
type QualitySolver struct {
	Name string
	// Options gives the budget and the first seed. Its Progress is not called.
	Options solve.Options
}

// QualityOptions configure [Quality].
type QualityOptions struct {
	// Solvers holds the default solver if it is empty.
	Solvers []QualitySolver
	// Seeds is the number of runs of each solver on each case. Zero means one.
	Seeds int
	// Progress is told the share that is done, and what is running.
	Progress func(done float64, what string)
}

// QualityRun is the plain checker's verdict on one run.
type QualityRun struct {
	Instance, Solver string
	Customers        int
	Seed             uint64

	Feasible bool
	Cost     float64
	Vehicles int
	// BestKnown is the checked cost of the case's solution, or zero if it has none.
	BestKnown  float64
	Iterations int
	Elapsed    time.Duration
	// Algorithm says what an iteration is: a step of ruin and recreate, or a generation.
	Algorithm solve.Algorithm
}

// Rate returns the iterations a second.
func (r QualityRun) Rate() float64 { return float64(r.Iterations) / max(r.Elapsed, 1).Seconds() }

// Gap returns by how many percent the cost is above the best known. It is NaN
// if there is no best known or the run is infeasible.
func (r QualityRun) Gap() float64 {
	if !r.Feasible || r.BestKnown == 0 {
		return math.NaN()
	}
	return 100 * (r.Cost/r.BestKnown - 1)
}

// MemeticVariants returns the paper's four: MA-N and MA-E on one thread of Go,
// and MA-NTGA and MA-ETGA on the OpenCL device of base, or the first. Those
// with an E have base's Neighbors, or 20; the others have the full neighbourhood.
// With one seed and no time limit, two that differ only in device find the
// same routes.
func MemeticVariants(base solve.Options) []QualitySolver {
	device, theta := base.Device, cmp.Or(base.Neighbors, defaultNeighbors)
	if device == "" || device == tga.Auto || device == tga.Go {
		device = tga.OpenCL
	}
	variant := func(name string, device tga.Device, neighbors int) QualitySolver {
		options := base
		options.Algorithm, options.Device, options.Neighbors, options.Threads = solve.Memetic, device, neighbors, 1
		options.FullNeighborhood = neighbors == 0
		return QualitySolver{name, options}
	}
	return []QualitySolver{
		variant("MA-N", tga.Go, 0), variant("MA-E", tga.Go, theta), variant("MA-NTGA", device, 0), variant("MA-ETGA", device, theta),
	}
}

// Quality solves each case with each solver and seed, one run at a time, and
// compares the checked cost with that of the case's solution, which the solvers
// never see. After an error, or if ctx ends, it returns the runs that were completed too.
func Quality(ctx context.Context, cases []Case, options QualityOptions) (QualityReport, error) {
	var report QualityReport
	if options.Seeds < 0 {
		return report, fmt.Errorf("%w: Seeds is %d", solve.ErrInvalidOptions, options.Seeds)
	}
	seeds, solvers := max(options.Seeds, 1), options.Solvers
	if len(solvers) == 0 {
		solvers = []QualitySolver{{Name: string(solve.Annealing)}}
	}
	known, err := bestKnownCosts(cases)
	if err != nil {
		return report, err
	}
	total := float64(len(cases)*len(solvers)) * float64(seeds)
	for i, c := range cases {
		for seed := range uint64(seeds) {
			for _, solver := range solvers {
				solver.Options.Seed += seed
				solver.Options.Progress = func(p solve.Progress) {
					if options.Progress != nil {
						options.Progress((float64(len(report.Runs))+p.Done)/total, c.Instance.Name+", "+solver.Name)
					}
				}
				run, err := measureQuality(ctx, c.Instance, solver)
				if err != nil {
					return report, fmt.Errorf("%s on %s: %w", solver.Name, c.Instance.Name, err)
				}
				run.BestKnown = known[i]
				report.Runs = append(report.Runs, run)
			}
		}
	}
	return report, nil
}

func bestKnownCosts(cases []Case) ([]float64, error) {
	if slices.ContainsFunc(cases, func(c Case) bool { return c.Instance == nil }) {
		return nil, fmt.Errorf("%w: a case has none", vrp.ErrInvalidInstance)
	}
	costs := make([]float64, len(cases))
	for i, c := range cases {
		if c.Solution == nil {
			continue
		}
		report, err := vrp.Check(c.Instance, *c.Solution)
		if err == nil && !report.Feasible() {
			err = fmt.Errorf("%w: %v", vrp.ErrInvalidSolution, report.Violations[0])
		}
		if err != nil {
			return nil, fmt.Errorf("the best known solution of %s: %w", c.Instance.Name, err)
		}
		costs[i] = report.Cost
	}
	return costs, nil
}

// compileSolver makes a short run on a named device. Under a time limit, Go would stand in while the kernels compile.
func compileSolver(ctx context.Context, inst *vrp.Instance, options solve.Options) error {
	if _, named := device.Index(string(options.Device)); !named || options.TimeLimit == 0 {
		return nil
	}
	options.TimeLimit, options.Iterations, options.Progress = 0, 10_000, nil
	if options.Algorithm == solve.Memetic {
		options.Iterations, options.Population = 1, 2
	}
	_, err := solve.Solve(ctx, inst, options)
	return cmp.Or(err, ctx.Err())
}

func measureQuality(ctx context.Context, inst *vrp.Instance, solver QualitySolver) (QualityRun, error) {
	if err := compileSolver(ctx, inst, solver.Options); err != nil {
		return QualityRun{}, err
	}
	began := time.Now()
	result, err := solve.Solve(ctx, inst, solver.Options)
	elapsed := time.Since(began)
	if err := errors.Join(err, ctx.Err()); err != nil {
		return QualityRun{}, err
	}
	report, err := vrp.Check(inst, result.Solution)
	return QualityRun{
		Instance: inst.Name, Solver: solver.Name, Customers: inst.Customers(), Seed: solver.Options.Seed,
		Feasible: report.Feasible(), Cost: report.Cost, Vehicles: report.Vehicles, Iterations: result.Iterations, Elapsed: elapsed,
		Algorithm: cmp.Or(solver.Options.Algorithm, solve.Annealing),
	}, err
}
