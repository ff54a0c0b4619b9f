package tensor

import (
	"math"
	"slices"
)

// Edit is the new visits of a route. They are valid until the State's next call.
type Edit struct {
	Route  int32
	Visits []int32
}

// Apply makes a move that the state admits, rewriting at most two routes.
func (s *State) Apply(key Key) {
	edits, count := s.Edits(key)
	for _, edit := range edits[:count] {
		s.rewriteNow(edit.Route, edit.Visits)
	}
	s.keepSpares()
}

// Remove takes customers out of their routes; those in none are passed over. None may be started.
func (s *State) Remove(customers []int32) {
	s.Index()
	for _, customer := range customers {
		cut := s.CutOf[customer]
		if cut == nil {
			continue
		}
		visits := s.Routes[cut.Route].Visits
		s.scratch[0] = join(s.scratch[0], visits[:cut.Index-1], visits[cut.Index:])
		s.rewriteNow(cut.Route, s.scratch[0])
		s.CutOf[customer] = nil
		s.Unsent.Add(customer)
	}
	s.keepSpares()
}

// Edits returns the one or two routes that a move would make.
func (s *State) Edits(key Key) (edits [2]Edit, count int) {
	s.Index()
	op, from, to := key.Unpack()
	kind, y := op.Kind(), s.CutOf[to]
	if kind.Form == Insert {
		visits := s.Routes[y.Route].Visits
		s.scratch[0] = join(s.scratch[0], visits[:y.Index], []int32{from}, visits[y.Index:])
		return [2]Edit{{y.Route, s.scratch[0]}}, 1
	}
	x := s.CutOf[from]
	if op.Within() {
		s.scratch[0] = s.editWithin(kind, x, y)
		return [2]Edit{{x.Route, s.scratch[0]}}, 1
	}
	a, b := kind.A, kind.B
	if kind.Form == Tails {
		a, b = x.Left, y.Left
	}
	s.scratch[0] = s.editBetween(s.scratch[0], kind, x, a, y, b)
	s.scratch[1] = s.editBetween(s.scratch[1], kind, y, b, x, a)
	return [2]Edit{{x.Route, s.scratch[0]}, {y.Route, s.scratch[1]}}, 2
}

// editBetween returns x's route once it has given a customers and taken b from y.
func (s *State) editBetween(into []int32, kind *Kind, x *Cut, a int32, y *Cut, b int32) []int32 {
	visits, taken := s.Routes[x.Route].Visits, s.Routes[y.Route].Visits[y.Index:][:b]
	into = join(into, visits[:x.Index], visits[x.Index+a:])
	at := x.Index
	if kind.Form == Star {
		at = s.shortestPlace(x, y.Next)
	}
	into = slices.Insert(into, int(at), taken...)
	if kind.Reversed {
		slices.Reverse(into[at:][:b])
	}
	return into
}

// shortestPlace returns the first index at which a customer adds the least
// distance to x's route, once the customer after x has left it.
func (s *State) shortestPlace(x *Cut, customer int32) int32 {
	distance, cuts := s.Problem.Distance, s.Routes[x.Route].Cuts
	place, least := int32(0), int64(math.MaxInt64)
	for i := int32(len(s.Vehicle(x.Route).Started)); int(i) < len(cuts)-1; i++ {
		before, after := cuts[i].Node, cuts[i+1].Next
		if i < x.Index {
			after = cuts[i].Next
		} else if i > x.Index {
			before = cuts[i+1].Node
		}
		if added := distance.At(before, customer) + distance.At(customer, after) - distance.At(before, after); added < least {
			place, least = i, added
		}
	}
	return place
}

func (s *State) editWithin(kind *Kind, x, y *Cut) []int32 {
	visits := s.Routes[x.Route].Visits
	i, a, j, b := inRouteOrder(kind, x, y)
	if kind.Form == Reverse {
		edited := join(s.scratch[0], visits)
		slices.Reverse(edited[i:j])
		return edited
	}
	edited := join(s.scratch[0], visits[:i], visits[j:j+b], visits[i+a:j], visits[i:i+a], visits[j+b:])
	if kind.Reversed {
		slices.Reverse(edited[i : i+b])
		slices.Reverse(edited[j+b-a : j+b])
	}
	return edited
}

// inRouteOrder returns the index and length of the earlier segment, then of the later.
func inRouteOrder(kind *Kind, x, y *Cut) (i, a, j, b int32) {
	if x.Index < y.Index {
		return x.Index, kind.A, y.Index, kind.B
	}
	return y.Index, kind.B, x.Index, kind.A
}

func join(into []int32, parts ...[]int32) []int32 {
	into = into[:0]
	for _, part := range parts {
		into = append(into, part...)
	}
	return into
}

// Admits reports whether an operator other than Insert has a move at two cuts:
// the paper's mask B. A move that changes nothing is none.
func (s *State) Admits(op Operator, x, y *Cut) bool {
	kind := op.Kind()
	if op.Within() != (x.Route == y.Route) || x == y || x.Free < kind.A || y.Free < kind.B {
		return false
	}
	if !op.Within() {
		return s.AdmitsBetween(kind.Form, x, kind.A, y, kind.B)
	}
	i, a, j, b := inRouteOrder(kind, x, y)
	return s.AdmitsWithin(kind, s.Routes[x.Route].Cuts, i, a, j, b)
}

// AdmitsBetween is Admits for cuts of two routes whose segments are free to move.
func (s *State) AdmitsBetween(form Form, x *Cut, a int32, y *Cut, b int32) bool {
	if form == Tails {
		if a, b = x.Left, y.Left; a+b == 0 || !x.TailFree() || !y.TailFree() {
			return false
		}
	}
	whole := x.Index+y.Index == 0 && a == x.Left && b == y.Left
	return !whole || s.Routes[x.Route].Type != s.Routes[y.Route].Type
}

// AdmitsWithin is Admits for cuts i < j of one route whose segments are free to move.
func (s *State) AdmitsWithin(kind *Kind, cuts []Cut, i, a, j, b int32) bool {
	if i == 0 && s.turnsRoundTrip(kind, cuts, a, j, b) {
		return false
	}
	if kind.Form == Reverse {
		return j-i >= 2 && cuts[i].Free > 0 && cuts[j-1].Free > 0
	}
	return j > i+a || (j == i+a && b > 0)
}

// turnsRoundTrip reports whether a move at a route's first cut only drives the
// whole route backwards, where that is the same plan. An exchange does so if it
// turns both segments round, and leaves at most one customer between them.
func (s *State) turnsRoundTrip(kind *Kind, cuts []Cut, a, j, b int32) bool {
	mirrors := kind.Form == Reverse || ((kind.Reversed || max(a, b) == 1) && j-a <= 1)
	return mirrors && cuts[j].Left == b && cuts[0].Node == cuts[len(cuts)-1].Next && s.Problem.Reversible()
}

// Displaced appends the customers that would bar a move if they were tabu, or
// the one that it inserts.
func (s *State) Displaced(key Key, into []int32) []int32 {
	op, from, to := key.Unpack()
	kind, x, y := op.Kind(), s.CutOf[from], s.CutOf[to]
	a, b := kind.A, kind.B
	switch kind.Form {
	case Insert:
		return append(into, from)
	case Reverse:
		if y.Index < x.Index {
			x, y = y, x
		}
		return append(into, x.Next, y.Node)
	case Tails:
		a, b = min(x.Left, 1), min(y.Left, 1)
	case Exchange, Star:
	}
	return append(append(into, x.Nodes[1:1+a]...), y.Nodes[1:1+b]...)
}
