package tour

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// The stops of a route are numbered anew. The two anchors come first: where its
// free part starts, and where it ends. A fixed leg from end to start closes the cycle.
const (
	end, start = 0, 1
	anchors    = 2
)

func fixed(a, b int32) bool { return a+b == end+start }

// noRoad is longer than any chain of real legs, and a thousand of it still fit.
const noRoad = 1 << 52

// graph holds the legs between the stops of one route.
type graph struct {
	p           *exact.Problem
	vehicleType int32
	nodes       []int32 // by stop
	// near lists for each stop the short legs that leave it, shortest first.
	near [][]neighbor
	// recent is a direct-mapped cache: few legs are in use at once, and each may take a root or a miss.
	recent []cachedLeg
}

type neighbor struct {
	stop int32
	leg  int64
}

type cachedLeg struct {
	from, to int32
	leg      int64
}

func newGraph(p *exact.Problem, vehicleType int32, visits []int32, started int) *graph {
	v, free := &p.Vehicles[vehicleType], visits[started:]
	g := &graph{p: p, vehicleType: vehicleType, nodes: append([]int32{end: v.End.First, start: v.Start.Last}, free...)}
	if started > 0 {
		g.nodes[start] = visits[started-1]
	}
	g.recent = make([]cachedLeg, 8<<bits.Len(uint(len(g.nodes))))

	width := 10
	if !p.Symmetric {
		width = 16 // half of them may be near only the other way
	}
	lists, _ := p.Restrict(free).Nearest(context.Background(), width, 1) // only its context could fail it
	g.near = make([][]neighbor, g.size())
	for from := range g.size() {
		var others []int32
		if from < anchors {
			for other := int32(anchors); other < g.size(); other++ {
				others = append(others, other)
			}
		} else {
			others = []int32{end, start}
			for _, other := range lists[from-anchors+p.First] {
				others = append(others, other-p.First+anchors)
			}
		}
		g.near[from] = g.shortest(from, others, width+anchors)
	}
	return g
}

func (g *graph) size() int32 { return int32(len(g.nodes)) }

// shortest returns the shortest few legs, among those with a road, from a stop to some others.
func (g *graph) shortest(from int32, others []int32, count int) []neighbor {
	near := make([]neighbor, 0, len(others))
	for _, to := range others {
		if leg := g.measure(from, to); leg < noRoad {
			near = append(near, neighbor{to, leg})
		}
	}
	slices.SortStableFunc(near, func(a, b neighbor) int { return cmp.Compare(a.leg, b.leg) })
	return near[:min(len(near), count)]
}

func (g *graph) leg(from, to int32) int64 {
	c := &g.recent[(uint32(from)*0x9e3779b1+uint32(to))&uint32(len(g.recent)-1)]
	if c.from != from || c.to != to {
		*c = cachedLeg{from, to, g.measure(from, to)}
	}
	return c.leg
}

// measure returns what a leg costs, in any unit.
func (g *graph) measure(from, to int32) int64 {
	p, v := g.p, &g.p.Vehicles[g.vehicleType]
	leg := p.Distance.At(g.nodes[from], g.nodes[to])
	if leg >= p.LongestLeg {
		return noRoad
	}
	if timeRate := v.DurationRate + v.TravelRate; timeRate > 0 && p.Time != p.Distance {
		leg = v.Rate*leg + timeRate*p.Time.At(g.nodes[from], g.nodes[to])
	}
	return min(leg, noRoad-1)
}
