package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

type checkCmd struct {
	File     string        `arg:"" help:"The instance, or - for standard input."`
	Solution fileName      `arg:"" name:"sol" help:"The solution, as .sol or JSON."`
	Out      outputFlags   `embed:""`
	In       instanceFlags `embed:""`
}

func (*checkCmd) Help() string {
	return "With --output or --format, the solution is written in that format in place of the report."
}

func (c *checkCmd) Run(con *console) error {
	return c.Out.answerFailure(con, c.check(con), c.File, string(c.Solution))
}

func (c *checkCmd) check(con *console) error {
	f, plan, err := c.In.loadWithSolution(con, c.File, c.Solution)
	if err != nil {
		return err
	}
	if err := c.Out.prepare(f, c.File, &c.In.Matrices); err != nil {
		return err
	}
	report, err := vrp.Check(f.Instance, plan.Solution)
	if err != nil {
		return err
	}
	con.sayf("%s", describe(f.Instance))
	if plan.Cost != 0 && !agrees(plan.Cost, report.Cost) {
		con.sayf("note: the solution claims a cost of %s%s", figure(plan.Cost), roundingHint(*f.Instance, plan))
	}
	con.note(plan.Solution.Notes(f.Instance))
	if c.Out.Output != "" || c.Out.Format != nil {
		err = c.Out.deliver(con, f, plan.Solution)
	} else {
		err = writeReport(con.stdout, f, report)
	}
	return cmp.Or(err, c.Out.draw(f, plan.Solution), verdict(report))
}

func writeReport(w io.Writer, f *vrpfile.File, report vrp.Report) error {
	out, status := bufio.NewWriter(w), "Feasible"
	if !report.Feasible() {
		status = "Infeasible"
	}
	_, _ = fmt.Fprintf(out, "%s\nCost %s\nDistance %s\nVehicles %d\n", status, figure(report.Cost), figure(report.Distance), report.Vehicles)
	for _, violation := range report.Violations {
		_, _ = fmt.Fprintf(out, "Violation (%s) %s\n", violation.Rule, violation)
	}
	for _, left := range report.Unserved {
		_, _ = fmt.Fprintf(out, "Unserved %s\n", unservedLine(f, left))
	}
	return out.Flush()
}

// agrees compares a cost with one that was printed, to its last digit.
func agrees(printed, cost float64) bool {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(printed, 'f', -1, 64), ".")
	return math.Abs(printed-cost) <= 0.5*math.Pow10(-len(decimals))+1e-6
}

// roundingHint looks for the usual reason why two programs' costs differ.
func roundingHint(inst vrp.Instance, plan vrpfile.Plan) string {
	for inst.Rounding = vrp.Exact; inst.Rounding <= vrp.Round3; inst.Rounding++ {
		if report, err := vrp.Check(&inst, plan.Solution); err == nil && agrees(plan.Cost, report.Cost) {
			return ", which --round " + inst.Rounding.String() + " gives"
		}
	}
	return ""
}
