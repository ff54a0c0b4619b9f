package tensor

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Route is one vehicle's part of a State. A route keeps its index for as long
// as it has customers.
type Route struct {
	Type   int32
	Visits []int32
	// Cuts and Spans have one entry more than Visits. An idle route, which is
	// empty and not a spare, has none and takes no part in moves.
	Cuts  []Cut
	Spans []Spans
	Whole exact.Segment
	// Cost, Excess and Score, the penalised cost, are zero for an empty route.
	Cost, Score int64
	Excess      exact.Excess
	// Version changes whenever Visits does.
	Version uint64
}

// Idle reports whether the route is out of use.
func (r *Route) Idle() bool { return len(r.Cuts) == 0 }

// State is one solution. Back ends only read it, except to empty Unsent.
type State struct {
	Problem *exact.Problem
	// Member is the solution's place in its batch.
	Member  int
	Weights exact.Weights
	Routes  []Route
	// CutOf finds a cut by ID. It is nil for unserved customers and idle routes.
	CutOf []*Cut
	// Spares holds an empty route for each vehicle type, or -1 if all are in use.
	Spares []int32
	// Unsent holds what has changed since a device last copied the state: the ID
	// of the first cut of each such route, and each customer that has been unserved.
	Unsent Set

	tabu    []bool
	used    []int // routes with customers, by type
	version uint64
	cache   cache
	scratch [2][]int32
}

// IDs returns how many cut IDs a problem can have.
func IDs(p *exact.Problem) int { return int(2*p.Nodes-p.First) + len(p.Vehicles) }

// NewState returns a solution that has no routes yet.
func NewState(p *exact.Problem, member int, weights exact.Weights) *State {
	ids := IDs(p)
	s := &State{
		Problem: p, Member: member, Weights: weights,
		CutOf: make([]*Cut, ids), Spares: make([]int32, len(p.Vehicles)), Unsent: NewSet(ids),
		tabu: make([]bool, p.Nodes), used: make([]int, len(p.Vehicles)), cache: cache{changed: NewSet(ids)},
	}
	s.Load(vrp.Solution{})
	return s
}

// IDs returns the bound on the cut IDs now in use.
func (s *State) IDs() int32 { return s.Problem.Nodes + int32(len(s.Routes)) }

// Load replaces the solution with one that is valid and within the fleet. Its
// empty routes are dropped, and customers that it leaves out become unserved.
func (s *State) Load(sol vrp.Solution) {
	clear(s.CutOf)
	clear(s.used)
	s.Unsent.Clear()
	s.cache.forget()
	s.Routes = s.Routes[:0]
	for t := range s.Spares {
		s.Spares[t] = -1
	}
	for _, route := range sol.Routes {
		if len(route.Visits) == 0 {
			continue
		}
		visits := s.scratch[0][:0]
		for _, node := range route.Visits {
			visits = append(visits, int32(node))
		}
		s.scratch[0] = visits
		s.rewrite(s.addRoute(int32(route.Type)), visits)
	}
	for node := s.Problem.First; node < s.Problem.Nodes; node++ {
		if s.CutOf[node] == nil {
			s.Unsent.Add(node)
		}
	}
	s.keepSpares()
}

// addRoute reuses the memory of a route from before the last Load.
func (s *State) addRoute(vehicleType int32) int32 {
	s.Routes = slices.Grow(s.Routes, 1)[:len(s.Routes)+1]
	route := &s.Routes[len(s.Routes)-1]
	route.Type, route.Visits = vehicleType, route.Visits[:0]
	return int32(len(s.Routes) - 1)
}

// rewrite gives a route new visits. The caller then calls keepSpares.
func (s *State) rewrite(r int32, visits []int32) {
	route := &s.Routes[r]
	s.used[route.Type] += min(len(visits), 1) - min(len(route.Visits), 1)
	if s.Spares[route.Type] == r {
		s.Spares[route.Type] = -1
	}
	route.Visits = append(route.Visits[:0], visits...)
	s.version++
	route.Version = s.version
	if len(visits) > 0 {
		s.index(r)
		return
	}
	*route = Route{Type: route.Type, Visits: route.Visits, Cuts: route.Cuts[:0], Spans: route.Spans, Version: route.Version}
	s.CutOf[s.Problem.Nodes+r] = nil
	s.touch(r)
}

// keepSpares keeps an empty route of each type in the neighbourhood while the fleet allows one.
func (s *State) keepSpares() {
	for t, spare := range s.Spares {
		if spare >= 0 || s.used[t] >= s.Problem.Vehicles[t].Count {
			continue
		}
		r := int32(0)
		for int(r) < len(s.Routes) && !s.Routes[r].Idle() {
			r++
		}
		if int(r) == len(s.Routes) {
			s.addRoute(int32(t))
		}
		s.version++
		s.Routes[r].Type, s.Routes[r].Version, s.Spares[t] = int32(t), s.version, r
		s.index(r)
	}
}

func (s *State) touch(r int32) {
	s.Unsent.Add(s.Problem.Nodes + r)
	s.cache.changed.Add(r)
}

// Resend marks the whole state as unsent.
func (s *State) Resend() {
	for id := s.Problem.First; id < s.IDs(); id++ {
		if id >= s.Problem.Nodes || s.CutOf[id] == nil {
			s.Unsent.Add(id)
		}
	}
}

// SetWeights changes the penalty weights.
func (s *State) SetWeights(weights exact.Weights) {
	if weights == s.Weights {
		return
	}
	s.Weights = weights
	s.cache.forget()
	for r := range s.Routes {
		if s.Routes[r].Excess != (exact.Excess{}) {
			s.price(int32(r))
		}
	}
}

// SetTabu forbids or allows moves that displace a customer.
func (s *State) SetTabu(customer int32, tabu bool) {
	if s.tabu[customer] == tabu {
		return
	}
	s.tabu[customer] = tabu
	if cut := s.CutOf[customer]; cut != nil {
		s.index(cut.Route)
	}
}

// Before returns the cut before a routed customer.
func (s *State) Before(customer int32) *Cut {
	after := s.CutOf[customer]
	return &s.Routes[after.Route].Cuts[after.Index-1]
}

// Vehicle returns the vehicle that drives a route.
func (s *State) Vehicle(r int32) *exact.Vehicle { return &s.Problem.Vehicles[s.Routes[r].Type] }

// Tabu reports whether moves may not displace a customer.
func (s *State) Tabu(customer int32) bool { return s.tabu[customer] }
