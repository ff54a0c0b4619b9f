package vrp

import "math"

// trip is what happens to one vehicle on one route.
type trip struct {
	stops                           []Stop
	distance, travel, work, waiting float64
	float                           float64 // how much later it could have left without being any later
	pastShift                       float64 // lateness of an open route, which has no last stop to carry it
	roadless                        []int   // nodes reached by a leg that has no road
}

// startWindow returns when a vehicle may start.
func (inst *Instance) startWindow(v VehicleType) (earliest, latest float64) {
	opens, closes := inst.Nodes[v.Depot].Window.Bounds()
	begins, ends := v.Shift.Bounds()
	return max(opens, begins), min(closes, ends)
}

// deadline returns when a vehicle must have finished.
func (inst *Instance) deadline(v VehicleType) float64 {
	_, ends := v.Shift.Bounds()
	if v.Open {
		return ends
	}
	_, closes := inst.Nodes[v.End()].Window.Bounds()
	return min(closes, ends)
}

func (inst *Instance) drive(route Route, start float64) trip {
	v := inst.Fleet[route.Type]
	_, lastStart := inst.startWindow(v)
	loading := inst.Nodes[v.Depot].Service
	first := Stop{Node: v.Depot, Arrival: start, Departure: start + loading}
	t := trip{stops: append(make([]Stop, 0, len(route.Visits)+2), first), work: loading, float: lastStart - start}
	for _, node := range route.Visits {
		t.visit(inst, node, inst.Nodes[node])
	}
	deadline := inst.deadline(v)
	if !v.Open {
		opens, _ := inst.Nodes[v.End()].Window.Bounds()
		t.visit(inst, v.End(), Node{Window: &Window{Earliest: opens, Latest: deadline}})
		return t
	}
	end := t.stops[len(t.stops)-1].Departure
	t.pastShift = excess(end, deadline)
	t.float = min(t.float, t.waiting+max(deadline-end, 0))
	return t
}

func (t *trip) visit(inst *Instance, number int, node Node) {
	last := t.stops[len(t.stops)-1]
	distance, travel := inst.Distance(last.Node, number), inst.Duration(last.Node, number)
	if math.IsInf(distance, 1) {
		t.roadless = append(t.roadless, number)
		distance, travel = 0, 0
	}
	opens, closes := node.Window.Bounds()
	stop := Stop{Node: number, Arrival: last.Departure + travel}
	stop.Wait, stop.Lateness = max(opens-stop.Arrival, 0), excess(max(stop.Arrival, opens), closes)
	begins := min(max(stop.Arrival, opens), closes) // an end depot may open after the shift has closed
	stop.Departure = begins + node.Service
	t.distance += distance
	t.travel += travel
	t.work += travel + node.Service
	t.waiting += stop.Wait
	t.float = min(t.float, t.waiting+closes-begins)
	t.stops = append(t.stops, stop)
}
