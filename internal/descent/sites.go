package descent

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// bySite returns a problem whose tables of legs, and the ends of whose segments, go by site: by place
// in a nearest-neighbour tour. A descent reads legs between nodes that are near each other, and those
// then share cache lines. Everything else still goes by node.
func bySite(p *exact.Problem) *exact.Problem {
	// A small table stays in the cache as it is, and a very large one is not worth a copy.
	const fewestNodes, mostNodes = 200, 4096
	if p.Distance.Narrow == nil || p.Time.Narrow == nil || p.Nodes < fewestNodes || p.Nodes > mostNodes {
		return p
	}
	tour := nearestNeighborTour(p.Distance)
	sited := *p
	sited.Distance = renumbered(p.Distance, tour)
	if sited.Time, sited.Inbound = sited.Distance, sited.Distance; p.Time != p.Distance {
		sited.Time = renumbered(p.Time, tour)
	}
	if !p.Symmetric {
		sited.Inbound = renumbered(p.Inbound, tour)
	}
	sites := make([]int32, len(tour))
	for site, node := range tour {
		sites[node] = int32(site)
	}
	move := func(s *exact.Segment) { s.First, s.Last = sites[s.First], sites[s.Last] }
	sited.Visits, sited.Vehicles = slices.Clone(p.Visits), slices.Clone(p.Vehicles)
	for customer := p.First; customer < p.Nodes; customer++ {
		move(&sited.Visits[customer])
	}
	for t := range sited.Vehicles {
		move(&sited.Vehicles[t].Start)
		move(&sited.Vehicles[t].End)
	}
	return &sited
}

func renumbered(legs *exact.Legs, tour []int32) *exact.Legs {
	table := make([]int32, 0, len(tour)*len(tour))
	for _, from := range tour {
		for _, to := range tour {
			table = append(table, int32(legs.At(from, to)))
		}
	}
	return &exact.Legs{Size: legs.Size, Narrow: table}
}

func nearestNeighborTour(distance *exact.Legs) []int32 {
	tour := make([]int32, distance.Size)
	for i := range tour {
		tour[i] = int32(i)
	}
	// The sink is no distance from anywhere, and stays last.
	for i := 1; i < len(tour)-1; i++ {
		row, nearest := distance.Narrow[tour[i-1]*distance.Size:], i
		for j := i; j < len(tour)-1; j++ {
			if row[tour[j]] < row[tour[nearest]] {
				nearest = j
			}
		}
		tour[i], tour[nearest] = tour[nearest], tour[i]
	}
	return tour
}
