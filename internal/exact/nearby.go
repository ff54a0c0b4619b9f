package exact

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// kdTree finds the customers that are nearest in space. Unlike gonum's, it is
// flat, and can pass over whole groups of customers.
type kdTree struct {
	// points are numbered in order, from first.
	points []point
	first  int32
	// cells has the root at 1, and the halves of cell c at 2c and 2c+1.
	cells []cell
	// groupOf is by node, and nil until setGroups.
	groupOf []int32
}

type point struct {
	at   [3]float64
	node int32
}

type cell struct {
	low, high [3]float64
	from, to  int32 // in points
	group     int32 // of all its points, or mixed
}

const leafPoints, mixed = 16, -1

func (c *cell) leaf() bool { return c.to-c.from <= leafPoints }

// newKDTree returns a tree, and the customers in the order in which it numbers them anew.
// It must not be searched if ctx has ended.
func newKDTree(ctx context.Context, p *Problem) (t *kdTree, order []int32) {
	t = &kdTree{points: make([]point, p.Nodes-p.First), first: p.First}
	for i := range t.points {
		node := p.First + int32(i)
		t.points[i] = point{locate(p.whole.Metric, p.original(node)), node}
	}
	t.separate()
	t.cells = make([]cell, 2<<bits.Len(uint(len(t.points)/leafPoints)))
	t.build(ctx, 1, 0, int32(len(t.points)))
	order = make([]int32, len(t.points))
	for i := range t.points {
		order[i], t.points[i].node = t.points[i].node, p.First+int32(i)
	}
	return t, order
}

// original returns a node of the whole instance, whatever number Restrict has given it.
func (p *Problem) original(node int32) *vrp.Node {
	for l := p.Distance; l.parent != nil; l = l.parent {
		node = l.nodes[node]
	}
	return &p.whole.Nodes[node]
}

// locate puts a node where straight lines rank as the metric does.
func locate(metric vrp.Metric, node *vrp.Node) [3]float64 {
	onSphere := func(latitude, longitude float64) [3]float64 {
		north, east := latitude*math.Pi/180, longitude*math.Pi/180
		return [3]float64{math.Cos(north) * math.Cos(east), math.Cos(north) * math.Sin(east), math.Sin(north)}
	}
	withMinutes := func(angle float64) float64 {
		degrees, minutes := math.Modf(angle)
		return degrees + 5*minutes/3
	}
	switch metric {
	case vrp.GreatCircle:
		return onSphere(node.Y, node.X)
	case vrp.Geographical:
		return onSphere(withMinutes(node.X), withMinutes(node.Y))
	default:
		return [3]float64{node.X, node.Y, node.Z}
	}
}

// separate nudges every point, since a search could rule out none of those that coincide.
func (t *kdTree) separate() {
	low, high := boundingBox(t.points)
	span := max(high[0]-low[0], high[1]-low[1], high[2]-low[2], 1e-9)
	nudges := rand.New(rand.NewPCG(1, 1))
	for i := range t.points {
		for axis, at := range t.points[i].at {
			if axis < 2 || low[axis] < high[axis] {
				t.points[i].at[axis] = at - low[axis] + float64(nudges.Float64()*span*1e-10)
			}
		}
	}
}

func boundingBox(points []point) (low, high [3]float64) {
	low, high = points[0].at, points[0].at
	for i := range points {
		for axis, at := range &points[i].at {
			if at < low[axis] {
				low[axis] = at
			} else if at > high[axis] {
				high[axis] = at
			}
		}
	}
	return low, high
}

func (t *kdTree) build(ctx context.Context, number int, from, to int32) {
	c, points := &t.cells[number], t.points[from:to]
	c.from, c.to = from, to
	c.low, c.high = boundingBox(points)
	if c.leaf() || len(points) > 1<<12 && ctx.Err() != nil {
		return
	}
	widest := 0
	for axis := range c.low {
		if c.high[axis]-c.low[axis] > c.high[widest]-c.low[widest] {
			widest = axis
		}
	}
	splitAtMedian(points, widest)
	t.build(ctx, 2*number, from, from+(to-from)/2)
	t.build(ctx, 2*number+1, from+(to-from)/2, to)
}

// splitAtMedian puts the lower half of the points first, by Hoare's selection.
func splitAtMedian(points []point, axis int) {
	median := len(points) / 2
	for left, right := 0, len(points)-1; left < right; {
		// Files list customers in every kind of order, so no fixed place is a safe pivot.
		scrambled := uint64(left+right) * 0x9e3779b97f4a7c15 >> 33
		pivot, i, j := points[left+int(scrambled)%(right-left+1)].at[axis], left, right
		for i <= j {
			for points[i].at[axis] < pivot {
				i++
			}
			for points[j].at[axis] > pivot {
				j--
			}
			if i <= j {
				points[i], points[j] = points[j], points[i]
				i, j = i+1, j-1
			}
		}
		if j < median {
			left = i
		}
		if median < i {
			right = j
		}
	}
}

// setGroups says to which group each node belongs.
func (t *kdTree) setGroups(groupOf []int32) {
	t.groupOf = groupOf
	for number := len(t.cells) - 1; number > 0; number-- {
		c := &t.cells[number]
		c.group = groupOf[t.points[c.from].node]
		if !c.leaf() {
			if t.cells[2*number].group != c.group || t.cells[2*number+1].group != c.group {
				c.group = mixed
			}
			continue
		}
		for _, pt := range t.points[c.from:c.to] {
			if groupOf[pt.node] != c.group {
				c.group = mixed
			}
		}
	}
}

// search offers s the other customers around its origin: those of the wanted groups, or all if wanted is nil.
func (t *kdTree) search(s *selection, wanted func(group int32) bool) {
	t.searchCell(1, &t.points[s.origin-t.first].at, s, wanted)
}

func (t *kdTree) searchCell(number int, at *[3]float64, s *selection, wanted func(group int32) bool) {
	c := &t.cells[number]
	if wanted != nil && c.group != mixed && !wanted(c.group) {
		return
	}
	if c.leaf() {
		for i := c.from; i < c.to; i++ {
			pt := &t.points[i]
			distance := squaredLength(pt.at[0]-at[0], pt.at[1]-at[1], pt.at[2]-at[2])
			if s.admits(distance) && pt.node != s.origin && (wanted == nil || wanted(t.groupOf[pt.node])) {
				s.offer(pt.node, distance)
			}
		}
		return
	}
	near, far := 2*number, 2*number+1
	toNear, toFar := t.cells[near].squaredDistance(at), t.cells[far].squaredDistance(at)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if s.admits(toNear) {
		t.searchCell(near, at, s, wanted)
	}
	if s.admits(toFar) {
		t.searchCell(far, at, s, wanted)
	}
}

func (c *cell) squaredDistance(at *[3]float64) float64 {
	outside := func(axis int) float64 {
		if at[axis] < c.low[axis] {
			return c.low[axis] - at[axis]
		}
		if at[axis] > c.high[axis] {
			return at[axis] - c.high[axis]
		}
		return 0
	}
	return squaredLength(outside(0), outside(1), outside(2))
}

// squaredLength forbids fused multiply-adds, whose last bit would differ between processors.
func squaredLength(x, y, z float64) float64 { return float64(x*x) + float64(y*y) + float64(z*z) }
