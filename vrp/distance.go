package vrp

import "math"

// Metric is a way to measure the distance between two nodes' coordinates.
type Metric int

// The metrics. The last two are TSPLIB's, and carry their own rounding.
const (
	Euclidean       Metric = iota // straight line
	Manhattan                     // sum of the differences along the axes
	Chebyshev                     // largest difference along an axis
	GreatCircle                   // kilometres on a sphere of the Earth's mean radius
	PseudoEuclidean               // TSPLIB's ATT
	Geographical                  // TSPLIB's GEO: X is latitude and Y longitude, as degrees.minutes
)

// Distance returns the length of the leg between two nodes of a valid
// instance, or +Inf if there is no road.
func (inst *Instance) Distance(from, to int) float64 {
	switch {
	case from == to:
		return 0
	case inst.Durations != nil && inst.Durations[from][to] >= NoRoad:
		return math.Inf(1)
	case inst.Distances == nil:
		return inst.Rounding.apply(inst.Metric.between(&inst.Nodes[from], &inst.Nodes[to]))
	case inst.Distances[from][to] >= NoRoad:
		return math.Inf(1)
	}
	return inst.Distances[from][to]
}

// Duration returns the travel time between two nodes of a valid instance, or
// +Inf if there is no road.
func (inst *Instance) Duration(from, to int) float64 {
	distance := inst.Distance(from, to)
	switch {
	case from == to || math.IsInf(distance, 1):
		return distance
	case inst.Durations != nil:
		return inst.Durations[from][to]
	case inst.Speed != 0:
		return distance / inst.Speed
	}
	return distance
}

// Products are wrapped in float64() throughout this file: that forbids fused
// multiply-adds, whose last bit would differ from one processor to another.

func (m Metric) between(a, b *Node) float64 {
	dx, dy, dz := math.Abs(a.X-b.X), math.Abs(a.Y-b.Y), math.Abs(a.Z-b.Z)
	squared := float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
	switch m {
	case Manhattan:
		return dx + dy + dz
	case Chebyshev:
		return max(dx, dy, dz)
	case GreatCircle:
		return greatCircle(a, b)
	case PseudoEuclidean:
		return math.Ceil(math.Sqrt(squared / 10))
	case Geographical:
		return geographical(a, b)
	default:
		return math.Sqrt(squared)
	}
}

func greatCircle(a, b *Node) float64 {
	const radius, degree = 6371.0088, math.Pi / 180
	north, east := math.Sin(math.Abs(a.Y-b.Y)*degree/2), math.Sin(math.Abs(a.X-b.X)*degree/2)
	haversine := float64(north*north) + float64(math.Cos(a.Y*degree)*math.Cos(b.Y*degree)*east*east)
	return 2 * radius * math.Asin(math.Sqrt(min(haversine, 1)))
}

// geographical keeps TSPLIB's radius and short π, on which published costs depend.
func geographical(a, b *Node) float64 {
	const radius, pi = 6378.388, 3.141592
	radians := func(v float64) float64 {
		degrees, minutes := math.Modf(v)
		return pi * (degrees + 5*minutes/3) / 180
	}
	east := math.Cos(radians(a.Y) - radians(b.Y))
	apart, together := math.Cos(radians(a.X)-radians(b.X)), math.Cos(radians(a.X)+radians(b.X))
	cosine := (float64((1+east)*apart) - float64((1-east)*together)) / 2
	return math.Floor(float64(radius*math.Acos(max(-1, min(cosine, 1)))) + 1)
}
