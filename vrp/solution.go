package vrp

import (
	"errors"
	"fmt"
	"slices"
)

// ErrInvalidSolution marks a solution that does not belong to its instance: it
// names a customer or vehicle type that does not exist, or repeats a customer.
var ErrInvalidSolution = errors.New("invalid solution")

// Solution is a set of routes.
type Solution struct {
	Routes []Route
}

// Route is the work of one vehicle. A route with no visits uses no vehicle.
type Route struct {
	// Type is the vehicle's index in Instance.Fleet.
	Type int
	// Visits lists customers by node number, in order, without the depots.
	Visits []int
}

// Clone returns a copy that shares no memory with s.
func (s Solution) Clone() Solution {
	routes := slices.Clone(s.Routes)
	for i := range routes {
		routes[i].Visits = slices.Clone(routes[i].Visits)
	}
	return Solution{Routes: routes}
}

// Unserved returns, in order, the customers of inst that no route visits. The
// error wraps [ErrInvalidSolution], unless inst is nil.
func (s Solution) Unserved(inst *Instance) ([]int, error) {
	if inst == nil {
		return nil, inst.Validate()
	}
	servedBy := make([]int, len(inst.Nodes))
	for r, route := range s.Routes {
		if route.Type < 0 || route.Type >= len(inst.Fleet) {
			return nil, fmt.Errorf("%w: route %d has vehicle type %d, but the fleet has %d types",
				ErrInvalidSolution, r+1, route.Type, len(inst.Fleet))
		}
		for _, node := range route.Visits {
			if node < inst.FirstCustomer() || node >= len(inst.Nodes) {
				return nil, fmt.Errorf("%w: route %d visits %d, but the customers are %d to %d",
					ErrInvalidSolution, r+1, node, inst.FirstCustomer(), len(inst.Nodes)-1)
			}
			if servedBy[node] != 0 {
				return nil, fmt.Errorf("%w: %s is visited twice, in routes %d and %d",
					ErrInvalidSolution, inst.describe(node), servedBy[node], r+1)
			}
			servedBy[node] = r + 1
		}
	}
	var unserved []int
	for node := inst.FirstCustomer(); node < len(inst.Nodes); node++ {
		if servedBy[node] == 0 {
			unserved = append(unserved, node)
		}
	}
	return unserved, nil
}
