package vrp

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// Notes says what in a valid instance is probably not what its author meant:
// a rounding that wipes out the distances between neighbours.
func (inst *Instance) Notes() []string {
	if inst.Distances != nil || inst.Rounding == Exact {
		return nil
	}
	const samples, candidates = 32, 10_000
	var measured, lost int
	for from := range spread(len(inst.Nodes), samples) {
		nearest := math.Inf(1)
		for to := range spread(len(inst.Nodes), candidates) {
			if d := inst.Metric.between(&inst.Nodes[from], &inst.Nodes[to]); d > 0 {
				nearest = min(nearest, d)
			}
		}
		measured++
		if math.Abs(inst.Rounding.apply(nearest)-nearest) >= nearest {
			lost++
		}
	}
	if 2*lost <= measured {
		return nil
	}
	return []string{fmt.Sprintf("rounding (%s) loses the distances: most stops are closer together than it can tell; use --round exact", inst.Rounding)}
}

// Notes says what in a solution that [Check] accepts is probably not what its
// user wants: legs whose entry in a matrix looks like a marker for "no road".
func (s Solution) Notes(inst *Instance) []string {
	return slices.Concat(s.markedLegs(inst, "distance", inst.Distances), s.markedLegs(inst, "duration", inst.Durations))
}

func (s Solution) markedLegs(inst *Instance, name string, matrix [][]float64) []string {
	if matrix == nil {
		return nil
	}
	usual := usualEntry(matrix)
	var first string
	var count int
	for r, route := range s.Routes {
		if len(route.Visits) == 0 {
			continue
		}
		v := inst.Fleet[route.Type]
		from, stops := v.Depot, route.Visits
		if !v.Open {
			stops = append(slices.Clip(stops), v.End())
		}
		for _, to := range stops {
			if value := matrix[from][to]; marksNoRoad(value, usual) {
				if count++; count == 1 {
					first = fmt.Sprintf("route %d drives from %s to %s, a %s of %.0f, which looks like a marker for \"no road\"",
						r+1, inst.describe(from), inst.describe(to), name, value)
				}
			}
			from = to
		}
	}
	if count == 0 {
		return nil
	}
	if count > 1 {
		first += fmt.Sprintf(" (%d legs do)", count)
	}
	return []string{first + "; to forbid a leg, write null in JSON, or 1e15"}
}

// marksNoRoad reports whether a leg that has a road is out of all proportion to
// the usual one, or far above it and a number that programs use for infinity.
func marksNoRoad(value, usual float64) bool {
	return value < NoRoad && (value >= max(1e6, 1e4*usual) || value >= 20*usual && isSentinel(value))
}

// isSentinel recognises the likes of 9999, 1000000 and 2147483647.
func isSentinel(value float64) bool {
	isPower := func(base float64) bool {
		power := math.Pow(base, math.Round(math.Log(value)/math.Log(base)))
		return value == power || value == power-1
	}
	return value >= 9999 && (isPower(10) || isPower(2))
}

// usualEntry returns the median of a sample of the legs that are not sentinels.
// Failing those, it returns the shortest.
func usualEntry(matrix [][]float64) float64 {
	const samples = 100
	var plain []float64
	shortest := NoRoad
	for from := range spread(len(matrix), samples) {
		for to := range spread(len(matrix), samples) {
			if value := matrix[from][to]; from != to && value > 0 && value < NoRoad {
				shortest = min(shortest, value)
				if !isSentinel(value) {
					plain = append(plain, value)
				}
			}
		}
	}
	if len(plain) == 0 {
		return min(shortest, 1e5)
	}
	slices.Sort(plain)
	return plain[(len(plain)-1)/2]
}

// spread yields at most count indices, evenly spread below size.
func spread(size, count int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < size; i += (size + count - 1) / count {
			if !yield(i) {
				return
			}
		}
	}
}
