package vrp

// Report is the checker's account of a solution.
type Report struct {
	// Cost and Distance leave out legs that have no road. Cost includes MissedPrizes.
	Cost, Distance float64
	// MissedPrizes sums the prizes of the customers in no route.
	MissedPrizes float64
	// Vehicles counts the routes that have visits.
	Vehicles int
	// Excess is summed over the routes.
	Excess Excess
	// Routes matches Solution.Routes index for index.
	Routes []RouteReport
	// Violations lists every rule that the solution breaks.
	Violations []Violation
	// Unserved lists the customers in no route, in order, whether or not that breaks a rule.
	Unserved []Unserved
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

// within reports whether no limit is broken by more than in other.
func (e Excess) within(other Excess) bool {
	return excess(e.Overload, other.Overload)+excess(e.Lateness, other.Lateness)+excess(e.Overtime, other.Overtime)+
		excess(e.Overrun, other.Overrun)+excess(e.ExtraStops, other.ExtraStops)+excess(e.Mismatch, other.Mismatch) == 0
}

func (e *Excess) add(other Excess) {
	e.Overload += other.Overload
	e.Lateness += other.Lateness
	e.Overtime += other.Overtime
	e.Overrun += other.Overrun
	e.ExtraStops += other.ExtraStops
	e.Mismatch += other.Mismatch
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
	// Loads holds every load on leaving each of Stops, indexed [stop][load].
	// It is nil for an instance with one load: see Stop.Load.
	Loads [][]float64
}

// Stop is one line of a schedule. A vehicle leaves its depot as early as it
// may; one with a MaxDuration or a DurationCost leaves later if that saves waiting.
type Stop struct {
	Node int
	// Service starts at Arrival + Wait - Lateness.
	Arrival, Wait, Lateness, Departure float64
	// Load is what the vehicle carries when it leaves: the first load, if there are several.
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
	RuleUnserved Rule = "unserved" // a required customer in no route
	RuleStops    Rule = "stops"    // more customers than MaxStops
	RuleSkill    Rule = "skill"    // a customer needs a skill that the vehicle lacks
	RulePin      Rule = "pin"      // a customer is pinned to other vehicle types
	RuleStarted  Rule = "started"  // a route does not begin with its started visits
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
