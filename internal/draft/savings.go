package draft

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// saving is what serving to straight after from saves over going by the depot.
type saving struct {
	amount   int64
	from, to int32
}

// sweep tries savings from the largest to the smallest, without ever holding them all.
//
// No customer's savings exceed its round trip from the depot, but for a shortcut, so they are
// listed only once the sweep has come down to that. The customers are numbered ring by ring
// around the depot, and by place within a ring, which keeps all that is in use together in memory.
type sweep struct {
	*chains
	// former is each node's number in the draft, and present the reverse: zero for one that takes no part.
	former, present []int32
	// out and home are the legs from and to the depot.
	out, home []int64
	// Bucket b holds savings of up to most - b<<shift. Spare is the memory of those that are done.
	most    int64
	shift   int
	buckets [][]saving
	spare   [][]saving
	// opening is the first bucket of each customer's ring. None of its savings falls in an earlier one.
	opening []int32
}

// mergeBySavings routes the unserved customers on one vehicle type, by Clarke
// and Wright's method over pairs of neighbours. If the fleet is too small, the
// shortest routes are left unserved.
func (d *Draft) mergeBySavings(ctx context.Context, kind int32) {
	s := d.newSweep(kind)
	ends := renumber(nil, d.unserved, s.present)
	s.joinAll(ctx, func(list []int32, from int32) []int32 { return renumber(list, d.near[s.former[from]], s.present) })
	// The lists of a dense group lead to customers that are soon inside its chain.
	// So the ends that are left look for neighbours among themselves, until none joins.
	for joined := true; joined && ctx.Err() == nil; {
		ends = slices.DeleteFunc(ends, func(customer int32) bool { return !s.isEnd(customer) })
		joined = d.joinAmong(ctx, s, ends)
	}
	if ctx.Err() != nil {
		return
	}
	var routes [][]int32
	for _, customer := range ends {
		if s.ends[customer].First == customer {
			visits := s.walk(customer)
			routes = append(routes, renumber(visits[:0], visits, s.former))
		}
	}
	slices.SortStableFunc(routes, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	d.unserved, d.routes = d.unserved[:0], slices.Grow(d.routes, min(len(routes), d.spare[kind]))
	for _, visits := range routes {
		// A longer chain was judged when it was joined.
		if d.spare[kind] > 0 && (len(visits) > 1 || d.feasiblePrefix(kind, visits) == 1) {
			d.rewrite(d.vacantRoute(), kind, visits)
		} else {
			d.unserved = append(d.unserved, visits...)
		}
	}
}

// renumber appends the numbers of some nodes to a list.
func renumber(list, nodes, numbers []int32) []int32 {
	for _, node := range nodes {
		list = append(list, numbers[node])
	}
	return list
}

// joinAmong tries the savings between each of some ends and the nearest of the others, and reports whether any joined.
func (d *Draft) joinAmong(ctx context.Context, s *sweep, ends []int32) bool {
	const width = 24
	among, err := d.p.Restrict(renumber(nil, ends, s.former)).Nearest(ctx, width, d.threads)
	if err != nil {
		return false
	}
	numbers, places := append(make([]int32, d.p.First), ends...), make([]int32, s.p.Nodes)
	for i, customer := range numbers {
		places[customer] = int32(i)
	}
	return s.joinAll(ctx, func(list []int32, from int32) []int32 { return renumber(list, among[places[from]], numbers) })
}

func (d *Draft) newSweep(kind int32) *sweep {
	p, v, customers := d.p, &d.p.Vehicles[kind], slices.Clone(d.unserved)
	d.sortByPlace(customers)
	ceilings := make([]int64, len(customers))
	for i, customer := range customers {
		ceilings[i] = p.Distance.At(v.Start.Last, customer)
	}
	farthest := slices.Max(ceilings)
	for i, customer := range customers {
		ceilings[i] = min(ceilings[i]+p.Shortcut, farthest) + p.Distance.At(customer, v.End.First)
	}
	s := &sweep{most: slices.Max(ceilings)}
	// There are a few buckets for each customer along a radius, if they are spread evenly.
	bucketBits := bits.Len(uint(len(customers)))/2 + 2
	s.shift = max(bits.Len64(uint64(s.most))-bucketBits, 0)
	s.buckets = make([][]saving, s.bucket(0)+1)
	s.number(p, customers, ceilings)
	s.chains = newChains(p.Restrict(s.former[p.First:]), kind)
	s.out, s.home = make([]int64, s.p.Nodes), make([]int64, s.p.Nodes)
	for node := s.p.First; node < s.p.Nodes; node++ {
		s.out[node], s.home[node] = s.p.Distance.At(s.v.Start.Last, node), s.p.Distance.At(node, s.v.End.First)
	}
	return s
}

// number sorts the customers into rings by their ceilings, and keeps their order within each.
func (s *sweep) number(p *exact.Problem, customers []int32, ceilings []int64) {
	const ringBits = 3
	next := make([]int32, len(s.buckets)>>ringBits+2)
	for _, ceiling := range ceilings {
		next[s.bucket(ceiling)>>ringBits+1]++
	}
	for ring := range len(next) - 1 {
		next[ring+1] += next[ring]
	}
	nodes := int(p.First) + len(customers)
	s.former, s.present, s.opening = make([]int32, nodes), make([]int32, p.Nodes), make([]int32, nodes)
	for i, customer := range customers {
		ring := s.bucket(ceilings[i]) >> ringBits
		node := p.First + next[ring]
		next[ring]++
		s.former[node], s.present[customer], s.opening[node] = customer, node, int32(ring<<ringBits)
	}
}

func (s *sweep) bucket(amount int64) int { return int((s.most - max(amount, 0)) >> s.shift) }

// joinAll tries the savings between ends and their neighbours, and reports whether any joined.
func (s *sweep) joinAll(ctx context.Context, appendNeighbors func(list []int32, from int32) []int32) (joined bool) {
	var neighbors []int32
	from := s.p.First
	for b := range s.buckets {
		for ; from < s.p.Nodes && int(s.opening[from]) == b; from++ {
			if from%256 == 0 && ctx.Err() != nil {
				return false
			}
			if s.asHead[from] <= s.v.Capacity {
				neighbors = appendNeighbors(neighbors[:0], from)
				s.list(from, neighbors)
			}
		}
		if len(s.buckets[b]) > 0 && ctx.Err() == nil {
			joined = s.joinBucket(b) || joined
		}
	}
	return joined
}

// list puts a customer's savings in their buckets.
func (s *sweep) list(from int32, neighbors []int32) {
	for _, to := range neighbors {
		if to == 0 || !s.mayJoin(from, to) {
			continue
		}
		amount := s.home[from] + s.out[to] - s.p.Distance.At(from, to)
		if s.v.LegRate*amount+s.v.Fixed < 0 {
			continue
		}
		bucket := &s.buckets[max(s.bucket(amount), int(s.opening[from]))]
		if last := len(s.spare) - 1; *bucket == nil && last >= 0 {
			*bucket, s.spare = s.spare[last], s.spare[:last]
		}
		*bucket = append(*bucket, saving{amount, from, to})
	}
}

func (s *sweep) joinBucket(b int) (joined bool) {
	savings := slices.DeleteFunc(s.buckets[b], func(pair saving) bool { return !s.mayJoin(pair.from, pair.to) })
	slices.SortFunc(savings, func(a, b saving) int {
		switch {
		case a.amount != b.amount:
			return cmp.Compare(b.amount, a.amount)
		case a.from != b.from:
			return cmp.Compare(s.former[a.from], s.former[b.from])
		}
		return cmp.Compare(s.former[a.to], s.former[b.to])
	})
	for _, pair := range savings {
		joined = s.join(pair.from, pair.to) || joined
	}
	s.buckets[b], s.spare = nil, append(s.spare, savings[:0])
	return joined
}
