package gobackend

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// dense is a solution in slot order, for node-based and route-based extraction.
type dense struct {
	tensor.Layout
	slots []slot
}

// slot keeps a cut's gate next to its neighbours', so that a scan reads little memory.
type slot struct {
	tensor.Gate
	cut *tensor.Cut // nil at an end depot
}

func (d *dense) extract(s *tensor.State) {
	d.Set(s)
	d.slots = slices.Grow(d.slots[:0], int(d.Slots()))
	shut := -4 * s.Problem.LongestLeg
	for r := range s.Routes {
		cuts := s.Routes[r].Cuts
		for i := range cuts {
			d.slots = append(d.slots, slot{cuts[i].Gate, &cuts[i]})
		}
		if len(cuts) > 0 {
			d.slots = append(d.slots, slot{Gate: tensor.Gate{Leg: shut, Reach: shut, InnerReach: shut, Gain: shut}})
		}
	}
}

// scanTriangle pairs each of the task's slots with the slots of all later routes.
func (w *worker) scanTriangle(t task) {
	slots := t.job.slots
	w.begin()
	for _, row := range slots[t.first:t.end] {
		if row.cut != nil {
			w.scanSlots(row.cut, slots[t.job.Starts[row.cut.Route+1]:])
		}
	}
	w.end(tensor.NoOwner)
}

// scanStrip pairs the task's route with each of its range of routes.
func (w *worker) scanStrip(t task) {
	for other := t.first; other < t.end; other++ {
		if t.job.InStrip(t.route, other) {
			w.scanPair(t.route, other)
		}
	}
}

func (w *worker) scanPairs(t task) {
	for _, pair := range t.job.Pairs[t.first:t.end] {
		w.scanPair(pair[0], pair[1])
	}
}

func (w *worker) scanPair(r, other int32) {
	rows, columns := w.state.Routes[r].Cuts, w.job.Cuts(other)
	w.begin()
	for i := range rows {
		w.scanSlots(&rows[i], w.job.slots[columns.First:columns.End])
	}
	w.end(tensor.NoOwner)
}

func (w *worker) scanSlots(x *tensor.Cut, columns []slot) {
	p := w.problem
	if p.Inbound.Narrow == nil || p.MixedRates || p.MixedEnds || w.plan.Between&tensor.Reversing != 0 {
		for i := range columns {
			if y := columns[i].cut; y != nil {
				w.between(x, y, w.plan.Between)
			}
		}
		return
	}
	// In the common case both legs come from two rows of the table, and most
	// cells end here, without a call.
	size := int(p.Distance.Size)
	fromNode, intoNext := p.Distance.Narrow[int(x.Node)*size:][:size], p.Inbound.Narrow[int(x.Next)*size:][:size]
	for i := range columns {
		y := &columns[i]
		forth, back := int64(fromNode[y.Next]), int64(intoNext[y.Node])
		margin := w.threshold + x.Slack + y.Slack - w.rate*tensor.LeastChange(&x.Gate, &y.Gate, forth, back)
		if margin >= 0 && y.cut != nil {
			w.pastGate(&cell{x, y.cut, forth, back}, w.plan.Between, w.rate, margin)
		}
	}
}

// scanRows is edge-based extraction, with the moves within routes.
func (w *worker) scanRows(t task) {
	for _, id := range t.job.Rows.Members[t.first:t.end] {
		cut := w.state.CutOf[id]
		w.begin()
		if w.plan.Within != 0 {
			w.within(cut)
		}
		if w.plan.Edges != nil && w.plan.Outward() != 0 {
			w.plan.Edges.Admitted(w.state, cut, func(y *tensor.Cut) { w.between(cut, y, w.plan.Outward()) })
			if t.job.Incoming {
				w.scanIncoming(cut)
			}
		}
		w.end(id)
	}
}

func (w *worker) scanIncoming(y *tensor.Cut) {
	s := w.state
	from := func(u int32) {
		if after := s.CutOf[u]; after != nil && after.Route != y.Route {
			w.between(s.Before(u), y, w.plan.Outward())
		}
	}
	if y.Index+y.Left == 0 {
		for u := s.Problem.First; u < s.Problem.Nodes; u++ {
			from(u)
		}
		return
	}
	v := y.Node
	if y.Index == 0 {
		v = y.Next
	}
	for _, u := range w.plan.Edges.OutOf.Of(v) {
		from(u)
	}
}
