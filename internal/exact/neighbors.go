package exact

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Neighbors returns for each customer, by node number, k customers that may
// well precede it, closest first. Closeness counts waiting and lateness as well
// as distance, and a leg with no road comes after every real one.
//
// They are the k closest, unless those would never leave a dense group. Up to
// half of the list then leads to nearby groups, so that the lists connect all
// customers. Those links come last: ask for no more than will be used.
//
// The result does not depend on threads.
func (p *Problem) Neighbors(ctx context.Context, k, threads int) ([][]int32, error) {
	r := ranking{p: p, k: k, apart: p.Inbound.At, floor: p.Inbound.Narrow, pool: 1}
	if p.Windows {
		r.apart, r.pool = p.remoteness(), 4 // the nearest may be open at the wrong times
	}
	return r.run(ctx, threads)
}

// Nearest is Neighbors by distance alone, whichever way is shorter.
func (p *Problem) Nearest(ctx context.Context, k, threads int) ([][]int32, error) {
	r := ranking{p: p, k: k, apart: p.shorterWay, pool: 1}
	if p.Symmetric {
		r.apart, r.floor = p.Distance.At, p.Distance.Narrow
	}
	return r.run(ctx, threads)
}

func (p *Problem) shorterWay(a, b int32) int64 {
	if p.Symmetric {
		return p.Distance.At(a, b)
	}
	return min(p.Distance.At(a, b), p.Inbound.At(a, b))
}

// remoteness returns Vidal's measure: distance, a fifth of the least wait, and the least lateness.
func (p *Problem) remoteness() func(to, from int32) int64 {
	return func(to, from int32) int64 {
		const farthest = 1 << 60
		distance := p.Inbound.At(to, from)
		if distance >= p.LongestLeg {
			return 4 * farthest
		}
		travel := distance
		if p.Time != p.Distance {
			travel = p.Time.At(from, to)
		}
		a, b := &p.Visits[from].Time, &p.Visits[to].Time
		busy := a.Duration + travel
		delay := max(b.Earliest-busy-a.Latest, 0)/5 + max(a.Earliest+busy-b.Latest, 0)
		return distance + int64(min(float64(delay)*p.speed, farthest))
	}
}

// ranking is one search for neighbour lists.
type ranking struct {
	p *Problem
	k int
	// apart measures how far another customer is from the one whose list it may join.
	apart func(node, other int32) int64
	// floor, if there is one, is a table of legs that apart never goes below.
	floor []int32
	// pool is how many times k of the nearest in space are measured, where there is no table.
	pool int

	tree *kdTree // nil where there is a table
	// customers are in the order of the tree, so that consecutive ones share what they read.
	customers []int32
	lists     [][]int32
	// radius is how far away the head of each customer's list ends.
	radius []int64
}

// head is the length of the part of a list that always holds the very closest.
func (r *ranking) head() int { return (r.k + 1) / 2 }

// tail is the length of the rest, which links may take.
func (r *ranking) tail() int { return r.k / 2 }

func (r *ranking) run(ctx context.Context, threads int) ([][]int32, error) {
	p := r.p
	others := int(p.Nodes-p.First) - 1
	r.k, r.lists, r.radius = min(r.k, others), make([][]int32, p.Nodes), make([]int64, p.Nodes)
	if r.k <= 0 {
		return r.lists, ctx.Err()
	}
	if metric := p.whole.Metric; metric == vrp.Manhattan || metric == vrp.Chebyshev {
		r.pool *= 3 // the tree measures straight lines
	}
	r.customers = make([]int32, others+1)
	for i := range r.customers {
		r.customers[i] = p.First + int32(i)
	}
	if !p.Distance.Tabulated() && p.whole.Distances == nil && p.whole.Durations == nil {
		r.tree = newKDTree(ctx, p)
		for i := range r.customers {
			r.customers[i] = r.tree.points[i].node
		}
	}
	r.rankAll(ctx, threads)
	if ctx.Err() == nil && r.k < others {
		r.linkGroups(ctx)
	}
	return r.lists, ctx.Err()
}

func (r *ranking) rankAll(ctx context.Context, threads int) {
	const chunk = 64
	storage := make([]int32, len(r.customers)*r.k)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range max(min(threads, len(r.customers)/chunk), 1) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			var closest, inSpace selection
			for from := 0; from < len(r.customers) && ctx.Err() == nil; {
				from = int(next.Add(chunk)) - chunk
				for i := from; i < min(from+chunk, len(r.customers)); i++ {
					node := r.customers[i]
					r.offerCandidates(node, &closest, &inSpace)
					r.lists[node] = closest.sorted(storage[i*r.k:][:0:r.k])
					r.radius[node] = r.apart(node, r.lists[node][r.head()-1])
				}
			}
		}()
	}
	workers.Wait()
}

func (r *ranking) offerCandidates(node int32, closest, inSpace *selection) {
	p := r.p
	closest.reset(node, r.k, p.Nodes)
	switch {
	case r.tree != nil:
		inSpace.reset(node, r.pool*r.k, p.Nodes)
		r.tree.search(inSpace, nil)
		for _, key := range inSpace.best() {
			other := inSpace.node(key)
			closest.offer(other, float64(r.apart(node, other)))
		}
	case r.floor != nil:
		row := r.floor[int(node)*int(p.Distance.Size):][:p.Nodes]
		for other := p.First; int(other) < len(row); other++ {
			if closest.admits(float64(row[other])) && other != node {
				closest.offer(other, float64(r.apart(node, other)))
			}
		}
	default:
		for other := p.First; other < p.Nodes; other++ {
			if other != node {
				closest.offer(other, float64(r.apart(node, other)))
			}
		}
	}
}

// selection keeps the few nodes that are closest to an origin.
//
// A key is a distance whose lowest bits give way to the node, counted onwards
// from the origin. So customers at one address list each other in a ring, and
// do not all list the same few.
type selection struct {
	origin int32
	count  int
	mask   uint64 // of the node's bits
	bound  uint64 // no larger key is among the closest
	keys   []uint64
}

func (s *selection) reset(origin int32, count int, nodes int32) {
	*s = selection{origin: origin, count: count, mask: 1<<bits.Len32(uint32(nodes)) - 1, bound: math.MaxUint64, keys: s.keys[:0]}
}

// admits reports whether a node so far away may still be among the closest.
func (s *selection) admits(distance float64) bool { return math.Float64bits(distance)<<1 <= s.bound }

func (s *selection) offer(node int32, distance float64) {
	if !s.admits(distance) {
		return
	}
	s.keys = append(s.keys, math.Float64bits(distance)<<1&^s.mask|uint64(node-s.origin)&s.mask)
	if len(s.keys) == 2*s.count {
		s.bound = s.best()[s.count-1] | s.mask
	}
}

func (s *selection) node(key uint64) int32 { return int32((key + uint64(s.origin)) & s.mask) }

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
	keys := s.best()
	slices.Sort(keys)
	for _, key := range keys {
		list = append(list, s.node(key))
	}
	return list
}
