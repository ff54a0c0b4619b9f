package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// vehicleFlags describe vehicles, on the command line or inside --fleet.
type vehicleFlags struct {
	Capacity     *capacities `placeholder:"N" help:"What a vehicle carries; inf for no limit. For several loads: weight=800,volume=6, or 800+6."`
	Vehicles     count       `placeholder:"N" help:"Number of vehicles of each type, at each depot."`
	Skills       nameList    `placeholder:"A+B" help:"What the vehicles are fit for, such as fridge+lift."`
	VehicleCost  *amount     `placeholder:"N" help:"Cost of each vehicle used. A high one minimises the fleet first."`
	DistanceCost *amount     `placeholder:"N" help:"Cost of a unit of distance. It may be 0 if time has a cost."`
	DurationCost *rate       `placeholder:"N" help:"Cost of a unit of a route's time, waiting included, or per hour, as in 30/h."`
	TravelCost   *rate       `placeholder:"N" help:"Cost of a unit of driving time, or per hour."`
	Shift        *shift      `placeholder:"FROM-TO" help:"When routes may start and must end, such as 08:00-17:00."`
	MaxDuration  *moment     `placeholder:"TIME" help:"Longest route, waiting included, such as 7:30."`
	MaxDistance  positive    `placeholder:"N" help:"Longest route by distance."`
	MaxStops     count       `placeholder:"N" help:"Most customers on a route."`
	Open         bool        `help:"End routes at their last customer."`
}

type fleetFlags struct {
	All   vehicleFlags  `embed:""`
	Types []vehicleSpec `name:"fleet" sep:"none" placeholder:"TYPE" help:"Replace the fleet. Repeat for each type: id=van,vehicles=3,capacity=80,depot=ID,started=A+B. The flags above are keys too."`

	placesOnly bool // nothing will be carried, so no capacity is needed
}

func isOrderList(f *vrpfile.File) bool { return f.Format == vrpfile.CSV || f.Format == vrpfile.XLSX }

func (flags *fleetFlags) apply(f *vrpfile.File) error {
	if f.Format == vrpfile.VROOM && (len(flags.Types) > 0 || !reflect.ValueOf(flags.All).IsZero()) {
		return errors.New("a VROOM request is answered with its own vehicles, so the flags for the fleet do not apply")
	}
	inst, loads := f.Instance, loadCount(f.Instance)
	needsCapacity := f.NeedsCapacity() && flags.All.Capacity == nil && !flags.placesOnly
	if len(flags.Types) > 0 {
		if err := flags.replace(f); err != nil {
			return err
		}
	} else if isOrderList(f) && needsCapacity {
		return errors.New("the stops have loads, so give the vehicles' --capacity (inf for no limit)")
	}
	for i := range inst.Fleet {
		if err := flags.All.apply(&inst.Fleet[i], f, loads); err != nil {
			return err
		}
	}
	for i, spec := range flags.Types {
		if needsCapacity && spec.Flags.Capacity == nil {
			return fmt.Errorf("--fleet %s: it needs a capacity", spec.text)
		}
		if err := spec.apply(&inst.Fleet[i], f, loads); err != nil {
			return fmt.Errorf("--fleet %s: %w", spec.text, err)
		}
	}
	if err := cmp.Or(flags.evenOut(f, loads), flags.checkFreeDistance(inst.Fleet)); err != nil {
		return err
	}
	loaded := slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.Delivery+n.Pickup > 0 })
	limited := func(v vrp.VehicleType) bool { return !math.IsInf(v.Capacity, 1) }
	if isOrderList(f) && loads == 1 && !loaded && slices.ContainsFunc(inst.Fleet, limited) {
		f.Notes = append(f.Notes, "the capacity limits nothing, because no stop has a load; --column delivery=HEADING names a column of loads")
	}
	return nil
}

// replace gives the file a fleet with the ids of the --fleet flags, and no limits yet.
func (flags *fleetFlags) replace(f *vrpfile.File) error {
	fleet := make([]vrp.VehicleType, len(flags.Types))
	for i, spec := range flags.Types {
		fleet[i] = vrp.VehicleType{ID: spec.ID, Capacity: math.Inf(1)}
	}
	return f.SetFleet(fleet)
}

// evenOut gives every type as many capacities as the one with most.
func (flags *fleetFlags) evenOut(f *vrpfile.File, loads int) error {
	fleet := f.Instance.Fleet
	several := func(v vrp.VehicleType) bool { return v.Equipment != nil && len(v.Equipment.Capacities) > 0 }
	if loads == 1 || len(flags.Types) == 0 || isOrderList(f) && !slices.ContainsFunc(fleet, several) {
		return nil
	}
	for i, v := range fleet {
		if !several(v) && !math.IsInf(v.Capacity, 1) {
			return fmt.Errorf("--fleet %s: the capacity has 1 number, but the stops have %d loads%s", flags.Types[i].text, loads, listed(f.Instance.LoadNames))
		}
		equip(&fleet[i]).Capacities = widen(&v, loads)[1:]
	}
	return nil
}

// checkFreeDistance sees to it that a distance cost of 0 holds, and that something else has a cost.
func (flags *fleetFlags) checkFreeDistance(fleet []vrp.VehicleType) error {
	for i := range fleet {
		cost := flags.All.DistanceCost
		if len(flags.Types) > 0 {
			cost = cmp.Or(flags.Types[i].Flags.DistanceCost, cost)
		}
		if cost == nil || *cost != 0 {
			continue
		}
		if fleet[i].DistanceCost = 0; fleet[i].Rate() != 0 {
			return misuse("--distance-cost must be a positive number, unless there is a --duration-cost or a --travel-cost")
		}
	}
	return nil
}

func (flags *vehicleFlags) apply(v *vrp.VehicleType, f *vrpfile.File, loads int) (err error) {
	if flags.Capacity != nil {
		if err := flags.Capacity.apply(v, f, loads); err != nil {
			return err
		}
	}
	if flags.Skills != nil {
		equip(v).Skills = flags.Skills
	}
	v.Count = cmp.Or(int(flags.Vehicles), v.Count)
	v.MaxDistance = cmp.Or(float64(flags.MaxDistance), v.MaxDistance)
	v.MaxStops = cmp.Or(int(flags.MaxStops), v.MaxStops)
	if flags.Open {
		v.Open, v.EndDepot = true, nil
	}
	if flags.MaxDuration != nil {
		if v.MaxDuration, err = flags.MaxDuration.span(f.TimeUnit); err != nil {
			return fmt.Errorf("--max-duration: %w", err)
		} else if v.MaxDuration == 0 {
			return errors.New("--max-duration must be positive")
		}
	}
	if flags.Shift != nil {
		if v.Shift, err = flags.Shift.in(f); err != nil {
			return fmt.Errorf("--shift: %w", err)
		}
	}
	return flags.applyCosts(v, f)
}

func (flags *vehicleFlags) applyCosts(v *vrp.VehicleType, f *vrpfile.File) (err error) {
	if flags.VehicleCost != nil {
		v.FixedCost = float64(*flags.VehicleCost)
	}
	if flags.DurationCost != nil || flags.TravelCost != nil {
		v.DistanceCost = v.Rate() // the model would otherwise make distance free
	}
	if flags.DistanceCost != nil {
		v.DistanceCost = float64(*flags.DistanceCost)
	}
	if flags.DurationCost != nil {
		v.DurationCost, err = flags.DurationCost.per(f.TimeUnit)
	}
	if flags.TravelCost != nil && err == nil {
		v.TravelCost, err = flags.TravelCost.per(f.TimeUnit)
	}
	return err
}
