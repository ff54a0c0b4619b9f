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
	// These are nil if they are zero. Ahead holds one cargo for each length, end to end.
	head, tail, ahead exact.Cargo
}

// Cut appends the record with the given ID. That of an unserved customer holds
// only the customer, and that of an idle route nothing.
func (p *Packer) Cut(s *tensor.State, id int32) {
	cut := s.CutOf[id]
	if cut == nil {
		c := cutOfRoute{cut: &tensor.Cut{Route: -1}, spans: &tensor.Spans{}, route: &tensor.Route{}, vehicle: p.noVehicle()}
		if problem := s.Problem; id < problem.Nodes {
			c.cut.Nodes[1], c.spans.Ahead[0], c.ahead = id, problem.Visits[id], problem.CargoOf(id)
			c.cut.Slack, c.route.Score = problem.Prizes[id], problem.Prizes[id]
		}
		p.record(&c)
		return
	}
	route := &s.Routes[cut.Route]
	c := cutOfRoute{cut: cut, spans: &route.Spans[cut.Index], route: route, vehicle: s.Vehicle(cut.Route), previous: id}
	if cut.Index > 0 {
		before := &route.Cuts[cut.Index-1]
		c.previous, c.afterTabu = before.ID, before.Free <= 0
	}
	if p.CargoWords() > 0 {
		p.ahead = s.AppendAheadCargo(p.ahead[:0], cut)
		c.head, c.tail, c.ahead = s.HeadCargo(cut), s.TailCargo(cut), p.ahead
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
	p.Words(cut.Leg, cut.Drop[1], cut.Drop[2], cut.Drop[3], cut.Reach, cut.InnerReach, cut.ToDepot, cut.Gain)
	// As ROUNDING in bound.cl. A move drops no more than Reach, so this covers the rounding of its distance too.
	const rounding = 1.0 / (1 << 18)
	slack, rate := float64(cut.Slack), float64(vehicle.LegRate)
	p.float(slack + rounding*(math.Abs(slack)+rate*float64(cut.Reach)))
	p.float(rate)
	p.Long(cut.Slack)
	p.Long(vehicle.LegRate)
	p.Words(cut.Bypass[1], cut.Bypass[2], cut.Bypass[3], cut.Room)
	if p.Windows {
		p.Words(cut.Ready, cut.Due)
		p.Words(cut.Busy[1:]...)
		p.Words(cut.Deadline[:]...)
		p.Words(cut.Kept[:]...)
	}
	p.Words(int64(cut.ID), int64(count(c.afterTabu)), int64(c.previous), int64(c.route.Type))
	p.wordIf(p.MixedRates, int64(vehicle.Tariff))
	p.Long(c.route.Score)
	p.Long(c.route.Surplus(vehicle))
	p.vehicle(vehicle)
	p.Segment(&c.spans.Head, c.head)
	p.Segment(&c.spans.Tail, c.tail)
	for i := range c.spans.Ahead {
		rest := c.ahead[min(i*p.CargoWords(), len(c.ahead)):]
		p.Segment(&c.spans.Ahead[i], rest[:min(p.CargoWords(), len(rest))])
	}
	if p.MixedEnds {
		p.Words(int64(c.spans.Rest.Last), int64(vehicle.End.First))
		p.Segment(&c.spans.Rest, c.tail)
		p.Segment(&vehicle.End, nil)
	}
}

func (p *Packer) noVehicle() *exact.Vehicle {
	return &exact.Vehicle{Capacities: make([]int64, p.ExtraLoads)}
}
