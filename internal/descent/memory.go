package descent

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// memory is how the last descent left a solution. It tells the next which of its work still holds.
type memory struct {
	lastState      *tensor.State
	lastOperators  tensor.Operators
	lastTabus      uint64
	lastSurcharges uint64
	lastWeights    exact.Weights
	// highest holds the highest weights that any of that work was done under.
	highest  exact.Weights
	versions []uint64 // by route
}

// news is what has happened to a solution since its last descent.
type news struct {
	state      *tensor.State
	versions   []uint64
	surcharges uint64
	// Higher weights make no move between feasible routes better. If they are eased, only the rows that were
	// tempted must be priced again, and all only if they are relaxed beyond the [lenience].
	reweighted, eased, relaxed bool
}

func (n *news) kept(r int) bool {
	return r < len(n.versions) && r < len(n.state.Routes) && n.versions[r] == n.state.Routes[r].Version &&
		n.state.Routes[r].Surcharged <= n.surcharges
}

// repriced reports whether the moves of a route that is kept may have become better.
func (n *news) repriced(r int) bool {
	return n.relaxed || (n.reweighted && n.state.Routes[r].Excess != exact.Excess{})
}

// recall compares a state with the memory, which is then void until remember.
func (m *memory) recall(s *tensor.State, operators tensor.Operators) news {
	now, then := &s.Weights, &m.lastWeights
	n := news{state: s, surcharges: m.lastSurcharges, reweighted: *now != *then, relaxed: now.Strict != then.Strict}
	for rule, weight := range now.Of {
		m.highest.Of[rule] = max(m.highest.Of[rule], weight)
		n.eased, n.relaxed = n.eased || weight < then.Of[rule], n.relaxed || lenience*weight < m.highest.Of[rule]
	}
	if s == m.lastState && operators == m.lastOperators && s.TabuVersion == m.lastTabus {
		n.versions = m.versions
	}
	if n.relaxed || n.versions == nil {
		m.highest = *now
	}
	m.lastState, m.lastOperators, m.lastTabus, m.lastWeights, m.versions = s, operators, s.TabuVersion, s.Weights, m.versions[:0]
	return n
}

func (m *memory) remember(s *tensor.State) {
	if s.Problem.HasSurcharges {
		m.lastSurcharges = s.Problem.Surcharges.Version
	}
	for r := range s.Routes {
		m.versions = append(m.versions, s.Routes[r].Version)
	}
}
