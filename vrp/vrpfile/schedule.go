package vrpfile

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// schedule is a checked solution under the user's names. It is the JSON form,
// and what CSV and GeoJSON are made from.
type schedule struct {
	Version    int              `json:"version"`
	Instance   string           `json:"instance,omitempty"`
	Feasible   bool             `json:"feasible"`
	Cost       float64          `json:"cost"`
	Distance   float64          `json:"distance"`
	Vehicles   int              `json:"vehicles"`
	Routes     []scheduledRoute `json:"routes"`
	Violations []violation      `json:"violations"`
}

type scheduledRoute struct {
	Route       int             `json:"route"`
	VehicleType string          `json:"vehicle_type"`
	Cost        float64         `json:"cost"`
	Distance    float64         `json:"distance"`
	Duration    float64         `json:"duration"`
	Stops       []scheduledStop `json:"stops,omitempty"`
}

type scheduledStop struct {
	ID        string  `json:"id"`
	Arrival   float64 `json:"arrival"`
	Wait      float64 `json:"wait"`
	Lateness  float64 `json:"lateness"`
	Departure float64 `json:"departure"`
	Load      float64 `json:"load"`
	node      int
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
		Routes: []scheduledRoute{}, Violations: []violation{},
	}
	for i, driven := range report.Routes {
		if len(driven.Stops) == 0 {
			continue
		}
		route := scheduledRoute{
			Route: i + 1, VehicleType: types[sol.Routes[i].Type],
			Cost: tidy(driven.Cost), Distance: tidy(driven.Distance), Duration: tidy(driven.Duration),
		}
		for _, stop := range driven.Stops {
			route.Stops = append(route.Stops, scheduledStop{
				nodes[stop.Node], tidy(stop.Arrival), tidy(stop.Wait), tidy(stop.Lateness), tidy(stop.Departure), tidy(stop.Load), stop.Node,
			})
		}
		s.Routes = append(s.Routes, route)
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

var scheduleColumns = []string{"route", "vehicle_type", "stop", "id", "arrival", "wait", "lateness", "departure", "load"}

func (f *File) writeCSV(w io.Writer, s schedule) error {
	header := slices.Clone(scheduleColumns)
	if f.TimeUnit != 0 {
		header = append(header, "arrival_clock", "departure_clock")
	}
	rows := [][]string{header}
	for _, route := range s.Routes {
		for i, stop := range route.Stops {
			row := []string{strconv.Itoa(route.Route), inert(route.VehicleType), strconv.Itoa(i), inert(stop.ID)}
			for _, value := range []float64{stop.Arrival, stop.Wait, stop.Lateness, stop.Departure, stop.Load} {
				row = append(row, formatNumber(value))
			}
			if f.TimeUnit != 0 {
				row = append(row, clock.Format(stop.Arrival, f.TimeUnit), clock.Format(stop.Departure, f.TimeUnit))
			}
			rows = append(rows, row)
		}
	}
	// A customer that is in no route must not vanish from the sheet.
	for _, v := range s.Violations {
		if v.Rule == vrp.RuleUnserved {
			row := make([]string, len(header))
			row[3] = inert(v.Stop)
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// inert stops a spreadsheet from taking a name for a formula, also where it
// splits cells at semicolons or tabs.
func inert(name string) string {
	var safe strings.Builder
	starting := true
	for _, r := range name {
		if starting && strings.ContainsRune("=+-@＝＋－＠", r) {
			safe.WriteByte('\'')
		}
		starting = strings.ContainsRune(";\t\r\n", r) || starting && (r == ' ' || r == '"')
		safe.WriteRune(r)
	}
	return safe.String()
}
