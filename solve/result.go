package solve

import (
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Result is what [Solve] found. It belongs to the caller.
type Result struct {
	// Solution is the cheapest feasible solution found. If there is none, it is
	// the one that breaks the limits least.
	Solution vrp.Solution
	// Report is the plain checker's account of Solution: its cost, whether it is
	// feasible, its violations and its schedule.
	Report vrp.Report
	// Iterations counts as Options.Iterations does.
	Iterations int
	Elapsed    time.Duration
	Stop       Stop
	// Backend says where moves were evaluated, and why there.
	Backend tga.Backend
}

// Stop is the reason why a search ended.
type Stop string

// The reasons.
const (
	StopTime       Stop = "time"       // the time limit
	StopIterations Stop = "iterations" // the iteration limit, given or chosen
	StopStagnation Stop = "stagnation" // no new best for long, or nothing to improve
	StopCanceled   Stop = "canceled"   // the context ended
	StopFault      Stop = "fault"      // the device failed; Solve returns its error too
)

// Progress describes a search under way.
type Progress struct {
	Elapsed    time.Duration
	Iterations int
	// Done is the share of the budget that is spent, from 0 to 1.
	Done float64
	// Cost, Vehicles and Feasible describe the best solution so far.
	Cost     float64
	Vehicles int
	Feasible bool
	// Solution is that solution, the caller's to keep, if Options.ProgressRoutes is set. Otherwise it is nil.
	Solution *vrp.Solution
}
