package main

import (
	"fmt"
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// summarise tells what a search did, and what is wrong with its result.
func summarise(con *console, backend tga.Backend, work string, report vrp.Report) {
	const mostShown = 20
	con.sayf("back end: %s", backend)
	if backend.Fault != nil {
		con.sayf("note: the device failed, and the search carried on in Go")
	}
	con.sayf("%s in %.2f s", work, time.Since(con.started).Seconds())
	con.sayf("%s, distance %s", standing(report.Cost, report.Vehicles, report.Feasible()), figure(report.Distance))
	for i, violation := range report.Violations {
		if i == mostShown {
			con.sayf("  and %d more, which --format json lists", len(report.Violations)-i)
			break
		}
		con.sayf("  %s", violation)
	}
}

func standing(cost float64, vehicles int, feasible bool) string {
	status := "feasible"
	if !feasible {
		status = "infeasible"
	}
	return fmt.Sprintf("%s, cost %s, %s", status, figure(cost), counted(vehicles, "vehicle"))
}
