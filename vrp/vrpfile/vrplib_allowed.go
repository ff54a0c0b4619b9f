package vrpfile

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

const allowedSection = "VEHICLES_ALLOWED_CLIENTS_SECTION"

// readAllowed returns, for each vehicle, the nodes that it may serve, in order.
// It returns nil if the file sets no such limits.
func (r *vrplibReader) readAllowed(vehicles int) ([][]int, error) {
	s := r.sections[allowedSection]
	if s == nil {
		return nil, nil
	}
	allowed := make([][]int, vehicles)
	numbers := numbering{"vehicle", "VEHICLES", s.firstNumber(), vehicles}
	_, err := s.numbered(numbers, func(line, vehicle int, values []float64) error {
		for _, value := range values {
			node, err := r.nodes.index(line, value)
			if err != nil {
				return err
			}
			allowed[vehicle] = append(allowed[vehicle], node)
		}
		slices.Sort(allowed[vehicle])
		allowed[vehicle] = slices.Compact(allowed[vehicle])
		return nil
	})
	return allowed, err
}

// pin turns the customers of each vehicle into the vehicle types of each customer.
func (r *vrplibReader) pin(allowed [][]int) {
	if allowed == nil {
		return
	}
	nodes, types := r.inst.Nodes, 0
	for vehicle, index := range r.file.vehicles {
		if index == types { // the first vehicle of its type
			types++
			for _, node := range allowed[vehicle] {
				pinTo(&nodes[node], index)
			}
		}
	}
	for i := range nodes {
		switch _, depot := slices.BinarySearch(r.depots, i); {
		case depot, nodes[i].Needs != nil && len(nodes[i].Needs.VehicleTypes) == types:
			nodes[i].Needs = nil
		case nodes[i].Needs == nil: // no pins would mean any vehicle
			nodes[i].Needs = &vrp.Needs{Skills: []string{"listed in " + allowedSection}}
		}
	}
}
