package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/bench"
	"github.com/tensorvrp/tensorvrp/tga"
)

type benchReportCmd struct {
	Customers count      `default:"1000" placeholder:"N" help:"Size of the instances. The default is ${default}."`
	Time      timeLimit  `short:"t" placeholder:"4s" help:"Time limit of each run of the solver."`
	Flags     benchFlags `embed:""`
}

// Run goes on after a study fails, since that is part of the report.
func (cmd *benchReportCmd) Run(ctx context.Context, con *console) error {
	options := cmd.Flags.options()
	options.Sizes, options.TimeLimit = []int{int(cmd.Customers)}, time.Duration(cmd.Time)
	options.Neighbors = cmp.Or(options.Neighbors, 20) // one θ for all three problems keeps the table short
	if options.Device == tga.Auto {
		options.Device = tga.OpenCL
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	studies := []bench.Study{bench.Parity, bench.Size, bench.Descent, bench.Solver}
	var reports []bench.Report
	var failures []error
	for i := 0; i < len(studies) && ctx.Err() == nil; i++ {
		report, err := runStudy(ctx, con, studies, i, nil, options)
		if report.Device == "" {
			return err
		}
		reports, failures = append(reports, report), append(failures, err)
	}
	fmt.Fprintf(con.stdout, "tga %s\n", release())
	err := bench.WriteSummary(con.stdout, reports...)
	if failures = slices.DeleteFunc(failures, func(err error) bool { return err == nil }); len(failures) > 0 {
		fmt.Fprintf(con.stdout, "\nFAILED\n%v\n", errors.Join(failures...))
		return errors.Join(err, errors.New("not every study passed; the report says why"))
	}
	return errors.Join(err, ctx.Err())
}
