package vrp

import (
	"fmt"
	"math"
)

// validateService looks for a customer that no vehicle can serve.
func (inst *Instance) validateService() error {
	paths := shortestPaths{inst: inst, from: map[origin][]float64{}}
	for node := inst.FirstCustomer(); node < len(inst.Nodes); node++ {
		// Neither a matrix nor rounded distances obey the triangle inequality, so
		// a detour may succeed where the direct trip fails.
		if inst.obstacle(node, inst.direct) == "" {
			continue
		}
		if cause := inst.obstacle(node, paths.length); cause != "" {
			return inst.nodeError(node, cause)
		}
	}
	return nil
}

// origin names a family of trips that share a depot.
type origin struct {
	depot    int
	homeward bool // to the depot, not from it
	timed    bool // in time, not distance
}

func (inst *Instance) direct(o origin, node int) float64 {
	from, to := o.depot, node
	if o.homeward {
		from, to = to, from
	}
	if o.timed {
		return inst.Duration(from, to)
	}
	return inst.Distance(from, to)
}

// obstacle says why no vehicle can serve the customer, or returns "".
func (inst *Instance) obstacle(node int, trip func(origin, int) float64) string {
	need := max(inst.Nodes[node].Delivery, inst.Nodes[node].Pickup)
	var capacity float64
	var cause string
	for _, v := range inst.Fleet {
		capacity = max(capacity, v.Capacity)
		if excess(need, v.Capacity) > 0 {
			continue
		}
		if cause = inst.tripObstacle(node, v, trip); cause == "" {
			return ""
		}
	}
	if cause == "" {
		return fmt.Sprintf("its demand of %.10g is above the capacity of %.10g", need, capacity)
	}
	return cause
}

func (inst *Instance) tripObstacle(node int, v VehicleType, trip func(origin, int) float64) string {
	distance, out, back := trip(origin{depot: v.Depot}, node), trip(origin{depot: v.Depot, timed: true}, node), 0.0
	if !v.Open {
		distance += trip(origin{depot: v.End(), homeward: true}, node)
		back = trip(origin{depot: v.End(), homeward: true, timed: true}, node)
	}
	out += inst.Nodes[v.Depot].Service
	back += inst.Nodes[node].Service
	start, _ := inst.startWindow(v)
	opens, closes := inst.Nodes[node].Window.Bounds()
	end := max(start+out, opens) + back
	switch {
	case math.IsInf(distance, 1):
		return "no road joins it to the depot"
	case excess(start+out, closes) > 0:
		return fmt.Sprintf("its window closes at %.10g, but no vehicle can arrive before %.10g", closes, start+out)
	case excess(end, inst.deadline(v)) > 0:
		return fmt.Sprintf("a route that serves it ends at %.10g at best, but must end by %.10g", end, inst.deadline(v))
	case beyond(distance, v.MaxDistance) > 0:
		return fmt.Sprintf("serving it takes a distance of %.10g, above the maximum of %.10g", distance, v.MaxDistance)
	}
	for _, most := range []float64{v.MaxDuration, v.MaxWork} {
		if beyond(out+back, most) > 0 {
			return fmt.Sprintf("serving it takes a time of %.10g, above the maximum of %.10g", out+back, most)
		}
	}
	return ""
}

// shortestPaths runs Dijkstra's algorithm once for each origin that is asked for.
type shortestPaths struct {
	inst *Instance
	from map[origin][]float64
}

func (s shortestPaths) length(o origin, node int) float64 {
	// Rounding gains next to nothing, and the search is quadratic.
	const mostLocatedNodes = 2000
	if s.inst.Distances == nil && s.inst.Durations == nil && len(s.inst.Nodes) > mostLocatedNodes {
		return s.inst.direct(o, node)
	}
	if s.from[o] == nil {
		s.from[o] = s.search(o)
	}
	return s.from[o][node]
}

func (s shortestPaths) search(o origin) []float64 {
	length := make([]float64, len(s.inst.Nodes))
	var open []int
	for node := s.inst.FirstCustomer(); node < len(length); node++ {
		length[node] = s.inst.direct(o, node)
		open = append(open, node)
	}
	for len(open) > 0 {
		nearest := 0
		for i, node := range open {
			if length[node] < length[open[nearest]] {
				nearest = i
			}
		}
		via := origin{open[nearest], o.homeward, o.timed}
		open[nearest], open = open[len(open)-1], open[:len(open)-1]
		passed := length[via.depot]
		if o.timed {
			passed += s.inst.Nodes[via.depot].Service
		}
		for _, node := range open {
			length[node] = min(length[node], passed+s.inst.direct(via, node))
		}
	}
	return length
}
