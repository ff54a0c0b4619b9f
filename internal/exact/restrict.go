package exact

import (
	"math"
	"slices"
)

// Restrict returns the problem of serving only some customers, who are numbered
// from First in the given order. Depots, vehicles, scale and features stay, so
// costs, excesses and weights carry over. A vehicle whose started customers are
// not all there has none. Legs are read through p until [Problem.Tabulate] is called.
func (p *Problem) Restrict(customers []int32) *Problem {
	sub := *p
	sub.Instance, sub.Nodes = nil, p.First+int32(len(customers))
	nodes := p.nodesOf(customers)

	sub.Visits, sub.Prizes, sub.optional = pick(p.Visits, nodes[:sub.Nodes]), pick(p.Prizes, nodes[:sub.Nodes]), pick(p.optional, nodes[:sub.Nodes])
	sub.cargo = make([]int64, 0, int(sub.Nodes)*p.CargoWords())
	for node := range sub.Nodes {
		sub.Visits[node].First, sub.Visits[node].Last = node, node
		sub.cargo = append(sub.cargo, p.CargoOf(nodes[node])...)
	}
	sub.restrictVehicles(p, customers)
	sub.restrictLegs(p, nodes)
	return &sub
}

// nodesOf lists the depots, the customers and the sink.
func (p *Problem) nodesOf(customers []int32) []int32 {
	nodes := make([]int32, p.First, int(p.First)+len(customers)+1)
	for depot := range p.First {
		nodes[depot] = depot
	}
	return append(append(nodes, customers...), p.Nodes)
}

func (p *Problem) restrictLegs(parent *Problem, nodes []int32) {
	p.Distance = parent.Distance.restrict(nodes)
	if p.Time, p.Inbound = p.Distance, p.Distance; parent.Time != parent.Distance {
		p.Time = parent.Time.restrict(nodes)
	}
	if parent.Inbound != parent.Distance {
		p.Inbound = parent.Inbound.restrict(nodes)
	}
}

func (p *Problem) restrictVehicles(parent *Problem, customers []int32) {
	var numbers map[int32]int32
	if p.Started {
		numbers = make(map[int32]int32, len(customers))
		for i, customer := range customers {
			numbers[customer] = p.First + int32(i)
		}
	}
	p.Vehicles = slices.Clone(parent.Vehicles)
	for t := range p.Vehicles {
		v := &p.Vehicles[t]
		if v.End.First == parent.Nodes {
			v.End.First, v.End.Last = p.Nodes, p.Nodes
		}
		v.Started = slices.Clone(v.Started)
		for i, customer := range v.Started {
			v.Started[i] = numbers[customer]
		}
		if slices.Contains(v.Started, 0) {
			v.Started = nil
		}
	}
}

func pick[T Segment | int64 | bool | [2]int32](all []T, nodes []int32) []T {
	picked := make([]T, len(nodes))
	for i, node := range nodes {
		picked[i] = all[node]
	}
	return picked
}

func (l *Legs) restrict(nodes []int32) *Legs {
	sub := &Legs{Size: int32(len(nodes)), parent: l, nodes: nodes}
	sub.measure = func(from, to int32) int64 { return l.At(nodes[from], nodes[to]) }
	if l.Grid != nil {
		grid := *l.Grid
		grid.Points = pick(grid.Points, nodes)
		if sub.Grid = &grid; !l.Tabulated() {
			sub.measure = grid.leg
		}
	}
	return sub
}

// Tabulate fills the tables of a problem made by Restrict, before it is shared.
func (p *Problem) Tabulate() {
	for _, l := range [...]*Legs{p.Distance, p.Inbound, p.Time} {
		switch {
		case l.Tabulated():
		case l.parent != nil && l.parent.Narrow != nil:
			l.copyRows()
		case l != p.Distance && l == p.Time && p.WideLegs:
			l.tabulate(math.MaxInt64, p.Symmetric)
		default:
			l.tabulate(p.LongestLeg, p.Symmetric)
		}
	}
}

func (l *Legs) copyRows() {
	size, parentSize := int(l.Size), int(l.parent.Size)
	l.Narrow = make([]int32, size*size)
	for i, from := range l.nodes {
		row, source := l.Narrow[i*size:][:size], l.parent.Narrow[int(from)*parentSize:][:parentSize]
		for j, to := range l.nodes {
			row[j] = source[to]
		}
	}
}
