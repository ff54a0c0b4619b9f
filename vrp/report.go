package vrp

// Report is the checker's account of a solution.
type Report struct {
	// Cost and Distance leave out legs that have no road.
	Cost, Distance float64
	// Vehicles counts the routes that have visits.
	Vehicles int
	// Excess is summed over the routes.
	Excess Excess
	// Routes matches Solution.Routes index for index.
	Routes []RouteReport
	// Violations lists every rule that the solution breaks.
	Violations []Violation
}

// Feasible reports whether the solution breaks no rule.
func (r Report) Feasible() bool { return len(r.Violations) == 0 }

// Excess says by how much routes break their limits, in the instance's units.
type Excess struct {
	// Overload is the peak load above capacity, summed over the loads.
	Overload float64
	// Lateness is time warp: a late vehicle is charged for the delay and carries
	// on as if it had been on time, so that one delay is counted once.
	Lateness float64
	// Overtime is time above MaxDuration plus time above MaxWork.
	Overtime float64
	// Overrun is distance above MaxDistance.
	Overrun float64
	// ExtraStops counts customers above MaxStops.
	ExtraStops float64
	// Mismatch counts routes with a customer whom their vehicle may not serve.
	Mismatch float64
}

// RouteReport is the checker's account of one route. It is zero for a route
// with no visits.
type RouteReport struct {
	Cost, Distance float64
	// Duration is travel, service and waiting.
	Duration float64
	Excess   Excess
	// Stops starts with the depot and, unless the route is open, ends with one.
	Stops []Stop
}

// Stop is one line of a schedule. A vehicle leaves its depot as early as it
// may; one with a MaxDuration leaves later if that saves waiting.
type Stop struct {
	Node int
	// Service starts at Arrival + Wait - Lateness.
	Arrival, Wait, Lateness, Departure float64
	// Load is what the vehicle carries when it leaves.
	Load float64
}

// Rule is a kind of constraint.
type Rule string

// The rules that a solution can break.
const (
	RuleCapacity Rule = "capacity" // load above Capacity
	RuleWindow   Rule = "window"   // late for a window or the end of a shift
	RuleDuration Rule = "duration" // time above MaxDuration or MaxWork
	RuleDistance Rule = "distance" // distance above MaxDistance
	RuleRoad     Rule = "road"     // a leg that has no road
	RuleFleet    Rule = "fleet"    // more vehicles of a type than its Count
	RuleUnserved Rule = "unserved" // a customer in no route
)

// Violation is one broken rule.
type Violation struct {
	Rule Rule
	// Route indexes Solution.Routes, and Node Instance.Nodes. Each is -1 if it does not apply.
	Route, Node int
	// Amount is the excess in the rule's own unit.
	Amount float64
	// Message says all this in words, counting routes from one.
	Message string
}

// String returns the message.
func (v Violation) String() string { return v.Message }
