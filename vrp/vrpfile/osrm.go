package vrpfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// osrmTable is an answer of OSRM's table service, in metres and seconds. JSON with
// nothing but rows is bare, and states no unit.
type osrmTable struct {
	distances, durations  []json.RawMessage
	sources, destinations []osrmWaypoint
	estimated             int // entries for which OSRM fell back on a straight line
	bare                  bool
}

type osrmWaypoint struct {
	Location []float64 `json:"location"` // longitude and latitude, on the nearest road
	Distance float64   `json:"distance"` // metres from there to the place that was asked for
}

func parseOSRM(text string) (*osrmTable, error) {
	var answer struct {
		Code         string            `json:"code"`
		Message      string            `json:"message"`
		Distances    []json.RawMessage `json:"distances"`
		Durations    []json.RawMessage `json:"durations"`
		Sources      []osrmWaypoint    `json:"sources"`
		Destinations []osrmWaypoint    `json:"destinations"`
		Estimated    [][]int           `json:"fallback_speed_cells"`
	}
	var err error
	listed := strings.HasPrefix(strings.TrimSpace(text), "[")
	if listed {
		err = json.Unmarshal([]byte(text), &answer.Distances)
		answer.Durations = answer.Distances
	} else {
		err = json.Unmarshal([]byte(text), &answer)
	}
	lineAt := func(offset int64) int { return 1 + strings.Count(text[:max(offset-1, 0)], "\n") }
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return nil, errorAt(lineAt(syntax.Offset), "invalid JSON: %w", err)
	case errors.As(err, &mistyped):
		return nil, errorAt(lineAt(mistyped.Offset), "this is not an answer of OSRM's table service: %s holds a JSON %s", quote(mistyped.Field), mistyped.Value)
	case err != nil:
		return nil, err
	case answer.Code != "" && answer.Code != "Ok":
		return nil, fmt.Errorf("OSRM answered with the error %s: %.200s", quote(answer.Code), answer.Message)
	case answer.Distances == nil && answer.Durations == nil:
		return nil, errors.New("this is not an answer of OSRM's table service: it has neither distances nor durations")
	}
	return &osrmTable{
		distances: answer.Distances, durations: answer.Durations, sources: answer.Sources, destinations: answer.Destinations,
		estimated: len(answer.Estimated), bare: answer.Code == "" && answer.Sources == nil,
	}, nil
}

func (t *osrmTable) fit(f *File, what measure) (legs, error) {
	raw, unit := t.durations, "s"
	if what.name == distanceMeasure.name {
		raw, unit = t.distances, "m"
	}
	if raw == nil {
		return legs{}, fmt.Errorf("the answer has no %ss: ask OSRM with annotations=distance,duration", what.name)
	}
	if t.bare {
		unit = ""
	}
	size := len(f.Instance.Nodes)
	table := make([][]float64, len(raw))
	for i, row := range raw {
		var err error
		if table[i], err = parseOSRMRow(row, i); err != nil {
			return legs{}, err
		}
		if len(table[i]) != len(table[0]) {
			return legs{}, fmt.Errorf("row %d has %d entries, but row 1 has %d", i+1, len(table[i]), len(table[0]))
		}
	}
	if len(table) == 0 {
		return legs{}, f.wrongSize(0, 0)
	} else if len(table) != size || len(table[0]) != size {
		return legs{}, f.wrongSize(len(table), len(table[0]))
	}
	positions := f.listPositions()
	for _, waypoints := range [][]osrmWaypoint{t.sources, t.destinations} {
		if err := f.checkWaypoints(waypoints, positions); err != nil {
			return legs{}, err
		}
	}
	if t.estimated > 0 {
		f.note("OSRM found no road for %d legs, and estimated them from straight lines", t.estimated)
	}
	entries, err := arrange(positions, positions, func(row, column int) (float64, error) { return table[row][column], nil })
	return legs{entries, unit}, err
}

func parseOSRMRow(raw json.RawMessage, index int) ([]float64, error) {
	if raw[0] != '[' {
		return nil, fmt.Errorf("row %d is not a list of numbers", index+1)
	}
	row := make([]float64, 0, bytes.Count(raw, []byte(","))+1)
	for cell := range strings.SplitSeq(string(raw[1:len(raw)-1]), ",") {
		value, ok := math.Inf(1), true
		if cell = strings.TrimSpace(cell); cell != "null" {
			value, ok = parseNumber(cell)
		}
		// Rounding can put two places on one street a fraction of a unit less than nothing apart.
		if !ok || value <= -1 && len(row) != index {
			return nil, fmt.Errorf("row %d, column %d: %s is neither a number that is not negative, nor null for no road", index+1, len(row)+1, quote(cell))
		}
		row = append(row, max(value, 0))
	}
	return row, nil
}

// checkWaypoints compares the places that OSRM was asked about with the stops.
// Nothing else would show that it was asked in another order.
func (f *File) checkWaypoints(waypoints []osrmWaypoint, positions []int) error {
	nodes := f.Instance.Nodes
	if f.Instance.Metric != vrp.GreatCircle || len(waypoints) != len(nodes) {
		return nil
	}
	const slack, farFromRoad = 0.1, 1.0 // km
	names := nodeLabels(f.Instance)
	var astray, remote []string
	var swapped error
	for node, position := range positions {
		w := waypoints[position]
		if len(w.Location) < 2 {
			return nil
		}
		near := func(n vrp.Node) bool {
			return kilometresBetween(vrp.Node{X: w.Location[0], Y: w.Location[1]}, n) <= 1.01*w.Distance/1000+slack
		}
		if near(nodes[node]) {
			if w.Distance/1000 > farFromRoad {
				remote = append(remote, names[node])
			}
			continue
		}
		astray = append(astray, names[node])
		if other := slices.IndexFunc(nodes, near); other >= 0 && swapped == nil {
			swapped = fmt.Errorf("row and column %d are for the place of %s, where the stops' order has %s: ask OSRM in the order that tga places prints",
				position+1, quote(names[other]), quote(names[node]))
		}
	}
	identical := !slices.ContainsFunc(waypoints, func(w osrmWaypoint) bool { return !slices.Equal(w.Location, waypoints[0].Location) })
	if swapped != nil && !identical {
		return swapped
	}
	if len(astray) > 0 {
		f.note("OSRM was asked about other places than those of %s; it takes the longitude first", quoteSome(astray))
	}
	if len(remote) > 0 {
		f.note("OSRM found no road within 1 km of %s: its map may not cover them, or it was given the latitude first", quoteSome(remote))
	}
	return nil
}

// OSRMCoordinates returns the places as OSRM's table service takes them, "lon,lat;lon,lat",
// in the order of a [Matrix] without labels.
func (f *File) OSRMCoordinates() (string, error) {
	if f.Instance.Metric != vrp.GreatCircle {
		return "", errors.New("OSRM needs an instance with latitudes and longitudes")
	}
	places := make([]string, len(f.Instance.Nodes))
	for node, position := range f.listPositions() {
		places[position] = formatNumber(f.Instance.Nodes[node].X) + "," + formatNumber(f.Instance.Nodes[node].Y)
	}
	return strings.Join(places, ";"), nil
}
