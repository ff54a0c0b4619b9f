package descent

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Model is what all descents on one problem and one edge mask share. It never changes.
//
// It numbers the customers anew, so that those that an edge joins are near each other in memory. A
// descent then stays in the processor's cache, however large the problem.
type Model struct {
	problem *exact.Problem
	// edges is nil if every move between routes is admitted.
	edges *tensor.Edges
	// lengths holds the leg of each edge of edges.Into.
	lengths []int64
	// inner holds the model's number of each of the caller's nodes, and outer the converse.
	inner, outer []int32
}

// NewModel prepares a problem for descents. Edges may be nil.
func NewModel(p *exact.Problem, edges *tensor.Edges) *Model {
	// A very large table is not worth a copy.
	const mostTableNodes = 4096
	m := &Model{problem: p, edges: edges, inner: make([]int32, p.Nodes)}
	for node := range p.Nodes {
		m.inner[node] = node
	}
	if m.outer = m.inner; edges == nil {
		return m
	}
	if !p.Distance.Tabulated() || p.Nodes <= mostTableNodes {
		m.renumber()
	}
	m.lengths = make([]int64, 0, len(edges.Into.Nodes))
	for u := range p.Nodes {
		for _, v := range m.edges.Into.Of(u) {
			m.lengths = append(m.lengths, m.problem.Distance.At(v, u))
		}
	}
	return m
}

// renumber takes the customers breadth first along the edges, as Cuthill and McKee do.
func (m *Model) renumber() {
	p, edges := m.problem, m.edges
	m.outer = slices.Clone(m.inner)[:p.First]
	for customer := p.First; customer < p.Nodes; customer++ {
		m.inner[customer] = none
	}
	reach := func(customer int32) {
		if m.inner[customer] == none {
			m.inner[customer], m.outer = int32(len(m.outer)), append(m.outer, customer)
		}
	}
	lists, storage := make([][]int32, p.Nodes), make([]int32, 0, len(edges.Into.Nodes))
	for seed, u := p.First, p.First; u < p.Nodes; u++ {
		for ; int(u) == len(m.outer); seed++ {
			reach(seed)
		}
		first := len(storage)
		for _, v := range edges.Into.Of(m.outer[u]) {
			reach(v)
			storage = append(storage, m.inner[v])
		}
		lists[u] = storage[first:]
	}
	if m.problem, m.edges = p.Restrict(m.outer[p.First:]), tensor.NewEdges(lists); p.Distance.Tabulated() {
		m.problem.Tabulate()
	}
}

// translate appends nodes to a list under other numbers.
func translate(list, nodes, numbers []int32) []int32 {
	for _, node := range nodes {
		list = append(list, numbers[node])
	}
	return list
}
