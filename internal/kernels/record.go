package kernels

import (
	"math"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Packer appends values to a buffer of ints, as the kernels read them.
type Packer struct {
	exact.Features
	Ints []int32
}

// RecordWords returns the length of a cut's record. The kernels refuse to build
// if cut.cl counts otherwise.
func RecordWords(f exact.Features) int {
	p := Packer{Features: f}
	p.record(&cutOfRoute{cut: &tensor.Cut{}, spans: &tensor.Spans{}, route: &tensor.Route{}, vehicle: &exact.Vehicle{}})
	return len(p.Ints) / WordInts(f)
}

// WordInts returns how many ints make a word.
func WordInts(f exact.Features) int { return 1 + count(f.WideWords) }

// Long appends 64 bits.
func (p *Packer) Long(value int64) { p.Ints = append(p.Ints, int32(value), int32(value>>32)) }

// Flag appends an int that is zero or one.
func (p *Packer) Flag(on bool) { p.Ints = append(p.Ints, int32(count(on))) }

// Align pads the buffer so that a long may follow.
func (p *Packer) Align() {
	if len(p.Ints)%2 != 0 {
		p.Ints = append(p.Ints, 0)
	}
}

func (p *Packer) words(values ...int64) {
	for _, value := range values {
		if p.WideWords {
			p.Long(value)
		} else {
			p.Ints = append(p.Ints, int32(value))
		}
	}
}

func (p *Packer) float(value float64) { p.words(int64(int32(math.Float32bits(float32(value))))) }

func (p *Packer) wordIf(needed bool, value int64) {
	if needed {
		p.words(value)
	}
}

// segment follows SEGMENT_FIELDS in concatenate.cl.
func (p *Packer) segment(s *exact.Segment) {
	p.words(s.Distance)
	if p.Pickups {
		p.words(s.Load.In, s.Load.Out)
	}
	p.words(s.Load.Peak)
	if p.Windows {
		p.words(s.Time.Duration, s.Time.Earliest, s.Time.Latest, s.Time.Warp)
	}
	p.wordIf(p.MaxWork, s.Work)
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
		p.record(&cutOfRoute{cut: &unserved, spans: &spans, route: &tensor.Route{}, vehicle: &exact.Vehicle{}})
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
	p.words(int64(cut.Route), int64(cut.Index), int64(cut.Left), int64(cut.Free))
	for _, node := range cut.Nodes {
		p.words(int64(node))
	}
	p.words(cut.Leg, cut.Drop[1], cut.Drop[2], cut.Drop[3], cut.Reach, cut.Inland, cut.Home, cut.Gain)
	// As ROUNDING in bound.cl. A move drops no more than Reach, so this covers the rounding of its distance too.
	const rounding = 1.0 / (1 << 18)
	slack, rate := float64(cut.Slack), float64(vehicle.Rate)
	p.float(slack + rounding*(math.Abs(slack)+rate*float64(cut.Reach)))
	p.float(rate)
	p.Long(cut.Slack)
	p.Long(vehicle.Rate)
	p.words(cut.Bypass[1], cut.Bypass[2], cut.Bypass[3], cut.Room)
	if p.Windows {
		p.words(cut.Ready, cut.Due)
		p.words(cut.Busy[1:]...)
		p.words(cut.Deadline[:]...)
		p.words(cut.Kept[:]...)
	}
	p.words(int64(cut.ID), int64(count(c.afterTabu)), int64(c.previous), int64(c.route.Type))
	p.Long(vehicle.Fixed)
	p.Long(c.route.Score)
	p.Long(c.route.Score - c.route.Cost)
	p.words(vehicle.Capacity)
	p.wordIf(p.MaxDuration, vehicle.MaxDuration)
	p.wordIf(p.MaxWork, vehicle.MaxWork)
	p.wordIf(p.MaxDistance, vehicle.MaxDistance)
	p.segment(&c.spans.Head)
	p.segment(&c.spans.Tail)
	for i := range c.spans.Ahead {
		p.segment(&c.spans.Ahead[i])
	}
	if p.MixedEnds {
		p.words(int64(c.spans.Rest.Last), int64(vehicle.End.First))
		p.segment(&c.spans.Rest)
		p.segment(&vehicle.End)
	}
}
