package exact

import (
	"context"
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
	r := newRanking(ctx, p, k)
	r.apart, r.floor = r.p.Inbound.lookup(), r.p.Inbound.Narrow
	if p.Windows {
		r.apart, r.pool = r.remoteness(p.Visits), 4*r.pool // the nearest may be open at the wrong times
	}
	return r.run(ctx, threads)
}

// Nearest is Neighbors by distance alone, whichever way is shorter.
func (p *Problem) Nearest(ctx context.Context, k, threads int) ([][]int32, error) {
	r := newRanking(ctx, p, k)
	r.apart = r.p.shorterWay
	if p.Symmetric {
		r.apart, r.floor = r.p.Distance.lookup(), r.p.Distance.Narrow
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
func (r *ranking) remoteness(visits []Segment) func(to, from int32) int64 {
	p, times := r.p, make([]Time, len(r.former))
	for node, former := range r.former {
		times[node] = visits[former].Time
	}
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
		a, b := &times[from], &times[to]
		busy := a.Duration + travel
		delay := max(b.Earliest-busy-a.Latest, 0)/5 + max(a.Earliest+busy-b.Latest, 0)
		return distance + int64(min(float64(delay)*p.speed, farthest))
	}
}

// numbering relates the numbers that nodes have during a ranking to those that they came with.
type numbering struct {
	former  []int32 // by present number
	present []int32 // by former number
}

// ranking is one search for neighbour lists. It numbers the customers in the order of its tree,
// so that those near in space are near in memory.
type ranking struct {
	numbering
	// p has the present numbers, and no more than its legs.
	p *Problem
	k int
	// apart measures how far another customer is from the one whose list it may join.
	apart func(node, other int32) int64
	// floor, if there is one, is a table of legs that apart never goes below.
	floor []int32
	// pool is how many times k of the nearest in space are measured, where there is no table.
	pool int

	tree      *kdTree // nil where there is a table
	customers []int32
	lists     []int32 // end to end
	// radius is how far away the head of each customer's list ends.
	radius []int64
}

// head is the length of the part of a list that always holds the very closest.
func (r *ranking) head() int { return (r.k + 1) / 2 }

// tail is the length of the rest, which links may take.
func (r *ranking) tail() int { return r.k / 2 }

func (r *ranking) list(node int32) []int32 { return r.lists[int(node-r.p.First)*r.k:][:r.k:r.k] }

func newRanking(ctx context.Context, p *Problem, k int) *ranking {
	r := &ranking{p: p, k: min(k, int(p.Nodes-p.First)-1), pool: 1}
	if metric := p.whole.Metric; metric == vrp.Manhattan || metric == vrp.Chebyshev {
		r.pool = 3 // the tree measures straight lines
	}
	nodes := make([]int32, p.Nodes)
	for node := range nodes {
		nodes[node] = int32(node)
	}
	r.customers, r.numbering = nodes[p.First:], numbering{nodes, nodes}
	if r.k <= 0 || p.Distance.Tabulated() || p.whole.Distances != nil || p.whole.Durations != nil {
		return r
	}
	tree, order := newKDTree(ctx, p)
	withSink := p.nodesOf(order)
	r.tree, r.numbering = tree, numbering{withSink[:p.Nodes], make([]int32, p.Nodes)}
	for node, former := range r.former {
		r.present[former] = int32(node)
	}
	r.p = &Problem{First: p.First, Nodes: p.Nodes, Features: p.Features, LongestLeg: p.LongestLeg, speed: p.speed}
	r.p.restrictLegs(p, withSink)
	return r
}

// run returns the lists under the former numbers.
func (r *ranking) run(ctx context.Context, threads int) ([][]int32, error) {
	lists := make([][]int32, r.p.Nodes)
	if r.k <= 0 {
		return lists, ctx.Err()
	}
	r.rankAll(ctx, threads)
	if ctx.Err() == nil && r.k < len(r.customers)-1 {
		r.linkGroups(ctx)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for i, node := range r.lists {
		r.lists[i] = r.former[node]
	}
	for _, node := range r.customers {
		lists[r.former[node]] = r.list(node)
	}
	return lists, nil
}

func (r *ranking) rankAll(ctx context.Context, threads int) {
	const chunk = 64
	r.lists, r.radius = make([]int32, len(r.customers)*r.k), make([]int64, r.p.Nodes)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range max(min(threads, len(r.customers)/chunk), 1) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			closest, around := newSelection(r.numbering), vicinity{tree: r.tree, found: newSelection(r.numbering)}
			for from := 0; from < len(r.customers) && ctx.Err() == nil; {
				from = int(next.Add(chunk)) - chunk
				for i := from; i < min(from+chunk, len(r.customers)); i++ {
					node := r.customers[i]
					r.offerCandidates(node, &closest, &around)
					list := closest.sorted(r.list(node)[:0])
					r.radius[node] = r.apart(node, list[r.head()-1])
				}
			}
		}()
	}
	workers.Wait()
}

func (r *ranking) offerCandidates(node int32, closest *selection, around *vicinity) {
	p := r.p
	closest.reset(node, r.k)
	switch {
	case r.tree != nil:
		for _, key := range around.nearest(node, r.pool*r.k) {
			other := around.found.node(key)
			closest.keys = append(closest.keys, closest.key(other, float64(r.apart(node, other))))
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
