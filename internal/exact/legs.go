package exact

import "math"

// tableNodes is the size up to which legs between coordinates are worth a
// table: 16 MB at most. Beyond it they are computed as they are needed.
const tableNodes = 2048

// MostTableNodes keeps the index of a table within 32 bits.
const MostTableNodes = 65000

// Legs gives the scaled distance or time between any two nodes, the sink included.
type Legs struct {
	// Size is the number of nodes with the sink: the length of a table's row.
	Size int32
	// Narrow or Wide is the table, if there is one.
	Narrow []int32
	Wide   []int64
	// Grid, if there is one, computes the same legs from coordinates.
	Grid *Grid

	measure func(from, to int32) int64
	// Restricted legs are those of a parent, between some of its nodes.
	parent *Legs
	nodes  []int32
}

// At returns one leg.
func (l *Legs) At(from, to int32) int64 {
	if l.Narrow == nil {
		return l.measure(from, to)
	}
	return int64(l.Narrow[uint32(from*l.Size+to)])
}

// lookup returns At, less a call where there is no table.
func (l *Legs) lookup() func(from, to int32) int64 {
	if l.Narrow == nil {
		return l.measure
	}
	return l.At
}

// Tabulated reports whether the legs are held in a table.
func (l *Legs) Tabulated() bool { return l.Narrow != nil || l.Wide != nil }

func (p *Problem) measureLegs(s *survey) {
	inst := p.Instance
	// The slack covers what a grid may add to a leg.
	p.LongestLeg = up(s.distance.largest, p.Scale.Distance) + 4
	if s.roadless {
		// A missing road is longer than any real route.
		p.LongestLeg *= int64(p.Nodes + 1)
	}
	p.Shortcut = p.LongestLeg
	if inst.Distances == nil && inst.Durations == nil {
		// Only the rounding of its three legs can break a triangle.
		p.Shortcut = min(p.Shortcut, 3*(up(roundingStep(inst), p.Scale.Distance)+4))
	}
	p.Distance = p.newLegs(inst.Distance, p.Scale.Distance, p.LongestLeg)
	if grid := newGrid(p); grid != nil {
		p.Distance.Grid, p.Distance.measure = grid, grid.leg
	}
	if inst.Distances != nil || inst.Durations != nil || p.Nodes <= tableNodes {
		p.Distance.tabulate(p.LongestLeg, p.Symmetric)
	}
	p.Time, p.Inbound = p.Distance, p.Distance
	if !p.Symmetric {
		p.Inbound = &Legs{Size: p.Distance.Size, measure: func(to, from int32) int64 { return p.Distance.At(from, to) }}
		if p.Nodes <= tableNodes {
			p.Inbound.tabulate(p.LongestLeg, false)
		}
	}
	if p.Timed() && !s.shared {
		p.Time = p.newLegs(inst.Duration, p.Scale.Time, 0)
		p.Time.tabulate(up(s.time.largest, p.Scale.Time), p.Symmetric)
	}
}

func (p *Problem) newLegs(length func(from, to int) float64, scale float64, noRoad int64) *Legs {
	sink := p.Nodes
	return &Legs{Size: sink + 1, measure: func(from, to int32) int64 {
		if from == sink || to == sink {
			return 0
		}
		if leg := length(int(from), int(to)); !math.IsInf(leg, 1) {
			return up(leg, scale)
		}
		return noRoad
	}}
}

func (l *Legs) tabulate(longest int64, symmetric bool) {
	if longest < narrowLeg {
		l.Narrow = Tabulate[int32](l, symmetric)
		return
	}
	l.Wide = Tabulate[int64](l, symmetric)
	l.measure = func(from, to int32) int64 { return l.Wide[uint32(from*l.Size+to)] }
}

// Tabulate returns a new table of all legs, row by row.
func Tabulate[T int32 | int64](l *Legs, symmetric bool) []T {
	size := int(l.Size)
	table := make([]T, size*size)
	for from := range size {
		for to := range size {
			if symmetric && to < from {
				table[from*size+to] = table[to*size+from]
			} else {
				table[from*size+to] = T(l.At(int32(from), int32(to)))
			}
		}
	}
	return table
}
