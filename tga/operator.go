package tga

import (
	"fmt"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// Operator is a set of move operators. Combine sets with | and narrow them with
// &: Relocate|TwoOptStar, or Swap&Between. The Operator of a [Move] has one
// member, such as Swap12&Within. Wherever a set is asked for, the empty one
// stands for [Evaluator.Standard].
type Operator uint64

const (
	between Operator = 1
	within  Operator = 1 << tensor.WithinOffset
	both             = between | within
)

// The operators, in the order in which they win ties; all between routes come
// before any within. The digits are the lengths of the segments that move.
const (
	// Relocate1 to Relocate3 move the segment after From to To.
	Relocate1 Operator = both << iota
	Relocate2
	Relocate3
	// Swap11 to Swap33 exchange the segments after From and after To.
	Swap11
	Swap12
	Swap13
	Swap22
	Swap23
	Swap33
	// TwoOptStar exchanges all that follows From and To in two routes.
	TwoOptStar Operator = between << iota
	// TwoOpt reverses what lies between From and To in one route.
	TwoOpt Operator = within << iota
	// The reversed operators turn round each segment that they move.
	ReversedRelocate2 Operator = both << iota
	ReversedRelocate3
	ReversedSwap12
	ReversedSwap13
	ReversedSwap22
	ReversedSwap23
	ReversedSwap33
	// SwapStar exchanges the customers after From and To in two routes, and puts
	// each where it adds the least distance.
	SwapStar Operator = between << iota
	// Insert puts an unserved customer at To. See [Evaluator.BestInsertions].
	Insert
)

// Groups of operators.
const (
	Relocate = Relocate1 | Relocate2 | Relocate3
	Swap     = Swap11 | Swap12 | Swap13 | Swap22 | Swap23 | Swap33
	// Reversed, like TwoOpt, needs an instance on which direction does not
	// matter: symmetric, with no time windows and no pickups.
	Reversed = ReversedRelocate2 | ReversedRelocate3 |
		ReversedSwap12 | ReversedSwap13 | ReversedSwap22 | ReversedSwap23 | ReversedSwap33
	// Between and Within are masks for the two scopes.
	Between Operator = within - 1
	Within           = ^Between

	searchable = Relocate | Swap | TwoOptStar | TwoOpt | Reversed | SwapStar
)

// Members returns the set's operators one by one.
func (o Operator) Members() []Operator {
	var members []Operator
	for rest := o & (searchable | Insert); rest != 0; rest &= rest - 1 {
		members = append(members, rest&-rest)
	}
	return members
}

// String returns the set as it would be written in Go.
func (o Operator) String() string {
	var names []string
	for i, kind := range tensor.Kinds {
		whole := both << i & (searchable | Insert)
		switch o & whole {
		case 0:
		case whole:
			names = append(names, kind.Name)
		case whole & Between:
			names = append(names, kind.Name+"&Between")
		default:
			names = append(names, kind.Name+"&Within")
		}
	}
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, "|")
}

func (m *model) standard() Operator { return Operator(tensor.Standard(m.problem)) }

// operators joins and checks a caller's sets. An empty set means the standard one,
// as does a [Descent] with no Operators.
func (m *model) operators(sets []Operator) (tensor.Operators, error) {
	var all Operator
	for _, set := range sets {
		all |= set
	}
	switch reversing := all & (TwoOpt | Reversed); {
	case all == 0:
		all = m.standard()
	case all&^searchable != 0:
		return 0, fmt.Errorf("%w: %#x holds something that is no search operator; "+
			"Between and Within only narrow a set, and Insert has BestInsertions", ErrInvalidArgument, uint64(all))
	case reversing != 0 && !m.problem.Reversible():
		return 0, fmt.Errorf("%w: %v would reverse customers, which needs symmetric legs, no time windows and no pickups",
			ErrInvalidArgument, reversing)
	}
	return tensor.Operators(all), nil
}

// operator checks that a set has exactly one member.
func (m *model) operator(set Operator) (tensor.Operator, error) {
	if set == 0 {
		return 0, fmt.Errorf("%w: the set of operators is empty; name one, such as Relocate1&Between", ErrInvalidArgument)
	}
	ops, err := m.operators([]Operator{set})
	if err == nil && ops&(ops-1) != 0 {
		err = fmt.Errorf("%w: %v is several operators; name one, such as %v", ErrInvalidArgument, set, set&-set)
	}
	return ops.First(), err
}
