package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

type solveCmd struct {
	File             string          `arg:"" help:"The instance, or - for standard input."`
	Time             timeLimit       `short:"t" placeholder:"30s" help:"Time limit, reading included. With no limit, the search stops when it suits the size."`
	Iterations       count           `placeholder:"N" help:"Limit on steps of ruin and recreate, or on generations."`
	Seed             uint64          `placeholder:"N" help:"The same seed, iterations and threads give the same routes everywhere."`
	Initial          fileName        `placeholder:"SOL" help:"Start from this solution, which may be infeasible, partial, or from before the orders changed."`
	Algorithm        solve.Algorithm `enum:"annealing,memetic" default:"annealing" help:"annealing, or the paper's memetic."`
	Population       count           `placeholder:"N" help:"Size of the memetic population."`
	Stagnation       count           `placeholder:"N" help:"Stop memetic after so many generations with no new best."`
	Neighbors        int             `placeholder:"K" help:"Try only moves that join one of a customer's K nearest neighbours."`
	FullNeighborhood bool            `help:"Make memetic search every pair of positions, as the paper does."`
	On               deviceFlags     `embed:""`
	Out              outputFlags     `embed:""`
	Convergence      string          `placeholder:"PICTURE" help:"Also draw cost against time, in a .png or .svg file."`
	In               instanceFlags   `embed:""`
}

func (c *solveCmd) Run(ctx context.Context, con *console) error {
	return c.Out.answerFailure(con, c.solve(ctx, con), c.File, string(c.Initial))
}

func (c *solveCmd) solve(ctx context.Context, con *console) error {
	f, err := c.In.load(con, c.File)
	if err != nil {
		return err
	}
	opts := solve.Options{
		Algorithm: c.Algorithm, Iterations: int(c.Iterations), Stagnation: int(c.Stagnation), Population: int(c.Population),
		Seed: c.Seed, Threads: c.On.Threads, Device: c.On.Device, Neighbors: c.Neighbors, FullNeighborhood: c.FullNeighborhood,
	}
	if c.Initial != "" {
		if opts.Initial, err = loadInitial(con, f, string(c.Initial)); err != nil {
			return err
		}
	}
	if err := c.Out.prepare(f, c.File, &c.In.Matrices, c.Convergence); err != nil {
		return err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	con.sayf("%s", describe(f.Instance))
	warnOfShortfalls(con, f.Instance)

	var curve history
	bar := newProgress(con)
	opts.Progress = func(p solve.Progress) {
		curve.add(p)
		bar.show(p.Done, standing(p.Cost, p.Vehicles, p.Feasible))
	}
	if c.Time != 0 {
		opts.TimeLimit = searchTime(time.Duration(c.Time), time.Since(con.started), f.Instance.Customers())
	}
	result, fault := solve.Solve(ctx, f.Instance, opts)
	bar.close()
	if fault != nil && result.Stop != solve.StopFault {
		return fault
	}
	err = c.Out.deliver(con, f, result.Solution)
	report := c.Out.reportAsWritten(f, result.Solution, result.Report)
	con.note(result.Solution.Notes(f.Instance))
	summarise(con, f, result.Backend, fmt.Sprintf("%s: %s", stopReasons[result.Stop], counted(result.Iterations, "iteration")), report)
	curve.add(solve.Progress{Elapsed: result.Elapsed, Cost: report.Cost, Feasible: report.Feasible()})
	return cmp.Or(fault, err, c.Out.draw(f, result.Solution), savePicture(c.Convergence, curve.draw), verdict(report))
}

// searchTime is what remains of the limit, less the time to load the program and write the result.
func searchTime(limit, spent time.Duration, customers int) time.Duration {
	reserve := min(20*time.Millisecond+time.Duration(customers)*time.Microsecond, limit/10)
	return max(limit-spent-reserve, time.Nanosecond) // zero would mean no limit
}

var stopReasons = map[solve.Stop]string{
	solve.StopTime:       "time is up",
	solve.StopIterations: "finished",
	solve.StopStagnation: "no more progress",
	solve.StopCanceled:   "interrupted",
	solve.StopFault:      "stopped by a device fault",
}

// history keeps the steps of the best cost, from the first feasible solution if there is one.
type history struct {
	samples  []vrpplot.Sample
	feasible bool
}

func (h *history) add(p solve.Progress) {
	if p.Feasible && !h.feasible {
		h.samples, h.feasible = nil, true
	}
	if n := len(h.samples); n >= 2 && h.samples[n-2].Cost == p.Cost && h.samples[n-1].Cost == p.Cost {
		h.samples = h.samples[:n-1]
	}
	h.samples = append(h.samples, vrpplot.Sample{Elapsed: p.Elapsed, Cost: p.Cost})
}

func (h *history) draw(w io.Writer, opts vrpplot.Options) error {
	if !h.feasible {
		opts.Title = "no feasible solution: cost of the least violating one"
	}
	return vrpplot.Convergence(w, h.samples, opts)
}
