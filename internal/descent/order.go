package descent

import (
	"math/bits"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// alongCurve sorts customers by their place on Hilbert's curve.
func alongCurve(customers []int32, points [][2]int32) {
	const levels = 16
	var all int32
	for _, customer := range customers {
		all |= points[customer][0] | points[customer][1]
	}
	shift, keys := max(bits.Len32(uint32(all))-levels, 0), make([]uint64, len(customers))
	for i, customer := range customers {
		x, y, place := uint32(points[customer][0]>>shift), uint32(points[customer][1]>>shift), uint32(0)
		for level := levels - 1; level >= 0; level-- {
			right, up := x>>level&1, y>>level&1
			// The curve is turned in the two lower quadrants, and mirrored in the right one.
			if place = 4*place + (3*right ^ up); up == 0 {
				x, y = y^-right, x^-right
			}
		}
		keys[i] = uint64(place)<<32 | uint64(customer)
	}
	slices.Sort(keys)
	for i, key := range keys {
		customers[i] = int32(uint32(key))
	}
}

// alongEdges orders customers depth first, nearest first, much as a greedy tour would.
func alongEdges(customers []int32, edges *tensor.Edges) {
	seen, order := make([]bool, len(edges.Into.Starts)), customers[:0]
	stack := slices.Clone(customers)
	for slices.Reverse(stack); len(stack) > 0; {
		u := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[u] {
			continue
		}
		seen[u], order = true, append(order, u)
		for _, v := range slices.Backward(edges.Into.Of(u)) {
			if !seen[v] {
				stack = append(stack, v)
			}
		}
	}
}
