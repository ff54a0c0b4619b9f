package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// capacities is a flag's limits on loads: 800, or 800+6, or weight=800,volume=6.
type capacities struct {
	limits []amount
	names  []string // of each limit, or nil
}

func (c *capacities) UnmarshalText(text []byte) error {
	// The plus of 1e+3 divides nothing.
	for _, item := range splitList(strings.NewReplacer("e+", "e", "E+", "E", "/", "+", ":", "=").Replace(string(text))) {
		name, number, named := strings.Cut(item, "=")
		if !named {
			number = name
		} else {
			c.names = append(c.names, strings.TrimSpace(name))
		}
		var limit amount
		if err := limit.UnmarshalText([]byte(strings.TrimSpace(number))); err != nil {
			return err
		}
		c.limits = append(c.limits, limit)
	}
	if len(c.limits) == 0 || c.names != nil && len(c.names) != len(c.limits) {
		return fmt.Errorf("%q must be a number, or one for each load, as in 800+6 or weight=800,volume=6", text)
	}
	return nil
}

// loadCount is the number of loads that a file's customers have.
func loadCount(inst *vrp.Instance) int { return max(inst.Loads(), len(inst.LoadNames)) }

// apply gives a vehicle type its capacities. Those that are not named stay as they are, or else have no limit.
func (c *capacities) apply(v *vrp.VehicleType, f *vrpfile.File, loads int) error {
	names := f.Instance.LoadNames
	if c.names == nil && len(c.limits) == 1 && (loads == 1 || isOrderList(f)) {
		v.Capacity = float64(c.limits[0]) // the reader knows whether a list's first load may be limited alone
		return nil
	}
	if c.names == nil && len(c.limits) != loads {
		return fmt.Errorf("the capacity has %s, but the stops have %s%s", counted(len(c.limits), "number"), counted(loads, "load"), listed(names))
	}
	limits := widen(v, loads)
	for i, limit := range c.limits {
		load := i
		if c.names != nil {
			load = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, c.names[i]) })
		}
		if load < 0 {
			return misuse("unknown key %s: the stops have no load of that name%s", c.names[i], listed(names))
		}
		limits[load] = float64(limit)
	}
	v.Capacity, equip(v).Capacities = limits[0], limits[1:]
	return nil
}

// widen returns a vehicle type's capacity for each of so many loads, with no limit where it has none.
func widen(v *vrp.VehicleType, loads int) []float64 {
	limits := []float64{v.Capacity}
	if v.Equipment != nil {
		limits = append(limits, v.Equipment.Capacities...)
	}
	for len(limits) < loads {
		limits = append(limits, math.Inf(1))
	}
	return limits
}

// equip gives a vehicle type equipment that it shares with no other.
func equip(v *vrp.VehicleType) *vrp.Equipment {
	var own vrp.Equipment
	if v.Equipment != nil {
		own = *v.Equipment
	}
	v.Equipment = &own
	return &own
}

func listed(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return " (" + strings.Join(names, ", ") + ")"
}
