package descent

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// The entries of the tables that follow the operator of each variant, as in plan.cl.
const (
	hasEdgesEntry = 2*len(tensor.BetweenVariants) + 1 + iota
	lengthsEntry
	pointsEntry
	toleranceEntry
	outerEntry
)

// packTables returns what the kernels read of a model: those entries, the caller's number of each node, the
// edges, and the points.
func packTables(m *Model, shape Shape) []int32 {
	var entries [outerEntry]int32
	for i, v := range slices.Concat(tensor.BetweenVariants[:], tensor.WithinVariants[:], []tensor.Variant{swapStar}) {
		entries[i] = 2*int32(v.Operator) + int32(oneIf(v.Mirrored))
	}
	tables := slices.Concat(entries[:], m.outer)
	if m.edges != nil {
		tables = m.appendEdges(tables)
	}
	if estimates(m.problem, shape) {
		tables = appendPoints(tables, m.problem)
	}
	return tables
}

// appendEdges adds where each node's lists start, the lists, and the legs of the edges into each.
func (m *Model) appendEdges(tables []int32) []int32 {
	legs := kernels.Packer{Features: exact.Features{WideWords: m.problem.WideLegs}}
	edges, legInts := m.edges, kernels.WordInts(legs.Features)
	first := len(tables) + 2*len(edges.Into.Starts)
	tables = slices.Grow(tables, 4*len(edges.Into.Starts)+(2+legInts)*(len(edges.Into.Nodes)+4))
	for i, lists := range []*tensor.Lists{&edges.Into, &edges.OutOf} {
		for _, start := range lists.Starts {
			tables = append(tables, int32(first+i*len(lists.Nodes))+start)
		}
	}
	legs.Ints = append(append(tables, edges.Into.Nodes...), edges.OutOf.Nodes...)
	legs.Align()
	legs.Ints[hasEdgesEntry], legs.Ints[lengthsEntry] = 1, int32(len(legs.Ints)/legInts-first)
	legs.Words(m.lengths...)
	legs.Words(0, 0, 0) // a vector may reach past the last
	return legs.Ints
}

// appendPoints adds the nodes' coordinates in steps of distance, and by how much an estimate of four legs may be too long.
func appendPoints(tables []int32, p *exact.Problem) []int32 {
	grid, asInt := p.Distance.Grid, func(value float64) int32 { return int32(math.Float32bits(float32(value))) }
	scale := float64(grid.Factor) / float64(grid.Divisor)
	// A leg is rounded down by less than this, and floats are off by far less than a millionth of the longest.
	rounding := max(float64(grid.Factor)-scale*float64(grid.Bias), 0)
	tables[pointsEntry], tables[toleranceEntry] = int32(len(tables)), asInt(4*(rounding+2e-6*float64(p.LongestLeg)))
	for _, point := range grid.Points {
		tables = append(tables, asInt(scale*float64(point[0])), asInt(scale*float64(point[1])))
	}
	return tables
}
