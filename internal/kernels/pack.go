package kernels

import (
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Packer appends values to a buffer of ints, as the kernels read them.
type Packer struct {
	exact.Features
	Ints []int32

	cargo, ahead exact.Cargo // scratch
}

// WordInts returns how many ints make a word.
func WordInts(f exact.Features) int { return 1 + count(f.WideWords) }

// SegmentWords returns the length of a stored segment.
func SegmentWords(f exact.Features) int {
	p := Packer{Features: f}
	p.Segment(&exact.Segment{}, nil)
	return len(p.Ints) / WordInts(f)
}

// Long appends 64 bits.
func (p *Packer) Long(value int64) { p.Ints = append(p.Ints, int32(value), int32(value>>32)) }

// Flag appends an int that is zero or one.
func (p *Packer) Flag(on bool) { p.Ints = append(p.Ints, int32(count(on))) }

// Align pads the buffer so that a long may follow.
func (p *Packer) Align() {
	if len(p.Ints)%2 != 0 {
		p.Ints = append(p.Ints, 0)
	}
}

// Words appends values that are as wide as the problem's attributes.
func (p *Packer) Words(values ...int64) {
	for _, value := range values {
		if p.WideWords {
			p.Long(value)
		} else {
			p.Ints = append(p.Ints, int32(value))
		}
	}
}

func (p *Packer) float(value float64) { p.Words(int64(int32(math.Float32bits(float32(value))))) }

func (p *Packer) wordIf(needed bool, value int64) {
	if needed {
		p.Words(value)
	}
}

// Weights appends a Weights of judge.cl. The buffer must be aligned.
func (p *Packer) Weights(w exact.Weights) {
	for _, weight := range w.Of {
		p.Long(weight)
	}
	p.Long(int64(count(w.Strict)))
}

// PackModel returns the buffer that model_of in model.cl reads. Its length is even.
func PackModel(problem *exact.Problem) []int32 {
	p := Packer{Features: problem.Features, Ints: []int32{problem.First, problem.Nodes, int32(len(problem.Vehicles)), 0}}
	for t := range problem.Vehicles {
		v := &problem.Vehicles[t]
		p.Words(int64(v.Start.First), int64(v.End.First), int64(v.Count), int64(len(v.Started)))
		p.Segment(&v.Start, nil)
		p.Segment(&v.End, nil)
		p.vehicle(v)
	}
	for node := range problem.Nodes {
		p.Segment(&problem.Visits[node], problem.CargoOf(node))
		p.Long(problem.Prizes[node])
		p.Words(int64(count(problem.Required(node))))
	}
	p.Align()
	return p.Ints
}

// PackLegs returns the buffers of a Legs in legs.cl, for a program built with
// [Defines]. Those that the program does not read are nil.
func PackLegs(p *exact.Problem) (points, distances, times []int32) {
	pack := Packer{Features: exact.Features{WideWords: p.WideLegs}}
	table := func(legs *exact.Legs, columns []int32) []int32 {
		pack.Ints = slices.Grow([]int32(nil), int(legs.Size+1)*int(legs.Size)*WordInts(pack.Features))
		if legs == p.Distance {
			places := make([]int64, len(columns))
			for column, node := range columns {
				places[node] = int64(column)
			}
			pack.Words(places...)
		}
		for from := range legs.Size {
			if legs.Narrow != nil && !p.WideLegs {
				pack.Ints = appendColumns(pack.Ints, legs.Narrow[int(from)*int(legs.Size):], columns)
				continue
			}
			for _, to := range columns {
				pack.Words(legs.At(from, to))
			}
		}
		return pack.Ints
	}
	nodes := make([]int32, p.Distance.Size)
	for node := range nodes {
		nodes[node] = int32(node)
	}
	if p.Time != p.Distance {
		times = table(p.Time, nodes)
	}
	pack.Ints = nil
	if grid := untabulatedGrid(p); grid != nil {
		for _, point := range grid.Points {
			pack.Words(int64(point[0]), int64(point[1]))
		}
		return pack.Ints, nil, times
	}
	return nil, table(p.Distance, nearestFirst(p.Distance, nodes)), times
}

func appendColumns(table, row, columns []int32) []int32 {
	for _, column := range columns {
		table = append(table, row[column])
	}
	return table
}

// nearestFirst puts the nodes in the order of a nearest-neighbour tour.
func nearestFirst(legs *exact.Legs, tour []int32) []int32 {
	// The sink is no distance from anywhere, and stays last.
	for i := 1; i < len(tour)-1; i++ {
		nearest, least := i, int64(math.MaxInt64)
		for j := i; j < len(tour)-1; j++ {
			if leg := legs.At(tour[i-1], tour[j]); leg < least {
				nearest, least = j, leg
			}
		}
		tour[i], tour[nearest] = tour[nearest], tour[i]
	}
	return tour
}
