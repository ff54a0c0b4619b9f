package kernels

import (
	"math"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// RecordWords returns the length of a cut's record. The kernels refuse to build
// if cut.cl counts otherwise.
func RecordWords(f exact.Features) int {
	p := Packer{Features: f}
	p.record(&cutOfRoute{cut: &tensor.Cut{}, spans: &tensor.Spans{}, route: &tensor.Route{}, vehicle: p.noVehicle()})
	return len(p.Ints) / WordInts(f)
}

type cutOfRoute struct {
	cut       *tensor.Cut
	spans     *tensor.Spans
	route     *tensor.Route
	vehicle   *exact.Vehicle
	previous  int32
	afterTabu bool
}

// Cut appends the record with the given ID. That of an unserved customer holds
// only the customer, and that of an idle route nothing.
func (p *Packer) Cut(s *tensor.State, id int32) {
	cut := s.CutOf[id]
	if cut == nil {
		unserved, spans := tensor.Cut{Route: -1}, tensor.Spans{}
		if id < s.Problem.Nodes {
			unserved.Nodes[1], spans.Ahead[0] = id, s.Problem.Visits[id]
		}
		p.record(&cutOfRoute{cut: &unserved, spans: &spans, route: &tensor.Route{}, vehicle: p.noVehicle()})
		return
	}
	route := &s.Routes[cut.Route]
	c := cutOfRoute{cut: cut, spans: &route.Spans[cut.Index], route: route, vehicle: s.Vehicle(cut.Route), previous: id}
	if cut.Index > 0 {
		before := &route.Cuts[cut.Index-1]
		c.previous, c.afterTabu = before.ID, before.Free == 0
	}
	p.record(&c)
}

// record follows the fields of cut.cl.
func (p *Packer) record(c *cutOfRoute) {
	cut, vehicle := c.cut, c.vehicle
	p.Words(int64(cut.Route), int64(cut.Index), int64(cut.Left), int64(cut.Free))
	for _, node := range cut.Nodes {
		p.Words(int64(node))
	}
	p.Words(cut.Leg, cut.Drop[1], cut.Drop[2], cut.Drop[3], cut.Reach, cut.Inland, cut.Home, cut.Gain)
	// As ROUNDING in bound.cl. A move drops no more than Reach, so this covers the rounding of its distance too.
	const rounding = 1.0 / (1 << 18)
	slack, rate := float64(cut.Slack), float64(vehicle.Rate)
	p.float(slack + rounding*(math.Abs(slack)+rate*float64(cut.Reach)))
	p.float(rate)
	p.Long(cut.Slack)
	p.Long(vehicle.Rate)
	p.Words(cut.Bypass[1], cut.Bypass[2], cut.Bypass[3], cut.Room)
	if p.Windows {
		p.Words(cut.Ready, cut.Due)
		p.Words(cut.Busy[1:]...)
		p.Words(cut.Deadline[:]...)
		p.Words(cut.Kept[:]...)
	}
	p.Words(int64(cut.ID), int64(count(c.afterTabu)), int64(c.previous), int64(c.route.Type))
	p.Long(c.route.Score)
	p.Long(c.route.Score - c.route.Cost)
	p.vehicle(vehicle)
	p.Segment(&c.spans.Head, nil)
	p.Segment(&c.spans.Tail, nil)
	for i := range c.spans.Ahead {
		p.Segment(&c.spans.Ahead[i], nil)
	}
	if p.MixedEnds {
		p.Words(int64(c.spans.Rest.Last), int64(vehicle.End.First))
		p.Segment(&c.spans.Rest, nil)
		p.Segment(&vehicle.End, nil)
	}
}

func (p *Packer) noVehicle() *exact.Vehicle {
	return &exact.Vehicle{Capacities: make([]int64, p.ExtraLoads)}
}
