package exact

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/kdtree"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// nearby returns a function that finds a customer and the count nearest to it in space.
func (p *Problem) nearby(count int) func(node int32, pool []int32) []int32 {
	places := p.places()
	tree := kdtree.New(slices.Clone(places[p.First:]), false)
	return func(node int32, pool []int32) []int32 {
		keeper := kdtree.NewNKeeper(count + 1)
		tree.NearestSet(keeper, places[node])
		for _, found := range keeper.Heap {
			if near := placeOf(found.Comparable); near != nil {
				pool = append(pool, near.node)
			}
		}
		return pool
	}
}

func (p *Problem) places() places {
	all := make(places, p.Nodes)
	var extent float64
	for i, node := range p.Instance.Nodes {
		at := [3]float64{node.X, node.Y, node.Z}
		if p.Instance.Metric == vrp.GreatCircle {
			north, east := node.Y*math.Pi/180, node.X*math.Pi/180
			at = [3]float64{math.Cos(north) * math.Cos(east), math.Cos(north) * math.Sin(east), math.Sin(north)}
		}
		all[i] = &place{node: int32(i), at: at}
		extent = max(extent, math.Abs(at[0]), math.Abs(at[1]), math.Abs(at[2]))
	}
	// The tree is built at random and degenerates on equal keys. A fixed nudge
	// leaves it no ties, so that its answers are the same every time.
	dimensions := 2
	if slices.ContainsFunc(all, func(pl *place) bool { return pl.at[2] != all[0].at[2] }) {
		dimensions = 3
	}
	nudges := rand.New(rand.NewPCG(1, 1))
	for _, pl := range all {
		pl.dimensions = dimensions
		for axis := range dimensions {
			pl.at[axis] += float64(nudges.Float64() * max(extent, 1e-9) * 1e-8)
		}
	}
	return all
}

// place is a node as a [kdtree.Comparable].
type place struct {
	at         [3]float64
	dimensions int
	node       int32
}

// placeOf is for the tree's own elements, which are all places.
func placeOf(c kdtree.Comparable) *place {
	p, _ := c.(*place)
	return p
}

func (p *place) Dims() int { return p.dimensions }

func (p *place) Compare(other kdtree.Comparable, axis kdtree.Dim) float64 {
	return p.at[axis] - placeOf(other).at[axis]
}

func (p *place) Distance(other kdtree.Comparable) float64 {
	o := placeOf(other)
	dx, dy, dz := p.at[0]-o.at[0], p.at[1]-o.at[1], p.at[2]-o.at[2]
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}

// places is a [kdtree.Interface].
type places []*place

func (p places) Len() int                              { return len(p) }
func (p places) Index(i int) kdtree.Comparable         { return p[i] }
func (p places) Slice(start, end int) kdtree.Interface { return p[start:end] }

func (p places) Pivot(axis kdtree.Dim) int {
	const samples = 15
	along := placesAlong{p, axis}
	return kdtree.Partition(along, kdtree.MedianOfRandoms(along, samples))
}

// placesAlong is a [kdtree.SortSlicer].
type placesAlong struct {
	places
	axis kdtree.Dim
}

func (p placesAlong) Less(i, j int) bool { return p.places[i].at[p.axis] < p.places[j].at[p.axis] }
func (p placesAlong) Swap(i, j int)      { p.places[i], p.places[j] = p.places[j], p.places[i] }

func (p placesAlong) Slice(start, end int) kdtree.SortSlicer {
	return placesAlong{p.places[start:end], p.axis}
}
