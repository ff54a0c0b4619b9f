package vrpfile

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

type position = [2]float64 // longitude, then latitude

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"` // a position, a list of them, or a list of such lists
}

type feature struct {
	Type       string   `json:"type"`
	Geometry   geometry `json:"geometry"`
	Properties any      `json:"properties"`
}

// writeGeoJSON writes a line for each route and a point for each place.
func (f *File) writeGeoJSON(w io.Writer, s schedule) error {
	inst := f.Instance
	if inst.Metric != vrp.GreatCircle {
		return fmt.Errorf("GeoJSON is %w for an instance without latitudes and longitudes", ErrUnsupported)
	}
	at := func(node int) position { return position{inst.Nodes[node].X, inst.Nodes[node].Y} }
	type place struct {
		ID      string     `json:"id"`
		Kind    string     `json:"kind"`
		Route   int        `json:"route,omitempty"`
		Stop    int        `json:"stop,omitempty"`
		Reason  vrp.Reason `json:"reason,omitempty"`
		Message string     `json:"message,omitempty"`
		*scheduledStop
	}
	places := make([]place, len(inst.Nodes))
	for node, id := range nodeLabels(inst)[:inst.FirstCustomer()] {
		places[node] = place{ID: id, Kind: "depot"}
	}
	for _, left := range s.Unserved {
		places[left.node] = place{ID: left.ID, Kind: "unserved", Reason: left.Reason, Message: left.Message}
	}
	var features []feature
	for _, route := range s.Routes {
		var line []position
		for i, stop := range route.Stops {
			if line = append(line, at(stop.node)); stop.node >= inst.FirstCustomer() {
				places[stop.node] = place{ID: stop.ID, Kind: "customer", Route: route.Route, Stop: i, scheduledStop: &stop}
			}
		}
		route.Stops = nil
		features = append(features, feature{"Feature", lineGeometry(line), route})
	}
	for node, p := range places {
		features = append(features, feature{"Feature", geometry{"Point", at(node)}, p})
	}
	return writeJSON(w, struct {
		Type     string    `json:"type"`
		Features []feature `json:"features"`
	}{"FeatureCollection", features})
}

// lineGeometry cuts a line where it crosses the antimeridian, as RFC 7946 asks in section 3.1.9.
func lineGeometry(line []position) geometry {
	var parts [][]position
	part := []position{line[0]}
	for _, to := range line[1:] {
		from := part[len(part)-1]
		switch edge := math.Copysign(180, from[0]); {
		case math.Abs(to[0]-from[0]) <= 180:
		case to[0] == -edge: // the same meridian
			to[0] = edge
		default:
			latitude := from[1] + (to[1]-from[1])*(edge-from[0])/(to[0]+2*edge-from[0])
			if from[0] != edge {
				part = append(part, position{edge, latitude})
			}
			parts, part = append(parts, part), []position{{-edge, latitude}}
		}
		part = append(part, to)
	}
	parts = slices.DeleteFunc(append(parts, part), func(part []position) bool { return len(part) < 2 })
	if len(parts) == 1 {
		return geometry{"LineString", parts[0]}
	}
	return geometry{"MultiLineString", parts}
}
