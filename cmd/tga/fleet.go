package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// vehicleFlags describe vehicles, on the command line or inside --fleet.
type vehicleFlags struct {
	Capacity     *amount  `placeholder:"N" help:"What a vehicle carries; inf for no limit."`
	Vehicles     count    `placeholder:"N" help:"Number of vehicles of each type, at each depot."`
	VehicleCost  *amount  `placeholder:"N" help:"Cost of each vehicle used. A high one minimises the fleet first."`
	DistanceCost positive `placeholder:"N" help:"Cost of a unit of distance."`
	Shift        string   `placeholder:"FROM-TO" help:"When routes may start and must end, such as 08:00-17:00."`
	MaxDuration  string   `placeholder:"TIME" help:"Longest route, waiting included, such as 7:30."`
	MaxDistance  positive `placeholder:"N" help:"Longest route by distance."`
	Open         bool     `help:"End routes at their last customer."`
}

type fleetFlags struct {
	All   vehicleFlags `embed:""`
	Types []string     `name:"fleet" sep:"none" placeholder:"TYPE" help:"Replace the fleet. Repeat for each type: id=van,vehicles=3,capacity=80,depot=ID. The flags above are keys too."`
}

// vehicleSpec is the value of one --fleet.
type vehicleSpec struct {
	ID       string
	Depot    string
	EndDepot string
	Flags    vehicleFlags `embed:""`
}

func (flags *fleetFlags) apply(f *vrpfile.File) error {
	inst := f.Instance
	loaded := slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.Delivery+n.Pickup > 0 })
	needsCapacity := loaded && flags.All.Capacity == nil
	if len(flags.Types) > 0 {
		inst.Fleet = make([]vrp.VehicleType, len(flags.Types))
	} else if f.Format == vrpfile.CSV && needsCapacity {
		return errors.New("the stops have loads, so give the vehicles' --capacity (inf for no limit)")
	}
	for i := range inst.Fleet {
		if err := flags.All.apply(&inst.Fleet[i], f.TimeUnit); err != nil {
			return err
		}
	}
	for i, text := range flags.Types {
		if err := applySpec(f, &inst.Fleet[i], text, needsCapacity); err != nil {
			return fmt.Errorf("--fleet %s: %w", text, err)
		}
	}
	return nil
}

// applySpec reads key=value pairs as the flags of the same names.
func applySpec(f *vrpfile.File, v *vrp.VehicleType, text string, needsCapacity bool) error {
	var spec vehicleSpec
	var args []string
	for pair := range strings.SplitSeq(text, ",") {
		args = append(args, "--"+strings.TrimSpace(pair))
	}
	if _, err := kong.Must(&spec, kong.NoDefaultHelp()).Parse(args); err != nil {
		return errors.New(strings.NewReplacer("--", "", "flag", "key").Replace(err.Error()))
	}
	if needsCapacity && spec.Flags.Capacity == nil {
		return errors.New("it needs a capacity")
	}
	depots := f.Instance.Nodes[:f.Instance.FirstCustomer()]
	if spec.Depot == "" && len(depots) > 1 {
		return fmt.Errorf("there are %d depots, so it must name one with depot=ID", len(depots))
	}
	var err error
	if v.ID = spec.ID; spec.Depot != "" {
		v.Depot, err = findDepot(depots, spec.Depot)
	}
	if spec.EndDepot != "" && err == nil {
		v.EndDepot = new(int)
		*v.EndDepot, err = findDepot(depots, spec.EndDepot)
	}
	return cmp.Or(err, spec.Flags.apply(v, f.TimeUnit))
}

func findDepot(depots []vrp.Node, id string) (int, error) {
	for i, depot := range depots {
		if cmp.Or(depot.ID, fmt.Sprint(i)) == id {
			return i, nil
		}
	}
	return 0, fmt.Errorf("there is no depot %q", id)
}

func (flags *vehicleFlags) apply(v *vrp.VehicleType, unit time.Duration) (err error) {
	if flags.Capacity != nil {
		v.Capacity = float64(*flags.Capacity)
	}
	if flags.VehicleCost != nil {
		v.FixedCost = float64(*flags.VehicleCost)
	}
	v.Count = cmp.Or(int(flags.Vehicles), v.Count)
	v.DistanceCost = cmp.Or(float64(flags.DistanceCost), v.DistanceCost)
	v.MaxDistance = cmp.Or(float64(flags.MaxDistance), v.MaxDistance)
	if flags.Open {
		v.Open, v.EndDepot = true, nil
	}
	if flags.MaxDuration != "" {
		if v.MaxDuration, err = parseTime(flags.MaxDuration, unit); err != nil {
			return fmt.Errorf("--max-duration: %w", err)
		} else if v.MaxDuration == 0 {
			return errors.New("--max-duration must be positive")
		}
	}
	if flags.Shift != "" {
		if v.Shift, err = parseShift(flags.Shift, unit); err != nil {
			return fmt.Errorf("--shift: %w", err)
		}
	}
	return nil
}

func parseShift(text string, unit time.Duration) (*vrp.Window, error) {
	from, to, ok := clock.CutRange(text)
	if !ok {
		return nil, fmt.Errorf("%q is not a range like 08:00-17:00", text)
	}
	earliest, early := parseTime(from, unit)
	latest, late := parseTime(to, unit)
	return &vrp.Window{Earliest: earliest, Latest: latest}, cmp.Or(early, late)
}

// parseTime reads a number in the file's unit of time, or 7:30, or 7h30m.
func parseTime(text string, unit time.Duration) (float64, error) {
	var number amount
	if number.UnmarshalText([]byte(text)) == nil {
		return float64(number), nil
	}
	since, ok := clock.Parse(text)
	if !ok {
		var err error
		if since, err = time.ParseDuration(text); err != nil {
			return 0, fmt.Errorf("%q is neither a number nor a time like 7:30", text)
		}
	}
	if unit == 0 {
		return 0, fmt.Errorf("the file's times have no unit, so give a plain number in place of %q", text)
	}
	return clock.In(since, unit), nil
}
