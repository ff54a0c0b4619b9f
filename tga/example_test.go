package tga_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// town has a depot and nine customers, who need three vans at least.
func town() *vrp.Instance {
	return &vrp.Instance{
		Rounding: vrp.Nearest,
		Fleet:    []vrp.VehicleType{{Capacity: 10}},
		Nodes: []vrp.Node{
			{X: 50, Y: 50},
			{X: 12, Y: 80, Delivery: 3}, {X: 85, Y: 20, Delivery: 4}, {X: 20, Y: 15, Delivery: 2},
			{X: 90, Y: 75, Delivery: 5}, {X: 30, Y: 95, Delivery: 4}, {X: 70, Y: 10, Delivery: 3},
			{X: 10, Y: 35, Delivery: 3}, {X: 75, Y: 90, Delivery: 2}, {X: 55, Y: 30, Delivery: 3},
		},
	}
}

func routes(visits ...[]int) vrp.Solution {
	var sol vrp.Solution
	for _, v := range visits {
		sol.Routes = append(sol.Routes, vrp.Route{Visits: v})
	}
	return sol
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	ev, err := tga.New(town(), tga.Options{})
	must(err)
	defer func() { must(ev.Close()) }()
	must(ev.Load(routes([]int{1, 2, 3}, []int{4, 6, 8}, []int{5, 7, 9})))

	move, err := ev.Best(tga.Relocate, tga.Swap)
	must(err)
	fmt.Println(move.Operator, "of", move.Customers(), "changes the cost by", move.Cost)
	must(ev.Apply(move))

	_, err = ev.Descend(context.Background(), tga.Descent{})
	must(err)
	fmt.Println("local optimum:", ev.Status().Cost)
	// Output:
	// Swap11&Between of [6 1] changes the cost by -85
	// local optimum: 470
}

// A tabu search always takes the best move, and then holds the customers that it
// moved for a while. By aspiration, they may still move to beat the best so far.
func Example_tabuSearch() {
	ev, err := tga.New(town(), tga.Options{})
	must(err)
	defer func() { must(ev.Close()) }()
	must(ev.Load(routes([]int{1, 2, 3}, []int{4, 6, 8}, []int{5, 7, 9})))
	// Mild weights let the search pass through overloaded solutions.
	must(ev.SetPenalties(tga.Penalties{Overload: 40}))

	held := make([][]int, 3)
	best := ev.Status()
	for range 50 {
		move, err := ev.BestAspiring(best.Score-ev.Status().Score, (tga.Relocate|tga.Swap)&tga.Between)
		must(err)
		if move.Exists() {
			must(ev.Apply(move))
		}
		must(ev.SetTabu(false, held[0]...))
		must(ev.SetTabu(true, move.Customers()...))
		held = append(held[1:], move.Customers())

		if now := ev.Status(); now.Feasible() && now.Cost < best.Cost {
			best = now // ev.Solution() has its routes
		}
	}
	fmt.Println(best.Cost, "with", best.Vehicles, "vans")
	// Output:
	// 456 with 4 vans
}

// Guided local search leaves each local optimum by making one of its edges
// dearer: the longest, unless that has had its turns.
func Example_guidedLocalSearch() {
	inst := town()
	ev, err := tga.New(inst, tga.Options{})
	must(err)
	defer func() { must(ev.Close()) }()
	must(ev.Load(routes([]int{1, 2, 3}, []int{4, 6, 8}, []int{5, 7, 9})))

	const step = 20
	best := math.Inf(1)
	for round := range 20 {
		_, err := ev.Descend(context.Background(), tga.Descent{})
		must(err)
		if now := ev.Status(); now.Feasible() && now.Cost < best {
			best = now.Cost // which leaves out the extra costs
			fmt.Println("round", round, "costs", best)
		}
		var from, to int
		var most float64
		for _, route := range ev.Solution().Routes {
			stops := slices.Concat([]int{0}, route.Visits, []int{0})
			for i, b := range stops[1:] {
				a := stops[i]
				if utility := inst.Distance(a, b) / (1 + ev.EdgeCost(a, b)/step); utility > most {
					from, to, most = a, b, utility
				}
			}
		}
		must(ev.SetEdgeCost(from, to, ev.EdgeCost(from, to)+step))
	}
	// Output:
	// round 0 costs 470
	// round 2 costs 466
	// round 5 costs 456
}

func ExampleBatch() {
	ev, err := tga.New(town(), tga.Options{})
	must(err)
	defer func() { must(ev.Close()) }()

	starts := []vrp.Solution{
		routes([]int{1, 2, 3}, []int{4, 6, 8}, []int{5, 7, 9}),
		routes([]int{1}, []int{2}, []int{3}, []int{4}, []int{5}, []int{6}, []int{7}, []int{8}, []int{9}),
		routes([]int{9, 8, 7, 6, 5, 4, 3, 2, 1}),
	}
	batch, err := ev.NewBatch(len(starts))
	must(err)
	defer func() { must(batch.Close()) }()
	for i, start := range starts {
		must(batch.Member(i).Load(start))
	}
	stats, err := batch.Descend(context.Background(), tga.Descent{ManyMoves: true})
	must(err)
	for i, s := range stats {
		fmt.Println(batch.Member(i).Status().Cost, "after", s.Moves, "moves")
	}
	// Output:
	// 466 after 7 moves
	// 456 after 6 moves
	// 456 after 7 moves
}
