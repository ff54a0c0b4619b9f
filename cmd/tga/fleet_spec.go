package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// vehicleSpec is the value of one --fleet.
type vehicleSpec struct {
	ID       string
	Depot    string
	EndDepot string
	Started  nameList
	Flags    vehicleFlags `embed:""`

	text string
}

// keyAliases are the names that JSON instances have for the same keys.
var keyAliases = map[string]string{"count": "vehicles", "fixed-cost": "vehicle-cost", "capacities": "capacity", "skill": "skills"}

// UnmarshalText reads key=value pairs as the flags of the same names. Any other
// key with a number is the capacity for the load of that name.
func (spec *vehicleSpec) UnmarshalText(text []byte) error {
	parser := kong.Must(spec, kong.NoDefaultHelp())
	var args, loads []string
	listing := false // the last key takes a list, which a comma may continue
	for pair := range strings.SplitSeq(string(text), ",") {
		name, value, valued := strings.Cut(pair, "=")
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		key := strings.ReplaceAll(name, "_", "-")
		key = cmp.Or(keyAliases[key], key)
		_, notNumber := strconv.ParseFloat(value, 64)
		switch known := slices.ContainsFunc(parser.Model.Flags, func(flag *kong.Flag) bool { return flag.Name == key }); {
		case !valued && key == "":
		case !valued && key == "open":
			args, listing = append(args, "--open"), false
		case !valued && listing:
			args[len(args)-1] += "+" + name
		case !valued:
			return fmt.Errorf("%q is not of the form key=value", name)
		case !known && notNumber == nil:
			loads, listing = append(loads, name+"="+value), false
		default:
			args, listing = append(args, "--"+key+"="+value), key == "capacity" || key == "skills" || key == "started"
		}
	}
	if _, err := parser.Parse(args); err != nil {
		return errors.New(strings.NewReplacer("--", "", "unknown flag", "unknown key").Replace(err.Error()))
	}
	if spec.text = string(text); loads == nil {
		return nil
	}
	if spec.Flags.Capacity != nil {
		name, _, _ := strings.Cut(loads[0], "=")
		return fmt.Errorf("unknown key %s; if it is a load, give every load by name in place of capacity", name)
	}
	spec.Flags.Capacity = &capacities{}
	return spec.Flags.Capacity.UnmarshalText([]byte(strings.Join(loads, ",")))
}

func (spec *vehicleSpec) apply(v *vrp.VehicleType, f *vrpfile.File, loads int) error {
	inst := f.Instance
	depots := inst.FirstCustomer()
	if spec.Depot == "" && depots > 1 {
		return fmt.Errorf("there are %d depots, so it must name one with depot=ID", depots)
	}
	var err error
	if spec.Depot != "" {
		v.Depot, err = findNode(inst, spec.Depot, "depot", 0, depots)
	}
	if spec.EndDepot != "" && err == nil {
		v.EndDepot = new(int)
		*v.EndDepot, err = findNode(inst, spec.EndDepot, "depot", 0, depots)
	}
	if err = cmp.Or(err, spec.Flags.apply(v, f, loads)); err != nil || len(spec.Started) == 0 {
		return err
	}
	if spec.Flags.Vehicles > 1 {
		return errors.New("a started route is one vehicle's: give each its own --fleet")
	}
	v.Count, v.Started = 1, &vrp.Started{Visits: make([]int, len(spec.Started))}
	for i, id := range spec.Started {
		if v.Started.Visits[i], err = findNode(inst, id, "customer", depots, len(inst.Nodes)); err != nil {
			return err
		}
	}
	return nil
}

// findNode looks among the nodes from first to before end.
func findNode(inst *vrp.Instance, id, kind string, first, end int) (int, error) {
	for node := first; node < end; node++ {
		if nodeName(inst, node) == id {
			return node, nil
		}
	}
	return 0, fmt.Errorf("there is no %s %q", kind, id)
}

// nodeName is a node's id, or else its number.
func nodeName(inst *vrp.Instance, node int) string {
	return cmp.Or(inst.Nodes[node].ID, strconv.Itoa(node))
}
