package vrpfile

import (
	"fmt"
	"io"

	"github.com/tensorvrp/tensorvrp/vrp"
)

type position = [2]float64 // longitude, then latitude

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"` // a position, or a list of them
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
		ID    string `json:"id"`
		Kind  string `json:"kind"`
		Route int    `json:"route,omitempty"`
		Stop  int    `json:"stop,omitempty"`
		*scheduledStop
	}
	places := make([]place, len(inst.Nodes))
	for node, id := range nodeLabels(inst) {
		if places[node] = (place{ID: id, Kind: "unserved"}); node < inst.FirstCustomer() {
			places[node].Kind = "depot"
		}
	}
	var features []feature
	for _, route := range s.Routes {
		var line []position
		for i, stop := range route.Stops {
			if line = append(line, at(stop.node)); stop.node >= inst.FirstCustomer() {
				places[stop.node] = place{stop.ID, "customer", route.Route, i, &stop}
			}
		}
		route.Stops = nil
		features = append(features, feature{"Feature", geometry{"LineString", line}, route})
	}
	for node, p := range places {
		features = append(features, feature{"Feature", geometry{"Point", at(node)}, p})
	}
	return writeJSON(w, struct {
		Type     string    `json:"type"`
		Features []feature `json:"features"`
	}{"FeatureCollection", features})
}
