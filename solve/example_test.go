package solve_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Two vans serve five shops, one of which must be reached early.
func Example() {
	inst := &vrp.Instance{
		Nodes: []vrp.Node{
			{ID: "depot"},
			{ID: "baker", X: 3, Y: 4, Delivery: 4, Window: &vrp.Window{Latest: 6}},
			{ID: "grocer", X: 6, Y: 8, Delivery: 3},
			{ID: "florist", X: 6, Y: 0, Delivery: 3},
			{ID: "butcher", X: -8, Y: 6, Delivery: 5},
			{ID: "chemist", X: -8, Y: 0, Delivery: 4},
		},
		Fleet: []vrp.VehicleType{{Count: 2, Capacity: 10, FixedCost: 50}},
	}
	res, err := solve.Solve(context.Background(), inst, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("feasible:", res.Report.Feasible(), "vans:", res.Report.Vehicles, "cost:", res.Report.Cost)
	for _, route := range res.Report.Routes {
		if route.Stops[1].Node == 1 {
			for _, stop := range route.Stops {
				fmt.Println(inst.Nodes[stop.Node].ID, "at", stop.Arrival)
			}
		}
	}
	// Output:
	// feasible: true vans: 2 cost: 148
	// depot at 0
	// baker at 5
	// grocer at 10
	// florist at 18
	// depot at 24
}

// Distances and times may come from a routing engine, one-way streets and all.
func Example_roadMatrix() {
	noRoad := math.Inf(1)
	inst := &vrp.Instance{
		Nodes: []vrp.Node{
			{ID: "depot"},
			{ID: "harbour", Delivery: 120, Service: 10},
			{ID: "old town", Delivery: 80, Service: 15, Window: &vrp.Window{Earliest: 30, Latest: 60}},
			{ID: "airport", Pickup: 200, Service: 10},
		},
		Fleet: []vrp.VehicleType{{Capacity: 250, DistanceCost: 0.4}},
		Distances: [][]float64{ // kilometres, from row to column
			{0, 4.2, 6.0, 11.5},
			{4.8, 0, 2.5, 12.0},
			{6.4, noRoad, 0, 7.3},
			{11.0, 12.6, 9.1, 0},
		},
		Durations: [][]float64{ // minutes
			{0, 9, 16, 14},
			{11, 0, 8, 18},
			{17, noRoad, 0, 12},
			{13, 19, 15, 0},
		},
	}
	res, err := solve.Solve(context.Background(), inst, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, customer := range res.Solution.Routes[0].Visits {
		fmt.Println(inst.Nodes[customer].ID)
	}
	fmt.Printf("%.1f km, cost %.2f\n", res.Report.Distance, res.Report.Cost)
	// Output:
	// harbour
	// old town
	// airport
	// 25.0 km, cost 10.00
}
