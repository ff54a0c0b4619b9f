package exact

import (
	"math"
	"math/bits"
	"slices"
)

// selection keeps the few nodes that are closest to an origin.
//
// A key is a distance whose lowest bits give way to the node's former number, counted
// onwards from the origin's. So customers at one address list each other in a ring, and
// do not all list the same few.
type selection struct {
	numbering
	origin int32
	count  int
	mask   uint64 // of the node's bits
	bound  uint64 // no larger key is among the closest
	keys   []uint64

	dealt  []uint64
	starts []int32
}

func newSelection(n numbering) selection {
	return selection{numbering: n, mask: 1<<bits.Len(uint(len(n.former))) - 1}
}

func (s *selection) reset(origin int32, count int) {
	s.origin, s.count, s.bound, s.keys = origin, count, math.MaxUint64, s.keys[:0]
}

// admits reports whether a node so far away may still be among the closest.
func (s *selection) admits(distance float64) bool { return math.Float64bits(distance)<<1 <= s.bound }

func (s *selection) offer(node int32, distance float64) {
	if !s.admits(distance) {
		return
	}
	s.keys = append(s.keys, s.key(node, distance))
	if len(s.keys) == 2*s.count {
		s.bound = s.best()[s.count-1] | s.mask
	}
}

func (s *selection) key(node int32, distance float64) uint64 {
	return math.Float64bits(distance)<<1&^s.mask | uint64(s.former[node]-s.former[s.origin])&s.mask
}

func (s *selection) node(key uint64) int32 { return s.present[(key+uint64(s.former[s.origin]))&s.mask] }

func (s *selection) distance(key uint64) float64 { return math.Float64frombits(key &^ s.mask >> 1) }

// best drops all but the closest keys, by quickselect. If it drops any, the largest comes last.
func (s *selection) best() []uint64 {
	if len(s.keys) <= s.count {
		return s.keys
	}
	for rest, wanted := s.keys, s.count-1; len(rest) > 1; {
		switch pivot := partition(rest); {
		case pivot < wanted:
			rest, wanted = rest[pivot+1:], wanted-pivot-1
		case pivot > wanted:
			rest = rest[:pivot]
		default:
			rest = nil
		}
	}
	s.keys = s.keys[:s.count]
	return s.keys
}

// partition moves a median of three to its sorted place, which it returns. Its loop has no branch to mispredict.
func partition(keys []uint64) int {
	a, b, c := keys[0], keys[len(keys)/2], keys[len(keys)-1]
	low, high := min(a, b, c), max(a, b, c)
	pivot, last := a^b^c^low^high, len(keys)-1
	switch pivot {
	case a:
		keys[0] = c
	case b:
		keys[len(keys)/2] = c
	}
	below := 0
	for i, key := range keys[:last] {
		keys[i], keys[below] = keys[below], key
		_, less := bits.Sub64(key, pivot, 0)
		below += int(less)
	}
	keys[last], keys[below] = keys[below], pivot
	return below
}

// sorted appends the closest nodes to list, in order.
func (s *selection) sorted(list []int32) []int32 {
	for _, key := range s.sort(s.best()) {
		list = append(list, s.node(key))
	}
	return list
}

// sort returns the keys in order. Distances to neighbours are spread evenly as a rule, so dealing
// them into buckets leaves little to compare.
func (s *selection) sort(keys []uint64) []uint64 {
	const fewKeys, crowd = 8, 24
	if len(keys) <= fewKeys {
		slices.Sort(keys)
		return keys
	}
	buckets := 2 * len(keys)
	starts, dealt := slices.Grow(s.starts[:0], buckets+1)[:buckets+1], slices.Grow(s.dealt[:0], len(keys))[:len(keys)]
	s.starts, s.dealt = starts, dealt
	clear(starts)
	scale := float64(buckets-1) / max(s.distance(slices.Max(keys)), 1e-100)
	for _, key := range keys {
		starts[int(s.distance(key)*scale)+1]++
	}
	var sum, fullest int32
	for bucket, size := range starts {
		sum, fullest = sum+size, max(fullest, size)
		starts[bucket] = sum
	}
	if fullest > crowd {
		slices.Sort(keys)
		return keys
	}
	for _, key := range keys {
		start := &starts[int(s.distance(key)*scale)]
		dealt[*start] = key
		*start++
	}
	for i, key := range dealt {
		for ; i > 0 && dealt[i-1] > key; i-- {
			dealt[i] = dealt[i-1]
		}
		dealt[i] = key
	}
	return dealt
}
