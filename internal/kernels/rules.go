package kernels

import (
	"fmt"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// This file tells the preamble of each rule: its build option, and its words of a segment and a vehicle.

// Defines returns the build options of the [Preamble], for segments of so many
// lanes and work-groups of at most so many items. Legs come from [PackLegs].
func Defines(problem *exact.Problem, lanes, group int) string {
	return defines(problem, lanes, group, untabulatedGrid(problem))
}

func defines(problem *exact.Problem, lanes, group int, grid *exact.Grid) string {
	var options strings.Builder
	options.WriteString("-cl-std=CL1.2 -w") // some drivers print warnings to standard error
	define := func(name string, value int64) { fmt.Fprintf(&options, " -D%s=%d", name, value) }
	flag := func(name string, on bool) { define(name, int64(count(on))) }

	define("LANES", int64(lanes))
	define("GROUP", int64(group))
	define("EXTRA_LOADS", int64(problem.ExtraLoads))
	define("CLASS_WORDS", int64(problem.ClassWords))
	flag("WIDE_WORDS", problem.WideWords)
	flag("WIDE_LEGS", problem.WideLegs)
	flag("SYMMETRIC", problem.Symmetric)
	flag("SEPARATE_TIMES", problem.Time != problem.Distance)
	flag("PICKUPS", problem.Pickups)
	flag("WINDOWS", problem.Windows)
	flag("MAX_DURATION", problem.MaxDuration)
	flag("MAX_WORK", problem.MaxWork)
	flag("MAX_DISTANCE", problem.MaxDistance)
	flag("MAX_STOPS", problem.MaxStops)
	flag("TIME_COST", problem.TimeCost)
	flag("SURCHARGES", problem.HasSurcharges)
	flag("STARTED", problem.Started)
	flag("OPTIONAL", problem.Optional)
	flag("MIXED_RATES", problem.MixedRates)
	flag("MIXED_ENDS", problem.MixedEnds)
	if flag("GRID", grid != nil); grid != nil {
		flag("OPEN", problem.Open)
		flag("NARROW_GRID", grid.Narrow)
		flag("GRID_ROUNDS_UP", grid.RoundUp)
		define("GRID_BIAS", grid.Bias)
		define("GRID_DIVISOR", grid.Divisor)
		define("GRID_FACTOR", grid.Factor)
	}
	return options.String()
}

// Segment follows SEGMENT_FIELDS in segment.cl. A nil cargo is that of a depot.
func (p *Packer) Segment(s *exact.Segment, cargo exact.Cargo) {
	if words := p.CargoWords(); len(cargo) < words {
		p.cargo = append(p.cargo[:0], make(exact.Cargo, words)...)
		cargo = p.cargo
	}
	p.Words(s.Distance)
	p.load(s.Load)
	for extra := range p.ExtraLoads {
		p.load(cargo.Load(extra))
	}
	if p.Windows {
		p.Words(s.Time.Duration, s.Time.Earliest, s.Time.Latest, s.Time.Warp)
	}
	p.wordIf(p.CountsWork(), s.Work)
	p.wordIf(p.TimeCost, s.Travel)
	p.wordIf(p.HasSurcharges, s.Surcharge)
	p.wordIf(p.MaxStops, int64(s.Stops))
	p.Words(cargo[len(cargo)-p.ClassWords:]...)
}

func (p *Packer) load(load exact.Load) {
	if p.Pickups {
		p.Words(load.In, load.Out)
	}
	p.Words(load.Peak)
}

// vehicle follows vehicle_at in judge.cl.
func (p *Packer) vehicle(v *exact.Vehicle) {
	p.Long(v.Fixed)
	p.Long(v.Rate)
	if p.TimeCost {
		p.Long(v.DurationRate)
		p.Long(v.TravelRate)
	}
	p.Words(v.Capacity)
	p.Words(v.Capacities...)
	p.wordIf(p.MaxDuration, v.MaxDuration)
	p.wordIf(p.MaxWork, v.MaxWork)
	p.wordIf(p.MaxDistance, v.MaxDistance)
	p.wordIf(p.MaxStops, int64(v.MaxStops))
	own, bit := v.ClassBit()
	for word := range p.ClassWords {
		p.Words(bit * int64(count(word == own)))
	}
}
