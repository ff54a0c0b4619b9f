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
	// empty and not a spare, has none and takes no part in moves. They,
	// Whole and CutOf are out of date from a Load until [State.Index].
	Cuts  []Cut
	Spans []Spans
	Whole exact.Segment
	// Cost, Excess and Score, the penalised cost, are zero for an empty route.
	Cost, Score int64
	Excess      exact.Excess
	// Version changes whenever Visits does.
	Version uint64
	// Surcharged is the version of the surcharges when one at a customer of the route last changed.
	Surcharged uint64

	cargo []int64 // of each cut's head, then of each cut's tail
}

// Idle reports whether the route is out of use.
func (r *Route) Idle() bool { return len(r.Cuts)+len(r.Visits) == 0 }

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
	// TabuVersion changes whenever some customer's Tabu does.
	TabuVersion uint64

	stale   Set  // routes whose cuts are out of date
	loaded  bool // since the last Index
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
		CutOf: make([]*Cut, ids), Spares: make([]int32, len(p.Vehicles)), Unsent: NewSet(ids), stale: NewSet(ids),
		tabu: make([]bool, p.Nodes), used: make([]int, len(p.Vehicles)), cache: cache{changed: NewSet(ids)},
	}
	s.Load(vrp.Solution{})
	return s
}

// IDs returns the bound on the cut IDs now in use.
func (s *State) IDs() int32 { return s.Problem.Nodes + int32(len(s.Routes)) }

// Load replaces the solution with one that is valid, within the fleet and true to
// its started routes. Its empty routes are dropped, and customers that it leaves
// out become unserved.
func (s *State) Load(sol vrp.Solution) {
	clear(s.CutOf)
	clear(s.used)
	s.Unsent.Clear()
	s.stale.Clear()
	s.cache.forget()
	s.Routes, s.loaded = s.Routes[:0], true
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
	s.keepSpares()
}

// Index builds the cuts that are out of date. Load leaves that until a move is
// wanted, since a descent with cuts of its own never needs them.
func (s *State) Index() {
	for _, r := range s.stale.Members {
		if len(s.Routes[r].Visits) > 0 {
			s.index(r)
		}
	}
	s.stale.Clear()
	for node := s.Problem.First; s.loaded && node < s.Problem.Nodes; node++ {
		if s.CutOf[node] == nil {
			s.Unsent.Add(node)
		}
	}
	s.loaded = false
}

// addRoute reuses the memory of a route from before the last Load.
func (s *State) addRoute(vehicleType int32) int32 {
	s.Routes = slices.Grow(s.Routes, 1)[:len(s.Routes)+1]
	route := &s.Routes[len(s.Routes)-1]
	route.Type, route.Visits = vehicleType, route.Visits[:0]
	return int32(len(s.Routes) - 1)
}

// rewrite gives a route new visits, and leaves its cuts to Index. The caller then calls keepSpares.
func (s *State) rewrite(r int32, visits []int32) {
	if s.setVisits(r, visits); len(visits) > 0 {
		route := &s.Routes[r]
		route.Cost, route.Excess = s.Problem.Judge(route.Type, visits)
		route.Score = route.Cost + s.Weights.Penalty(route.Excess)
		s.stale.Add(r)
	}
}

// rewriteNow is rewrite and Index in one pass.
func (s *State) rewriteNow(r int32, visits []int32) {
	if s.setVisits(r, visits); len(visits) > 0 {
		s.index(r)
	}
}

func (s *State) setVisits(r int32, visits []int32) {
	route := &s.Routes[r]
	s.used[route.Type] += min(len(visits), 1) - min(len(route.Visits), 1)
	if s.Spares[route.Type] == r {
		s.Spares[route.Type] = -1
	}
	route.Visits = append(route.Visits[:0], visits...)
	s.version++
	route.Version = s.version
	if len(visits) > 0 {
		return
	}
	*route = Route{Type: route.Type, Visits: route.Visits, Cuts: route.Cuts[:0], Spans: route.Spans, Version: route.Version, cargo: route.cargo}
	s.CutOf[s.Problem.Nodes+r] = nil
	s.touch(r)
}

// keepSpares keeps an empty route of each type in the neighbourhood while the fleet allows one.
func (s *State) keepSpares() {
	for t, spare := range s.Spares {
		if v := &s.Problem.Vehicles[t]; spare >= 0 || s.used[t] >= v.Count || len(v.Started) > 0 {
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

// SetWeights changes the penalty weights. A route whose excess has another price counts as changed.
func (s *State) SetWeights(weights exact.Weights) {
	if weights == s.Weights {
		return
	}
	before, after := pricesOf(s.Problem, s.Weights), pricesOf(s.Problem, weights)
	s.Weights = weights
	for r := range s.Routes {
		switch route := &s.Routes[r]; {
		case before.agreeOn(route.Excess, &after):
		case s.stale.Has(int32(r)):
			route.Score = route.Cost + weights.Penalty(route.Excess)
		default:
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
	s.TabuVersion++
	s.reindex(customer)
}

// Surcharge takes in a change to the surcharge of a leg at a node.
func (s *State) Surcharge(node int32) {
	if s.reindex(node); s.CutOf[node] != nil {
		s.Routes[s.CutOf[node].Route].Surcharged = s.Problem.Surcharges.Version
	}
}

// reindex brings the route of a customer, if it has one, up to date with tabus and surcharges.
func (s *State) reindex(customer int32) {
	if s.Index(); s.CutOf[customer] != nil {
		s.index(s.CutOf[customer].Route)
	}
}

// SetProblem changes to a problem that differs only in its surcharges.
func (s *State) SetProblem(p *exact.Problem) {
	s.Problem = p
	s.cache.forget()
	for r := range s.Routes {
		if !s.Routes[r].Idle() {
			s.index(int32(r))
		}
	}
}

// Follow gives s the routes and weights of another state of its problem, index
// for index, so that a key means the same move in both. Its tabus stay its own.
func (s *State) Follow(leader *State) {
	s.SetWeights(leader.Weights)
	if len(leader.Routes) < len(s.Routes) {
		s.Routes = s.Routes[:0]
		clear(s.CutOf)
		s.Unsent.Clear()
		s.cache.forget()
	}
	for r := range int32(len(leader.Routes)) {
		if int(r) == len(s.Routes) {
			s.Routes = append(s.Routes, Route{})
		}
		if route := &s.Routes[r]; route.Version != leader.Routes[r].Version {
			for _, customer := range route.Visits {
				s.CutOf[customer] = nil
			}
			s.stale.Add(r)
		}
	}
	for _, r := range s.stale.Members {
		route, source := &s.Routes[r], &leader.Routes[r]
		route.Type, route.Version, route.Visits = source.Type, source.Version, append(route.Visits[:0], source.Visits...)
		if source.Idle() {
			*route = Route{Type: route.Type, Version: route.Version}
			s.CutOf[s.Problem.Nodes+r] = nil
			s.touch(r)
		} else {
			s.index(r)
		}
	}
	// Index then finds the customers that have lost their route.
	s.loaded = s.loaded || len(s.stale.Members) > 0
	s.stale.Clear()
	s.Spares = append(s.Spares[:0], leader.Spares...)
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
