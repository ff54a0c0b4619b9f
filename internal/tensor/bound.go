package tensor

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Gate is the least that must be known of two cuts to rule out, from two legs,
// every exchange and 2-opt* between them.
//
// It rests on the bound that all back ends use. Between routes of one tariff,
// and for 2-opt* of one end,
//
//	score ≥ LegRate × change in distance − x.Slack − y.Slack.
//
// A route's score is LegRate × distance plus five terms, and Slack is the most
// that a move at the cut can take off them:
//
//   - Penalties cannot fall below zero, so at most all of them go. But see Kept.
//   - Waiting cannot either.
//   - What legs cost beyond LegRate goes only with the two legs that are dropped.
//   - Service goes with its customer to a vehicle that pays the same for it.
//   - The vehicle itself is saved only by a move at the first cut, and an empty
//     route has the opposite, since any move opens it.
type Gate struct {
	// Node and Next are the nodes on either side of the cut.
	Node, Next int32
	// Leg is the distance from Node to Next.
	Leg int64
	// Reach is the most that a swap removes here: Leg and the leg after a segment.
	// InnerReach is the same, leaving out the leg to the end depot.
	Reach, InnerReach int64
	// ToDepot is the least that a segment from here has to drive to the end depot.
	// A leg to the depot is long, but whatever takes its place pays that.
	ToDepot int64
	// Last is all ones if Next is the end depot, and else zero.
	Last int64
	// Gain is the most that a route shortens by losing a segment here.
	Gain  int64
	Slack int64
}

// LeastChange bounds the change in distance of every unreversed exchange and
// 2-opt* at two cuts, given forth from x.Node to y.Next and back from y.Node to x.Next.
//
// A swap or 2-opt* adds forth and back, and drops at most Reach at each cut.
// Its other new legs count as zero, unless they lead to the end depot: a segment
// that replaces one there drives at least its ToDepot. A relocation from x adds
// back, drops y.Leg, and shortens x's route by at most Gain. If it lands last, it
// too drives to the depot. One from y is the mirror of that.
func LeastChange(x, y *Gate, forth, back int64) int64 {
	swaps := forth + back - max(x.InnerReach, x.Reach-y.ToDepot) - max(y.InnerReach, y.Reach-x.ToDepot)
	return min(swaps, back+x.ToDepot&y.Last-y.Leg-x.Gain, forth+y.ToDepot&x.Last-x.Leg-y.Gain)
}

func (c *Cut) fillGate(p *exact.Problem, end int32) {
	c.Reach, c.InnerReach, c.Gain = c.Leg, c.Leg, -4*p.LongestLeg
	if c.Left == 0 {
		c.Last = -1
	}
	if !p.MixedEnds {
		c.ToDepot = p.LongestLeg
	}
	for a := int32(1); a <= c.Free; a++ {
		removed := c.Leg + c.Drop[a]
		c.Reach, c.Gain = max(c.Reach, removed), max(c.Gain, removed-c.Bypass[a])
		c.ToDepot = min(c.ToDepot, p.Inbound.At(end, c.Nodes[a]))
		if a < c.Left {
			c.InnerReach = max(c.InnerReach, removed)
		}
	}
}

// fillTimes sets no deadline that a move could escape by emptying a route.
func (c *Cut) fillTimes(p *exact.Problem, spans []Spans) {
	never := p.Never()
	c.Ready, c.Due, c.Deadline = spans[0].Head.Time.Finish(), never, [...]int64{never, never, never, never}
	if c.Left > 0 {
		c.Due, c.Deadline[0] = spans[0].Ahead[0].Time.Latest, spans[0].Tail.Time.Latest
	}
	for a := int32(1); a <= c.Free; a++ {
		c.Busy[a] = spans[0].Ahead[a-1].Time.Duration - spans[0].Ahead[a-1].Time.Warp
		if c.Index > 0 || a < c.Left {
			c.Deadline[a] = spans[a].Tail.Time.Latest
		}
	}
}

// price sets all that depends on the penalty weights.
func (s *State) price(r int32) {
	p, route, vehicle := s.Problem, &s.Routes[r], s.Vehicle(r)
	penalty := s.Weights.Penalty(route.Excess)
	route.Score = route.Cost + penalty
	slack := penalty + vehicle.DurationRate*max(route.Whole.Time.Duration-route.Whole.Work, 0)
	// Warp at an end depot stays behind, or vanishes with an emptied route.
	keepsWarp := route.Excess[exact.Lateness] > 0 && !p.MixedEnds && vehicle.End.Time.Warp == 0
	for i := range route.Cuts {
		c := &route.Cuts[i]
		if c.Slack = slack; keepsWarp && c.Free != Locked {
			c.Slack -= s.Weights.Of[exact.Lateness] * c.keepWarp(route.Spans[i:])
		}
		if p.HasSurcharges || (p.TimeCost && p.Time != p.Distance) {
			c.Slack += c.droppedSurplus(p, vehicle)
		}
	}
	unused := vehicle.Fixed + vehicle.DurationRate*vehicle.Start.Work + vehicle.LegRate*p.Distance.At(vehicle.Start.Last, vehicle.End.First)
	if len(route.Visits) == 0 {
		unused = -unused
	}
	route.Cuts[0].Slack += unused
	s.touch(r)
}

// droppedSurplus returns the most that the legs dropped at the cut cost beyond LegRate.
func (c *Cut) droppedSurplus(p *exact.Problem, v *exact.Vehicle) (surplus int64) {
	for a := int32(1); a <= c.Free; a++ {
		surplus = max(surplus, p.LegSurplus(v, c.Nodes[a], c.Nodes[a+1]))
	}
	return surplus + p.LegSurplus(v, c.Node, c.Next)
}

// keepWarp sets Kept, and returns the warp that survives every move at the cut.
// Merging never lowers warp, so what lies inside a head, a segment or a tail
// goes wherever that goes.
func (c *Cut) keepWarp(spans []Spans) int64 {
	c.Kept[0] = spans[0].Tail.Time.Warp
	for a := range c.Free {
		c.Kept[a+1] = spans[0].Ahead[a].Time.Warp + spans[a+1].Tail.Time.Warp
	}
	least := slices.Min(c.Kept[:c.Free+1])
	for a := range c.Free + 1 {
		c.Kept[a] -= least
	}
	return spans[0].Head.Time.Warp + least
}

// Surplus returns all that a route with customers scores beyond its vehicle and
// LegRate × distance. No move that leaves it some customers saves more of the rest.
func (r *Route) Surplus(v *exact.Vehicle) int64 {
	return r.Score - v.Fixed - v.LegRate*r.Whole.Distance
}
