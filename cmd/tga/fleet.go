package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// vehicleFlags describe vehicles, on the command line or inside --fleet.
type vehicleFlags struct {
	Capacity     *amount  `placeholder:"N" help:"What a vehicle carries; inf for no limit."`
	Vehicles     count    `placeholder:"N" help:"Number of vehicles of each type, at each depot."`
	VehicleCost  *amount  `placeholder:"N" help:"Cost of each vehicle used. A high one minimises the fleet first."`
	DistanceCost positive `placeholder:"N" help:"Cost of a unit of distance."`
	Shift        *shift   `placeholder:"FROM-TO" help:"When routes may start and must end, such as 08:00-17:00."`
	MaxDuration  *moment  `placeholder:"TIME" help:"Longest route, waiting included, such as 7:30."`
	MaxDistance  positive `placeholder:"N" help:"Longest route by distance."`
	Open         bool     `help:"End routes at their last customer."`
}

type fleetFlags struct {
	All   vehicleFlags  `embed:""`
	Types []vehicleSpec `name:"fleet" sep:"none" placeholder:"TYPE" help:"Replace the fleet. Repeat for each type: id=van,vehicles=3,capacity=80,depot=ID. The flags above are keys too."`

	placesOnly bool // nothing will be carried, so no capacity is needed
}

// vehicleSpec is the value of one --fleet.
type vehicleSpec struct {
	ID       string
	Depot    string
	EndDepot string
	Flags    vehicleFlags `embed:""`

	text string
}

// UnmarshalText reads key=value pairs as the flags of the same names.
func (spec *vehicleSpec) UnmarshalText(text []byte) error {
	var args []string
	for pair := range strings.SplitSeq(string(text), ",") {
		key, value, valued := strings.Cut(pair, "=")
		if key = strings.TrimSpace(key); valued {
			key += "=" + strings.TrimSpace(value)
		} else if key != "open" && key != "" {
			return fmt.Errorf("%q is not of the form key=value", key)
		}
		if key != "" {
			args = append(args, "--"+key)
		}
	}
	if _, err := kong.Must(spec, kong.NoDefaultHelp()).Parse(args); err != nil {
		return errors.New(strings.NewReplacer("--", "", "unknown flag", "unknown key").Replace(err.Error()))
	}
	spec.text = string(text)
	return nil
}

func (flags *fleetFlags) apply(f *vrpfile.File) error {
	inst := f.Instance
	loaded := slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.Delivery+n.Pickup > 0 })
	needsCapacity := loaded && flags.All.Capacity == nil && !flags.placesOnly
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
	for i, spec := range flags.Types {
		if err := spec.apply(f, &inst.Fleet[i], needsCapacity); err != nil {
			return fmt.Errorf("--fleet %s: %w", spec.text, err)
		}
	}
	limited := func(v vrp.VehicleType) bool { return v.Capacity > 0 && !math.IsInf(v.Capacity, 1) }
	if f.Format == vrpfile.CSV && !loaded && slices.ContainsFunc(inst.Fleet, limited) {
		f.Notes = append(f.Notes, "the capacity limits nothing, because no stop has a load in a column named delivery or pickup")
	}
	return nil
}

func (spec *vehicleSpec) apply(f *vrpfile.File, v *vrp.VehicleType, needsCapacity bool) error {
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
	if flags.MaxDuration != nil {
		if v.MaxDuration, err = flags.MaxDuration.in(unit); err != nil {
			return fmt.Errorf("--max-duration: %w", err)
		} else if v.MaxDuration == 0 {
			return errors.New("--max-duration must be positive")
		}
	}
	if flags.Shift != nil {
		if v.Shift, err = flags.Shift.in(unit); err != nil {
			return fmt.Errorf("--shift: %w", err)
		}
	}
	return nil
}
