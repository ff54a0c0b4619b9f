package draft

import (
	"context"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Tables holds what the drafts of one problem share. It never changes.
type Tables struct {
	p *exact.Problem
	// near lists for each customer the nearest others. It is empty if there was no time to find them.
	near  []neighbor
	width int
	// scanned is how many of them an insertion looks at.
	scanned int
	// endsShare is the share of steps that look at the ends of every route.
	endsShare float64
	// orders holds the keys by which unserved customers may be sorted.
	orders [][]int64
	// family is the same for vehicle types that start and end alike.
	family []int
	// plain reports that capacity is the only limit.
	plain    bool
	heaviest exact.Weights // the largest that cannot overflow
	// pace is a low ratio of travel time to distance between neighbours, with paceBits binary places.
	pace int64
}

type neighbor struct {
	node     int32
	distance int32 // no more than the leg either way
}

// NewTables prepares a problem for drafting. If ctx ends first, the tables
// lack neighbours, and drafts fall back on looking everywhere.
func NewTables(ctx context.Context, p *exact.Problem, threads int) *Tables {
	t := &Tables{
		p: p, plain: !p.Timed() && !p.Pickups && !p.MaxDistance,
		heaviest: p.Weights(exact.Penalties{exact.Overload: math.Inf(1), exact.Lateness: math.Inf(1)}),
	}
	for _, v := range p.Vehicles {
		t.family = append(t.family, slices.IndexFunc(p.Vehicles, func(o exact.Vehicle) bool { return o.Start == v.Start && o.End == v.End }))
	}
	if ctx.Err() == nil {
		t.findNeighbors(ctx, threads)
	}
	t.findPace()
	t.rankCustomers()
	return t
}

func (t *Tables) findNeighbors(ctx context.Context, threads int) {
	p := t.p
	width, scanned, endsShare := 64, 32, 0.6
	if p.Windows {
		// Most of the nearest are served at the wrong time of day, and load alone rules out few routes.
		width, scanned, endsShare = 100, 64, 0.2
	}
	t.endsShare = endsShare
	lists, err := p.Nearest(ctx, width, threads)
	if err != nil || p.First == p.Nodes {
		return
	}
	width = len(lists[p.First])
	near := make([]neighbor, int(p.Nodes)*width)
	for node := p.First; node < p.Nodes; node++ {
		if node%256 == 0 && ctx.Err() != nil {
			return
		}
		for i, other := range lists[node] {
			distance := p.Distance.At(node, other)
			if !p.Symmetric {
				distance = min(distance, p.Distance.At(other, node))
			}
			near[int(node)*width+i] = neighbor{other, int32(min(distance, math.MaxInt32))}
		}
	}
	t.near, t.width, t.scanned = near, width, min(scanned, width)
}

const paceBits = 20

// findPace passes over the fastest few legs of a sample, so bounds on lateness may, rarely, be too high.
func (t *Tables) findPace() {
	p := t.p
	if p.Time == p.Distance {
		t.pace = 1 << paceBits
		return
	}
	var paces []float64
	const samples, outliers = 2000, 20
	for i := int(p.First) * t.width; i < len(t.near); i += len(t.near)/samples | 1 {
		if near := t.near[i]; near.distance > 0 {
			paces = append(paces, float64(p.Time.At(int32(i/t.width), near.node))/float64(near.distance))
		}
	}
	if slices.Sort(paces); len(paces) > samples/4 {
		t.pace = int64(min(paces[len(paces)/outliers]*(1<<paceBits), math.MaxInt32))
	}
}

func (t *Tables) neighbors(customer int32) []neighbor {
	return t.near[int(customer)*t.width:][:t.width]
}

// rankCustomers lists each order as often as it should be drawn. Nil is at random.
func (t *Tables) rankCustomers() {
	p := t.p
	keys := func(key func(visit *exact.Segment) int64) []int64 {
		all := make([]int64, p.Nodes)
		for node := p.First; node < p.Nodes; node++ {
			all[node] = key(&p.Visits[node])
		}
		return all
	}
	near := keys(func(visit *exact.Segment) int64 {
		nearest := int64(math.MaxInt64)
		for depot := range p.First {
			nearest = min(nearest, p.Distance.At(depot, visit.First))
		}
		return nearest
	})
	far := keys(func(visit *exact.Segment) int64 { return -near[visit.First] })
	heavy := keys(func(visit *exact.Segment) int64 { return -visit.Load.Peak })
	t.orders = [][]int64{nil, nil, nil, nil, heavy, heavy, heavy, heavy, far, far, near}
	if p.Windows {
		narrow := keys(func(visit *exact.Segment) int64 { return visit.Time.Latest - visit.Time.Earliest })
		early := keys(func(visit *exact.Segment) int64 { return visit.Time.Earliest })
		late := keys(func(visit *exact.Segment) int64 { return -visit.Time.Latest })
		t.orders = append(t.orders, narrow, narrow, narrow, early, late)
	}
}
