package tensor

import "slices"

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
	e := &Edges{Into: Lists{Starts: make([]int32, 1, len(into)+1)}, OutOf: Lists{Starts: make([]int32, len(into)+1)}}
	seen := NewSet(len(into))
	for u, list := range into {
		seen.Add(int32(u))
		for _, v := range list {
			if !seen.Has(v) {
				seen.Add(v)
				e.Into.Nodes = append(e.Into.Nodes, v)
				e.OutOf.Starts[v+1]++
			}
		}
		seen.Clear()
		e.Into.Starts = append(e.Into.Starts, int32(len(e.Into.Nodes)))
	}
	for v := range into {
		e.OutOf.Starts[v+1] += e.OutOf.Starts[v]
	}
	e.OutOf.Nodes = make([]int32, len(e.Into.Nodes))
	next := slices.Clone(e.OutOf.Starts)
	for u := range int32(len(into)) {
		for _, v := range e.Into.Of(u) {
			e.OutOf.Nodes[next[v]] = u
			next[v]++
		}
	}
	return e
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
