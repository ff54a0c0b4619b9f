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
	near    [][]int32
	threads int
	width   int
	// scanned is how many of them an insertion looks at.
	scanned int
	// endsShare is the share of steps that look at the ends of every route.
	endsShare float64
	// orders holds the keys by which unserved customers may be sorted.
	orders [][]int64
	// family is the same for vehicle types that start and end alike.
	family []int
	// ranks, unless all are equal, puts higher priorities first and optional customers last.
	ranks []int64
	// unavoidable is the excess of each vehicle type's started customers alone.
	unavoidable []exact.Excess
}

// NewTables prepares a problem for drafting. If ctx ends first, the tables
// lack neighbours, and drafts fall back on looking everywhere.
func NewTables(ctx context.Context, p *exact.Problem, threads int) *Tables {
	t := &Tables{p: p, threads: threads, near: make([][]int32, p.Nodes)}
	for kind, v := range p.Vehicles {
		t.family = append(t.family, slices.IndexFunc(p.Vehicles, func(o exact.Vehicle) bool { return o.Start == v.Start && o.End == v.End }))
		_, excess := p.Judge(int32(kind), v.Started)
		t.unavoidable = append(t.unavoidable, excess)
	}
	if ctx.Err() == nil {
		t.findNeighbors(ctx)
	}
	t.rankCustomers()
	return t
}

func (t *Tables) findNeighbors(ctx context.Context) {
	p := t.p
	width, scanned, endsShare := 64, 32, 0.6
	if p.Windows {
		// Most of the nearest are served at the wrong time of day, and load alone rules out few routes.
		width, scanned, endsShare = 100, 64, 0.2
	}
	t.endsShare = endsShare
	if lists, err := p.Nearest(ctx, width, t.threads); err == nil && p.First < p.Nodes {
		t.near, t.width = lists, len(lists[p.First])
		t.scanned = min(scanned, t.width)
	}
}

func (t *Tables) neighbors(customer int32) []int32 { return t.near[customer] }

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
	if p.Optional || p.Instance.AllowUnserved {
		t.ranks = keys(func(visit *exact.Segment) int64 {
			if !p.Required(visit.First) {
				return 1
			}
			return -int64(p.Instance.Nodes[visit.First].Priority)
		})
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
