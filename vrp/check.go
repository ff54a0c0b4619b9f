package vrp

import (
	"cmp"
	"fmt"
	"slices"
)

// Check drives every route of sol and reports what happens. Broken rules are
// part of the report. An error means that there is nothing to drive: it wraps
// [ErrInvalidInstance] or [ErrInvalidSolution].
func Check(inst *Instance, sol Solution) (Report, error) {
	if err := inst.Validate(); err != nil {
		return Report{}, err
	}
	unserved, err := sol.Unserved(inst)
	if err != nil {
		return Report{}, err
	}
	c := checker{inst: inst}
	c.report.Routes = make([]RouteReport, len(sol.Routes))
	used := make([]int, len(inst.Fleet))
	for i, route := range sol.Routes {
		if len(route.Visits) > 0 {
			used[route.Type]++
			c.add(i, c.checkRoute(i, route))
		}
	}
	for i, v := range inst.Fleet {
		c.note(RuleFleet, -1, -1, beyond(float64(used[i]), float64(v.Count)), func() string {
			return fmt.Sprintf("%d routes use %s, which has %d vehicles", used[i], inst.describeType(i), v.Count)
		})
	}
	for _, node := range unserved {
		c.note(RuleUnserved, -1, node, 1, func() string { return inst.describe(node) + " is in no route" })
	}
	return c.report, nil
}

type checker struct {
	inst   *Instance
	report Report
}

func (c *checker) add(index int, route RouteReport) {
	r := &c.report
	r.Routes[index] = route
	r.Vehicles++
	r.Cost += route.Cost
	r.Distance += route.Distance
	r.Excess.Overload += route.Excess.Overload
	r.Excess.Lateness += route.Excess.Lateness
	r.Excess.Overtime += route.Excess.Overtime
	r.Excess.Overrun += route.Excess.Overrun
}

// note records a violation if amount is positive, and returns amount.
func (c *checker) note(rule Rule, route, node int, amount float64, words func() string) float64 {
	if amount > 0 {
		message := words()
		if route >= 0 {
			message = fmt.Sprintf("route %d: %s", route+1, message)
		}
		c.report.Violations = append(c.report.Violations, Violation{rule, route, node, amount, message})
	}
	return amount
}

func (c *checker) checkRoute(index int, route Route) RouteReport {
	inst, v := c.inst, c.inst.Fleet[route.Type]
	start, _ := inst.startWindow(v)
	t := inst.drive(route, start)
	if v.MaxDuration > 0 {
		t = inst.drive(route, start+min(t.float, t.waiting))
	}
	r := RouteReport{
		Cost: v.FixedCost + float64(v.Rate()*t.distance), Distance: t.distance, Duration: t.work + t.waiting, Stops: t.stops,
	}
	for _, node := range t.roadless {
		c.note(RuleRoad, index, node, 1, func() string { return "there is no road for the leg to " + inst.describe(node) })
	}
	peak := slices.MaxFunc(t.stops, func(a, b Stop) int { return cmp.Compare(a.Load, b.Load) })
	r.Excess.Overload = c.note(RuleCapacity, index, peak.Node, excess(peak.Load, v.Capacity), func() string {
		return fmt.Sprintf("load %.10g on leaving %s is above the capacity of %g", peak.Load, inst.describe(peak.Node), v.Capacity)
	})
	for _, stop := range t.stops {
		r.Excess.Lateness += c.note(RuleWindow, index, stop.Node, stop.Lateness, func() string {
			return fmt.Sprintf("late by %.10g at %s", stop.Lateness, inst.describe(stop.Node))
		})
	}
	r.Excess.Lateness += c.note(RuleWindow, index, -1, t.pastShift, func() string {
		return fmt.Sprintf("ends %.10g after its shift", t.pastShift)
	})
	limited := func(rule Rule, what string, value, most float64) float64 {
		return c.note(rule, index, -1, beyond(value, most), func() string {
			return fmt.Sprintf("%s %.10g is above the maximum of %g", what, value, most)
		})
	}
	r.Excess.Overtime = limited(RuleDuration, "duration", r.Duration, v.MaxDuration) +
		limited(RuleDuration, "travel and service time", t.work, v.MaxWork)
	r.Excess.Overrun = limited(RuleDistance, "distance", t.distance, v.MaxDistance)
	return r
}

// excess returns how far value lies above bound, forgiving the noise of adding
// decimal fractions in binary.
func excess(value, bound float64) float64 {
	if over := value - bound; over > 1e-9+float64(1e-14*bound) {
		return over
	}
	return 0
}

// beyond is excess for the limits where zero means none.
func beyond(value, most float64) float64 {
	if most == 0 {
		return 0
	}
	return excess(value, most)
}
