package descent

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Model is what all descents on one problem and one edge mask share. Only its surcharges may change.
//
// It numbers the customers anew, so that those that an edge joins are near each other in memory. A
// descent then stays in the processor's cache, however large the problem.
type Model struct {
	problem *exact.Problem
	// edges is nil if every move between routes is admitted.
	edges *tensor.Edges
	// lengths holds the leg of each edge of edges.Into.
	lengths []int64
	// mostCells is the most cells that a row lists at once.
	mostCells int
	// inner holds the model's number of each of the caller's nodes, and outer the converse.
	inner, outer         []int32
	loadPoint, timePoint fixedPoint
	// mixed says that some routes are not alike.
	mixed bool
}

// NewModel prepares a problem for descents. Edges may be nil.
func NewModel(p *exact.Problem, edges *tensor.Edges) *Model {
	// A very large table is not worth a copy.
	const mostTableNodes = 4096
	m := &Model{problem: p, edges: edges, inner: make([]int32, p.Nodes), mostCells: tensor.IDs(p), mixed: p.MixedRates || p.MixedEnds}
	m.loadPoint, m.timePoint = fixedPointsOf(p)
	for node := range p.Nodes {
		m.inner[node] = node
	}
	if m.outer = m.inner; edges == nil {
		return m
	}
	// Surcharges change under the caller's numbers.
	if !p.HasSurcharges && (!p.Distance.Tabulated() || p.Nodes <= mostTableNodes) {
		m.renumber()
	}
	m.mostCells, m.lengths = 0, make([]int64, 0, len(edges.Into.Nodes))
	for u := range p.Nodes {
		for _, v := range m.edges.Into.Of(u) {
			m.lengths = append(m.lengths, m.problem.Distance.At(v, u))
		}
		m.mostCells = max(m.mostCells, 2*len(m.edges.Into.Of(u))+len(p.Vehicles)+1)
	}
	return m
}

func (m *Model) renumber() {
	p, edges := m.problem, m.edges
	if m.outer = slices.Clone(m.inner); p.Distance.Grid != nil {
		alongCurve(m.outer[p.First:], p.Distance.Grid.Points)
	} else {
		alongEdges(m.outer[p.First:], edges)
	}
	for number, node := range m.outer {
		m.inner[node] = int32(number)
	}
	lists, storage := make([][]int32, p.Nodes), make([]int32, 0, len(edges.Into.Nodes))
	for u := p.First; u < p.Nodes; u++ {
		first := len(storage)
		storage = translate(storage, edges.Into.Of(m.outer[u]), m.inner)
		lists[u] = storage[first:]
	}
	if m.problem, m.edges = p.Restrict(m.outer[p.First:]), tensor.NewEdges(lists); p.Distance.Tabulated() {
		m.problem.Tabulate()
	}
}

// outerID returns the ID that the caller's evaluator has for a cut, which breaks ties.
func (m *Model) outerID(id int32) int32 {
	if id < m.problem.Nodes {
		return m.outer[id]
	}
	return id
}

// translate appends nodes to a list under other numbers.
func translate(list, nodes, numbers []int32) []int32 {
	for _, node := range nodes {
		list = append(list, numbers[node])
	}
	return list
}
