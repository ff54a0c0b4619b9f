package vrpfile

import "github.com/tensorvrp/tensorvrp/vrp"

// schedule is a checked solution under the user's names. It is the JSON form,
// and what the other forms are made from.
type schedule struct {
	Version    int              `json:"version"`
	Instance   string           `json:"instance,omitempty"`
	Feasible   bool             `json:"feasible"`
	Cost       float64          `json:"cost"`
	Distance   float64          `json:"distance"`
	Vehicles   int              `json:"vehicles"`
	Routes     []scheduledRoute `json:"routes"`
	Unserved   []unservedStop   `json:"unserved"`
	Violations []violation      `json:"violations"`
}

type scheduledRoute struct {
	Route       int             `json:"route"`
	VehicleType string          `json:"vehicle_type"`
	Cost        float64         `json:"cost"`
	Distance    float64         `json:"distance"`
	Duration    float64         `json:"duration"`
	Stops       []scheduledStop `json:"stops,omitempty"`
	named       bool            // the vehicle type is worth telling
}

type scheduledStop struct {
	ID        string    `json:"id"`
	Arrival   float64   `json:"arrival"`
	Wait      float64   `json:"wait"`
	Lateness  float64   `json:"lateness"`
	Departure float64   `json:"departure"`
	Load      float64   `json:"load"`
	Loads     []float64 `json:"loads,omitempty"` // all of them, if there are several
	// The times as the file writes them, if it has dates.
	ArrivalClock   string `json:"arrival_clock,omitempty"`
	DepartureClock string `json:"departure_clock,omitempty"`
	node           int
}

type unservedStop struct {
	ID      string     `json:"id"`
	Reason  vrp.Reason `json:"reason"`
	Message string     `json:"message"`
	node    int
}

type violation struct {
	Rule    vrp.Rule `json:"rule"`
	Route   int      `json:"route,omitempty"`
	Stop    string   `json:"stop,omitempty"`
	Amount  float64  `json:"amount"`
	Message string   `json:"message"`
}

func (f *File) schedule(sol vrp.Solution, report vrp.Report) schedule {
	nodes, types := nodeLabels(f.Instance), typeLabels(f.Instance)
	s := schedule{
		Version: jsonVersion, Instance: f.Instance.Name, Feasible: report.Feasible(),
		Cost: tidy(report.Cost), Distance: tidy(report.Distance), Vehicles: report.Vehicles,
		Routes: []scheduledRoute{}, Unserved: []unservedStop{}, Violations: []violation{},
	}
	for i, driven := range report.Routes {
		if len(driven.Stops) == 0 {
			continue
		}
		route := scheduledRoute{
			Route: i + 1, VehicleType: types[sol.Routes[i].Type],
			Cost: tidy(driven.Cost), Distance: tidy(driven.Distance), Duration: tidy(driven.Duration),
			named: len(types) > 1 || f.Instance.Fleet[0].ID != "",
		}
		for at := range driven.Stops {
			route.Stops = append(route.Stops, f.scheduleStop(driven, at, nodes))
		}
		s.Routes = append(s.Routes, route)
	}
	for _, left := range report.Unserved {
		s.Unserved = append(s.Unserved, unservedStop{nodes[left.Node], left.Reason, f.WithClockTimes(left.Message), left.Node})
	}
	for _, v := range report.Violations {
		broken := violation{Rule: v.Rule, Route: v.Route + 1, Amount: tidy(v.Amount), Message: v.Message}
		if v.Node >= 0 {
			broken.Stop = nodes[v.Node]
		}
		s.Violations = append(s.Violations, broken)
	}
	return s
}

func (f *File) scheduleStop(route vrp.RouteReport, at int, labels []string) scheduledStop {
	stop := route.Stops[at]
	s := scheduledStop{
		ID: labels[stop.Node], Arrival: tidy(stop.Arrival), Wait: tidy(stop.Wait), Lateness: tidy(stop.Lateness),
		Departure: tidy(stop.Departure), Load: tidy(stop.Load), node: stop.Node,
	}
	if route.Loads != nil {
		for _, load := range route.Loads[at] {
			s.Loads = append(s.Loads, tidy(load))
		}
	}
	if !f.Origin.IsZero() && f.TimeUnit != 0 {
		s.ArrivalClock, s.DepartureClock = f.timeText(stop.Arrival), f.timeText(stop.Departure)
	}
	return s
}
