package draft

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// sortedSavings lists all savings between neighbours, the largest first.
func sortedSavings(d *Draft, v *exact.Vehicle) (all []saving) {
	legs := d.p.Distance
	for _, from := range d.unserved {
		for _, to := range d.near[from] {
			amount := legs.At(from, v.End.First) + legs.At(v.Start.Last, to) - legs.At(from, to)
			if !d.Routed(to) && v.LegRate*amount+v.Fixed >= 0 {
				all = append(all, saving{amount, from, to})
			}
		}
	}
	slices.SortFunc(all, func(a, b saving) int {
		return cmp.Or(cmp.Compare(b.amount, a.amount), cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
	})
	return all
}

// clarkeAndWright asks the judge about every saving, and returns the route of each customer.
func clarkeAndWright(d *Draft) [][]int32 {
	p, routeOf := d.p, make([][]int32, d.p.Nodes)
	for _, customer := range d.unserved {
		routeOf[customer] = []int32{customer}
	}
	for _, s := range sortedSavings(d, &p.Vehicles[0]) {
		head, tail := slices.Clone(routeOf[s.from]), slices.Clone(routeOf[s.to])
		if p.Reversible() && head[0] == s.from {
			slices.Reverse(head)
		}
		if p.Reversible() && tail[0] != s.to {
			slices.Reverse(tail)
		}
		if head[len(head)-1] != s.from || tail[0] != s.to || slices.Contains(head, s.to) {
			continue
		}
		both := slices.Concat(head, tail)
		cost, excess := p.Judge(0, both)
		headCost, _ := p.Judge(0, head)
		tailCost, _ := p.Judge(0, tail)
		if excess == (exact.Excess{}) && (p.Vehicles[0].DurationRate == 0 || cost <= headCost+tailCost) {
			for _, customer := range both {
				routeOf[customer] = both
			}
		}
	}
	return routeOf
}

func TestTheSweepJoinsAsSortedSavingsDo(t *testing.T) {
	instances := map[string]*vrp.Instance{}
	for _, f := range vrptest.Families {
		instances[f.Name] = f.Instance(rand.New(rand.NewPCG(1, 1)), 120)
	}
	for clusters, problem := range []vrpgen.Problem{vrpgen.CVRP, vrpgen.VRPTW, vrpgen.VRPSPDTW} {
		inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: 2500, Clusters: 3 * clusters})
		require.NoError(t, err)
		instances[inst.Name] = inst
	}
	for name, inst := range instances {
		d := load(t, inst, vrp.Solution{})
		want, s := clarkeAndWright(d), d.newSweep(0)
		s.joinAll(t.Context(), func(list []int32, from int32) []int32 { return renumber(list, d.near[s.former[from]], s.present) })
		for _, customer := range d.unserved {
			if route := want[customer]; route[0] == customer {
				require.Equal(t, route, renumber(nil, s.walk(s.present[customer]), s.former), name)
			}
		}
	}
}
