package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// summarise tells what a search did, and what is wrong with its result.
func summarise(con *console, f *vrpfile.File, backend tga.Backend, work string, report vrp.Report) {
	con.sayf("back end: %s", backend)
	if backend.Fault != nil {
		con.sayf("note: the device failed, and the search carried on in Go")
	}
	con.sayf("%s in %.2f s", work, time.Since(con.started).Seconds())
	con.sayf("%s, distance %s", standing(report.Cost, report.Vehicles, report.Feasible()), figure(report.Distance))
	listSome(con, len(report.Violations), func(i int) string { return report.Violations[i].Message })
	if len(report.Unserved) == 0 {
		return
	}
	missed := ""
	if report.MissedPrizes > 0 {
		missed = ", whose prizes of " + figure(report.MissedPrizes) + " are in the cost"
	}
	con.sayf("%s unserved%s:", counted(len(report.Unserved), "customer"), missed)
	listSome(con, len(report.Unserved), func(i int) string { return unservedLine(f, report.Unserved[i]) })
}

func unservedLine(f *vrpfile.File, left vrp.Unserved) string {
	return nodeName(f.Instance, left.Node) + ": " + f.WithClockTimes(left.Message)
}

// listSome shows the first lines of a list.
func listSome(con *console, size int, line func(int) string) {
	const mostShown = 20
	for i := range min(size, mostShown) {
		con.sayf("  %s", line(i))
	}
	if size > mostShown {
		con.sayf("  and %d more, which --format json lists", size-mostShown)
	}
}

// warnOfShortfalls says, before any search, that the fleet is plainly too small.
func warnOfShortfalls(con *console, inst *vrp.Instance) {
	outcome := "no plan can be feasible; add vehicles, or give --allow-unserved"
	if inst.AllowUnserved {
		outcome = "some will go unserved"
	}
	for _, shortfall := range inst.Shortfalls() {
		con.sayf("note: the fleet is too small: %s, so %s", shortfall, outcome)
	}
}

func standing(cost float64, vehicles int, feasible bool) string {
	status := "feasible"
	if !feasible {
		status = "infeasible"
	}
	return fmt.Sprintf("%s, cost %s, %s", status, figure(cost), counted(vehicles, "vehicle"))
}

// figure shows a number to people, with six decimals at most.
func figure(value float64) string {
	return strconv.FormatFloat(math.Round(value*1e6)/1e6, 'f', -1, 64)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// describe names an instance and its rounding.
func describe(inst *vrp.Instance) string {
	distances := "rounding " + inst.Rounding.String()
	if inst.Distances != nil {
		distances = "distances as given (no rounding)"
	}
	return strings.TrimPrefix(fmt.Sprintf("%s: %s, %s", inst.Name, counted(inst.Customers(), "customer"), distances), ": ")
}

// verdict is nil for a feasible solution.
func verdict(report vrp.Report) error {
	if report.Feasible() {
		return nil
	}
	more := ""
	if n := len(report.Violations) - 1; n > 0 {
		more = " (and " + counted(n, "more violation") + ")"
	}
	return fmt.Errorf("%w: %s%s", errInfeasible, report.Violations[0], more)
}
