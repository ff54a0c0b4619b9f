package exact

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
)

// Neighbors returns for each customer, by node number, the k customers that
// best precede it, closest first. Closeness counts waiting and lateness as well
// as distance. The result does not depend on threads.
func (p *Problem) Neighbors(ctx context.Context, k, threads int) ([][]int32, error) {
	k = min(k, int(p.Nodes))
	if p.Windows {
		return p.rank(ctx, k, 4*k, threads, p.remoteness) // the nearest may be open at the wrong times
	}
	return p.rank(ctx, k, k, threads, p.Distance.At)
}

// Nearest is Neighbors by distance alone, whichever way is shorter.
func (p *Problem) Nearest(ctx context.Context, k, threads int) ([][]int32, error) {
	if p.Symmetric {
		return p.rank(ctx, k, k, threads, func(from, to int32) int64 { return p.Distance.At(to, from) })
	}
	return p.rank(ctx, k, k, threads, func(from, to int32) int64 { return min(p.Distance.At(from, to), p.Distance.At(to, from)) })
}

// rank picks each customer's k closest from everyone or, where there is no
// table of legs, from the pool that is nearest in space.
func (p *Problem) rank(ctx context.Context, k, pool, threads int, apart func(from, to int32) int64) ([][]int32, error) {
	others := max(int(p.Nodes-p.First)-1, 0)
	k = min(k, others)
	candidates := p.everyone
	if !p.Distance.Tabulated() && pool < others {
		candidates = p.nearby(pool)
	}
	lists, storage := make([][]int32, p.Nodes), make([]int32, int(p.Nodes)*k)
	var workers sync.WaitGroup
	for thread := range int32(threads) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			var pool []int32
			var ranked []neighbor
			for node := p.First + thread; node < p.Nodes && ctx.Err() == nil; node += int32(threads) {
				pool = candidates(node, pool[:0])
				ranked = closest(node, pool, k, apart, ranked[:0])
				lists[node] = storage[int(node)*k:][:len(ranked):len(ranked)]
				for i, n := range ranked {
					lists[node][i] = n.node
				}
			}
		}()
	}
	workers.Wait()
	return lists, ctx.Err()
}

type neighbor struct {
	remoteness int64
	node       int32
}

func compareNeighbors(a, b neighbor) int {
	return cmp.Or(cmp.Compare(a.remoteness, b.remoteness), cmp.Compare(a.node, b.node))
}

// closest ranks the pool, sorting only those that may still make the first k.
func closest(node int32, pool []int32, k int, apart func(from, to int32) int64, ranked []neighbor) []neighbor {
	worst := int64(math.MaxInt64)
	for _, other := range pool {
		if remoteness := apart(other, node); other != node && remoteness <= worst {
			ranked = append(ranked, neighbor{remoteness, other})
		}
		if k > 0 && len(ranked) == 2*k {
			slices.SortFunc(ranked, compareNeighbors)
			ranked, worst = ranked[:k], ranked[k-1].remoteness
		}
	}
	slices.SortFunc(ranked, compareNeighbors)
	return ranked[:min(k, len(ranked))]
}

// remoteness is Vidal's measure: distance, a fifth of the least wait, and the least lateness.
func (p *Problem) remoteness(from, to int32) int64 {
	distance := p.Distance.At(from, to)
	a, b := &p.Visits[from].Time, &p.Visits[to].Time
	busy := a.Duration + p.Time.At(from, to)
	delay := max(b.Earliest-busy-a.Latest, 0)/5 + max(a.Earliest+busy-b.Latest, 0)
	speed := p.natural.Lateness / p.natural.Overrun * p.Scale.Distance / p.Scale.Time
	return distance + int64(min(float64(delay)*speed, 1<<60))
}

func (p *Problem) everyone(_ int32, pool []int32) []int32 {
	for node := p.First; node < p.Nodes; node++ {
		pool = append(pool, node)
	}
	return pool
}
