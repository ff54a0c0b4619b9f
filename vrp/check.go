package vrp

import (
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
		if started := v.StartedVisits(); used[i] == 0 && len(started) > 0 {
			c.note(RuleStarted, -1, started[0], float64(len(started)), func() string {
				return inst.describeType(i) + " has started, but has no route"
			})
		}
	}
	for _, node := range unserved {
		c.report.MissedPrizes += inst.Nodes[node].Prize
		if inst.mustServe(node) {
			c.note(RuleUnserved, -1, node, 1, func() string { return inst.describe(node) + " is in no route" })
		}
	}
	c.report.Cost += c.report.MissedPrizes
	c.report.Unserved = explain(inst, sol, c.report.Routes, unserved)
	return c.report, nil
}

// mustServe reports whether leaving the customer out breaks a rule.
func (inst *Instance) mustServe(customer int) bool {
	return !inst.AllowUnserved && inst.Nodes[customer].Required()
}

type checker struct {
	inst   *Instance
	report Report
	silent bool // measure the excess, but list no violations
}

func (c *checker) add(index int, route RouteReport) {
	r := &c.report
	r.Routes[index] = route
	r.Vehicles++
	r.Cost += route.Cost
	r.Distance += route.Distance
	r.Excess.add(route.Excess)
}

// note records a violation if amount is positive, and returns amount.
func (c *checker) note(rule Rule, route, node int, amount float64, words func() string) float64 {
	if amount > 0 && !c.silent {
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
	if v.MaxDuration > 0 || v.DurationCost > 0 {
		t = inst.drive(route, start+min(t.float, t.waiting))
	}
	r := RouteReport{Distance: t.distance, Duration: t.work + t.waiting, Stops: t.stops}
	r.Cost = v.FixedCost + float64(v.Rate()*r.Distance) + float64(v.DurationCost*r.Duration) + float64(v.TravelCost*t.travel)
	for _, node := range t.roadless {
		c.note(RuleRoad, index, node, 1, func() string { return "there is no road for the leg to " + inst.describe(node) })
	}
	c.checkLoads(index, route, &r)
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
	r.Excess.ExtraStops = limited(RuleStops, "the number of stops", float64(len(route.Visits)), float64(v.MaxStops))
	r.Excess.Mismatch = c.checkNeeds(index, route)
	c.checkStarted(index, route)
	return r
}

// checkLoads fills in the loads of r, and its overload.
func (c *checker) checkLoads(index int, route Route, r *RouteReport) {
	inst, loads := c.inst, c.inst.Loads()
	if loads > 1 {
		r.Loads = slices.Collect(slices.Chunk(make([]float64, loads*len(r.Stops)), loads))
	}
	for load := range loads {
		var carried float64
		for _, node := range route.Visits {
			delivery, _ := inst.Nodes[node].Load(load)
			carried += delivery
		}
		peak, where := carried, r.Stops[0].Node
		for i, stop := range r.Stops {
			delivery, pickup := inst.Nodes[stop.Node].Load(load)
			if carried = max(carried-delivery, 0) + pickup; carried > peak {
				peak, where = carried, stop.Node
			}
			if load == 0 {
				r.Stops[i].Load = carried
			}
			if loads > 1 {
				r.Loads[i][load] = carried
			}
		}
		capacity := inst.Fleet[route.Type].CapacityFor(load)
		r.Excess.Overload += c.note(RuleCapacity, index, where, excess(peak, capacity), func() string {
			return fmt.Sprintf("load %.10g%s on leaving %s is above the capacity of %g", peak, inst.loadLabel(load), inst.describe(where), capacity)
		})
	}
}

// checkNeeds returns one if the vehicle may not serve some customer of the route.
func (c *checker) checkNeeds(index int, route Route) (mismatch float64) {
	inst := c.inst
	for _, node := range route.Visits {
		if skill, lacks := inst.lackedSkill(route.Type, node); lacks {
			mismatch = c.note(RuleSkill, index, node, 1, func() string {
				return fmt.Sprintf("%s needs the skill %q, which %s lacks", inst.describe(node), skill, inst.describeType(route.Type))
			})
		}
		if inst.pinnedElsewhere(route.Type, node) {
			mismatch = c.note(RulePin, index, node, 1, func() string {
				return fmt.Sprintf("%s is pinned to other types than %s", inst.describe(node), inst.describeType(route.Type))
			})
		}
	}
	return mismatch
}

func (c *checker) checkStarted(index int, route Route) {
	started := c.inst.Fleet[route.Type].StartedVisits()
	for i, node := range started {
		if i == len(route.Visits) || route.Visits[i] != node {
			c.note(RuleStarted, index, node, float64(len(started)-i), func() string {
				return fmt.Sprintf("%s has started, so stop %d must be %s", c.inst.describeType(route.Type), i+1, c.inst.describe(node))
			})
			return
		}
	}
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
