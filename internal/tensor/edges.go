package tensor

// Edges is the paper's edge mask M, as lists. It is by customer, not by
// position, so no move ever changes it.
//
// An edge from v to u admits the moves that put u right after v: those between
// the cut before u and the cut after v. If v leads its route, it admits the cut
// before v too. Spare routes are always admitted, so a full mask admits every move.
type Edges struct {
	// Into lists the v of each u, and OutOf the u of each v.
	Into, OutOf Lists
}

// Lists holds a list of nodes for each node, end to end.
type Lists struct {
	Starts, Nodes []int32
}

// Of returns a node's list.
func (l *Lists) Of(node int32) []int32 { return l.Nodes[l.Starts[node]:l.Starts[node+1]] }

// NewEdges takes, for each node, the customers that may precede it. Repeats and
// loops are dropped.
func NewEdges(into [][]int32) *Edges {
	total := 0
	for _, list := range into {
		total += len(list)
	}
	// The lists may lie anywhere in memory, and a loop that only copies waits for many at once.
	nodes, starts := make([]int32, 0, total), make([]int32, len(into)+1)
	for _, list := range into {
		nodes = append(nodes, list...)
	}
	seen := make([]uint64, len(into)/64+1)
	rest, kept := nodes, nodes[:0]
	for u, list := range into {
		for _, v := range rest[:len(list)] {
			if bit := uint64(1) << (v & 63); seen[v>>6]&bit == 0 && int(v) != u {
				seen[v>>6] |= bit
				kept = append(kept, v)
			}
		}
		for _, v := range kept[starts[u]:] {
			seen[v>>6] = 0
		}
		rest, starts[u+1] = rest[len(list):], int32(len(kept))
	}
	e := &Edges{Into: Lists{starts, kept}}
	e.OutOf = e.Into.transposed()
	return e
}

// transposed returns for each node those that list it, in order. It sorts the entries by block of
// nodes and then within each block, so that neither pass writes to more places than a cache holds.
func (l *Lists) transposed() Lists {
	const blockBits, blockSize = 11, 1 << 11
	count := len(l.Starts) - 1
	t := Lists{Starts: make([]int32, count+1), Nodes: make([]int32, len(l.Nodes))}
	ends := make([]int32, count>>blockBits+2)
	for _, v := range l.Nodes {
		ends[v>>blockBits+1]++
	}
	accumulate(ends)
	inBlock := make([]uint16, len(l.Nodes))
	for u := range int32(count) {
		for _, v := range l.Of(u) {
			at := &ends[v>>blockBits]
			t.Nodes[*at], inBlock[*at] = u, uint16(v&(blockSize-1))
			*at++
		}
	}
	var listers, next []int32
	for first := 0; first < count; first += blockSize {
		starts := t.Starts[first : min(first+blockSize, count)+1]
		from, to := starts[0], ends[first>>blockBits]
		for _, v := range inBlock[from:to] {
			starts[v+1]++
		}
		accumulate(starts)
		listers, next = append(listers[:0], t.Nodes[from:to]...), append(next[:0], starts...)
		for i, v := range inBlock[from:to] {
			t.Nodes[next[v]] = listers[i]
			next[v]++
		}
	}
	return t
}

// accumulate turns counts into their running sums.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// Admitted visits each cut y for which the edges admit moves at x and y, in that order.
func (e *Edges) Admitted(s *State, x *Cut, visit func(y *Cut)) {
	if x.Free <= 0 {
		return
	}
	for _, v := range e.Into.Of(x.Next) {
		if y := s.CutOf[v]; y != nil && y.Route != x.Route {
			visit(y)
			if y.Index == 1 {
				visit(s.Before(v))
			}
		}
	}
	for _, spare := range s.Spares {
		if spare >= 0 {
			visit(&s.Routes[spare].Cuts[0])
		}
	}
}

// RowCells returns how many cuts a row looks up by its edges: see [Job].
func (e *Edges) RowCells(s *State, c *Cut, incoming bool) (cells int) {
	if c.Free > 0 {
		cells = len(e.Into.Of(c.Next)) + len(s.Spares)
	}
	switch {
	case !incoming:
		return cells
	case c.Index+c.Left == 0:
		return cells + int(s.Problem.Nodes-s.Problem.First)
	case c.Index == 0:
		return cells + len(e.OutOf.Of(c.Next))
	}
	return cells + len(e.OutOf.Of(c.Node))
}
