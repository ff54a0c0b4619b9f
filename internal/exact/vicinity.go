package exact

import (
	"math"
	"math/bits"
	"slices"
)

// vicinity answers searches for consecutive customers of a tree. It gathers the points around a leaf
// once for all of the leaf's customers, as far out as the searches before suggest. A search that
// finds too few among them goes to the tree, so the guess changes no result.
type vicinity struct {
	tree  *kdTree
	found selection

	leaf *cell
	// points holds all whose distance from the leaf has a key of at most bound.
	points []point
	bound  uint64
	// reached sums how far the searches since the last gathering had to look, squared.
	reached  float64
	searches int
}

// nearest returns the keys, in found, of the count customers that are nearest in space to another.
func (v *vicinity) nearest(origin int32, count int) []uint64 {
	s, index := &v.found, origin-v.tree.first
	if v.leaf == nil || index < v.leaf.from || index >= v.leaf.to {
		v.moveTo(index, count)
	}
	s.reset(origin, count)
	if v.scan(&v.tree.points[index].at); len(s.keys) < count {
		s.reset(origin, count)
		v.tree.search(s, nil)
	}
	keys := s.best()
	v.reached += s.distance(slices.Max(keys))
	v.searches++
	return keys
}

// scan finds the other points within the bound. Its loop has no branch to mispredict.
func (v *vicinity) scan(at *[3]float64) {
	s, points := &v.found, v.points
	keys, kept := slices.Grow(s.keys, len(points))[:len(points)], uint64(0)
	x, y, z, bound, mask := at[0], at[1], at[2], v.bound, s.mask
	for i := range points {
		pt := &points[i]
		key := math.Float64bits(squaredLength(pt.at[0]-x, pt.at[1]-y, pt.at[2]-z))<<1&^mask | uint64(pt.node)
		_, beyond := bits.Sub64(bound, key, 0)
		keys[kept] = key
		kept += 1 - beyond
	}
	s.keys = keys[:0]
	for _, key := range keys[:kept] {
		if node := int32(key & mask); node != s.origin {
			s.keys = append(s.keys, s.key(node, s.distance(key)))
		}
	}
}

// moveTo gathers around the leaf that holds a point. Where customers are far denser than before, it gathers none.
func (v *vicinity) moveTo(index int32, count int) {
	cells, number := v.tree.cells, 1
	for !cells[number].leaf() {
		if number *= 2; index >= cells[number].to {
			number++
		}
	}
	// The number of customers in an area varies by about its root.
	const deviations, mostPerWanted = 3, 8
	reach := v.reached / float64(max(v.searches, 1)) * (1 + deviations/math.Sqrt(float64(count)))
	v.leaf, v.points, v.bound = &cells[number], v.points[:0], math.Float64bits(reach)<<1|v.found.mask
	v.reached, v.searches = 0, 0
	if !v.gather(1, mostPerWanted*(count+leafPoints)) {
		v.points = v.points[:0]
	}
}

// gather adds a cell's points within the bound, and reports whether there are no more than most.
func (v *vicinity) gather(number, most int) bool {
	c := &v.tree.cells[number]
	if !v.reaches(&c.low, &c.high) {
		return true
	}
	if !c.leaf() {
		return v.gather(2*number, most) && v.gather(2*number+1, most)
	}
	for i := c.from; i < c.to; i++ {
		if pt := &v.tree.points[i]; v.reaches(&pt.at, &pt.at) {
			v.points = append(v.points, *pt)
		}
	}
	return len(v.points) <= most
}

// reaches reports whether a box comes within the bound of the leaf.
func (v *vicinity) reaches(low, high *[3]float64) bool {
	gap := func(axis int) float64 {
		return positivePart(low[axis]-v.leaf.high[axis]) + positivePart(v.leaf.low[axis]-high[axis])
	}
	return math.Float64bits(squaredLength(gap(0), gap(1), gap(2)))<<1 <= v.bound
}

// positivePart is max(x, 0) without the branches that NaN would need.
func positivePart(x float64) float64 {
	pattern := int64(math.Float64bits(x))
	return math.Float64frombits(uint64(pattern &^ (pattern >> 63)))
}
