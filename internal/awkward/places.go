package awkward

import (
	"cmp"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Groups describes tower blocks or villages, 5 km apart along a road that starts 50 km from the depot.
type Groups struct {
	Count, Size int
	// Spacing is the distance between the houses of a village. Zero makes tower blocks.
	Spacing float64
	// PerVehicle is how many groups fill a vehicle. Zero means that it holds them all.
	PerVehicle int
	// Windows opens each group a little later than the one before it in the plan.
	Windows bool
	// Geographic gives latitudes and longitudes, and Matrix a matrix of distances.
	Geographic, Matrix bool
}

// Day plans one vehicle for as many consecutive groups as it holds.
func (g Groups) Day(seed uint64) Day {
	const kmPerDegree, service = 111.2, 1
	perVehicle := cmp.Or(g.PerVehicle, g.Count)
	b := newBuilder(seed, vrp.VehicleType{Capacity: float64(perVehicle * g.Size)})
	side, slot := int(math.Ceil(math.Sqrt(float64(g.Size)))), float64(g.Size)*(service+g.Spacing)+20
	var customers []vrp.Node
	for group := range g.Count {
		x, y := 50+5*float64(group)+b.Float64(), b.Float64()
		for _, house := range serpentine(side, side, g.Spacing)[:g.Size] {
			house.X, house.Y, house.Delivery = x+house.X, y+house.Y, 1
			if opens := float64(group%perVehicle) * slot; g.Windows {
				house.Service, house.Window = service, &vrp.Window{Earliest: opens, Latest: opens + slot + 60 + 6*float64(g.Count)}
			}
			if g.Geographic {
				house.X, house.Y, b.inst.Metric = house.X/kmPerDegree, house.Y/kmPerDegree, vrp.GreatCircle
			}
			customers = append(customers, house)
		}
	}
	for route := range slices.Chunk(customers, perVehicle*g.Size) {
		b.route(0, route)
	}
	if g.Matrix {
		b.leg = b.inst.Distance
	}
	return b.day()
}

// serpentine returns the points of a lattice, up one column and down the next.
func serpentine(columns, rows int, spacing float64) []vrp.Node {
	points := make([]vrp.Node, columns*rows)
	for i := range points {
		column, row := i/rows, i%rows
		if column%2 == 1 {
			row = rows - 1 - row
		}
		points[i] = vrp.Node{X: spacing * float64(column), Y: spacing * float64(row)}
	}
	return points
}

// MorningsAndAfternoons has two groups that are apart in time alone, and one vehicle can serve both.
func MorningsAndAfternoons(seed uint64) Day {
	b := newBuilder(seed, vrp.VehicleType{FixedCost: 100})
	morning := vrp.Node{Service: 1, Window: &vrp.Window{Earliest: 480, Latest: 600}}
	afternoon := vrp.Node{Service: 1, Window: &vrp.Window{Earliest: 900, Latest: 1020}}
	b.route(0, slices.Concat(b.district(morning, 90, 40, 0, 0.2), b.district(afternoon, 90, 40, 0, 0.2)))
	return b.day()
}

// OneStreet has every customer on a line, where countless plans tie. The plan is optimal.
func OneStreet(seed uint64) Day {
	const capacity = 25
	b := newBuilder(seed, vrp.VehicleType{Capacity: capacity})
	customers, x := make([]vrp.Node, 8*capacity), 0
	for i := range customers {
		x += b.IntN(4)
		customers[i] = vrp.Node{X: float64(x), Delivery: 1}
	}
	for route := range slices.Chunk(customers, capacity) {
		b.route(0, route)
	}
	return b.day()
}

// StrayAddress has one customer whose legs dwarf all others, as after a failed geocoding.
// A vehicle with no capacity serves it, at so low a rate that the other routes still count.
func StrayAddress(seed uint64) Day {
	const districts, size = 8, 20
	b := newBuilder(seed, vrp.VehicleType{Capacity: size}, vrp.VehicleType{Count: 1, DistanceCost: 1e-4})
	for i := range districts {
		b.route(0, b.district(vrp.Node{Delivery: 1}, size, 30, float64(i)/districts, 5))
	}
	b.route(1, []vrp.Node{{X: 3e5, Y: 4e5}})
	return b.day()
}

// LongRoute has one vehicle for a square lattice with an even side. The plan is optimal.
func LongRoute(seed uint64, side int) Day {
	const spacing = 100
	b := newBuilder(seed, vrp.VehicleType{Count: 1})
	customers := serpentine(side, side-1, spacing)
	for i := range customers {
		customers[i].Y += spacing
	}
	for column := side - 1; column > 0; column-- {
		customers = append(customers, vrp.Node{X: spacing * float64(column)})
	}
	b.route(0, customers)
	return b.day()
}

// SparseRoads has one vehicle, a planted tour of the shortest roads, and three longer one-way roads from each stop.
func SparseRoads(seed uint64, customers int) Day {
	b := newBuilder(seed, vrp.VehicleType{Count: 1})
	b.route(0, make([]vrp.Node, customers))
	roads := squareMatrix(customers + 1)
	for from, row := range roads {
		for range 3 {
			row[b.IntN(len(row))] = float64(10 + b.IntN(21))
		}
		row[(from+1)%len(row)] = 10
	}
	b.leg = func(from, to int) float64 { return cmp.Or(roads[from][to], vrp.NoRoad) }
	return b.day()
}

// OneWayRing has all stops on a ring road, so that going back one stop is a whole lap. The plan is optimal.
func OneWayRing(seed uint64) Day {
	const vehicles, capacity = 3, 50
	b := newBuilder(seed, vrp.VehicleType{Capacity: capacity})
	for range vehicles {
		b.route(0, slices.Repeat([]vrp.Node{{Delivery: 1}}, capacity))
	}
	milestones := make([]int, len(b.inst.Nodes)+1)
	for i := range b.inst.Nodes {
		milestones[i+1] = milestones[i] + 1 + b.IntN(9)
	}
	lap := milestones[len(b.inst.Nodes)]
	b.leg = func(from, to int) float64 { return float64((milestones[to] - milestones[from] + lap) % lap) }
	return b.day()
}
