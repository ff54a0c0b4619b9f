package tensor

import (
	"math/bits"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Form is the way a move rearranges routes. The kernels use the same numbers.
type Form int32

// The forms.
const (
	Exchange Form = iota // the segments after two cuts trade places; one may be empty
	Tails                // 2-opt*: all that follows two cuts trades places
	Reverse              // 2-opt: what lies between two cuts is driven backwards
	Star                 // SWAP*: two customers trade routes, each taking its shortest place
	Insert               // an unserved customer enters a cut
)

// MaxSegment is the most customers that an exchange moves as one.
const MaxSegment = 3

// Kind is an operator, whether it acts within a route or between two.
type Kind struct {
	Name string
	Form Form
	// A and B are the lengths of the segments after the first and second cut.
	A, B     int32
	Reversed bool
}

// Kinds is in the order in which operators win ties.
var Kinds = [...]Kind{
	{"Relocate1", Exchange, 1, 0, false},
	{"Relocate2", Exchange, 2, 0, false},
	{"Relocate3", Exchange, 3, 0, false},
	{"Swap11", Exchange, 1, 1, false},
	{"Swap12", Exchange, 1, 2, false},
	{"Swap13", Exchange, 1, 3, false},
	{"Swap22", Exchange, 2, 2, false},
	{"Swap23", Exchange, 2, 3, false},
	{"Swap33", Exchange, 3, 3, false},
	{"TwoOptStar", Tails, 0, 0, false},
	{"TwoOpt", Reverse, 0, 0, true},
	{"ReversedRelocate2", Exchange, 2, 0, true},
	{"ReversedRelocate3", Exchange, 3, 0, true},
	{"ReversedSwap12", Exchange, 1, 2, true},
	{"ReversedSwap13", Exchange, 1, 3, true},
	{"ReversedSwap22", Exchange, 2, 2, true},
	{"ReversedSwap23", Exchange, 2, 3, true},
	{"ReversedSwap33", Exchange, 3, 3, true},
	{"SwapStar", Star, 1, 1, false},
	{"Insert", Insert, 1, 0, false},
}

// Operator is an index into Kinds, plus WithinOffset if it acts within a route.
type Operator int32

// WithinOffset separates the two scopes.
const WithinOffset = 32

// The operators that have a scan of their own.
const (
	SwapStarOperator Operator = 18
	InsertOperator   Operator = 19
)

// Kind returns what the operator does.
func (op Operator) Kind() *Kind { return &Kinds[op%WithinOffset] }

// Within reports whether the operator acts on one route.
func (op Operator) Within() bool { return op >= WithinOffset }

// Symmetric reports whether the two cuts of a move can trade roles.
func (op Operator) Symmetric() bool { return op.Kind().A == op.Kind().B }

// Operators is a set, with one bit for each Operator.
type Operators uint64

// Standard returns the relocations, swaps and 2-opt* and, where direction does not matter, 2-opt.
func Standard(p *exact.Problem) (ops Operators) {
	for op, kind := range Kinds {
		between, within := Operators(1)<<op, Operators(1)<<(op+WithinOffset)
		switch {
		case kind.Form == Exchange && !kind.Reversed:
			ops |= between | within
		case kind.Form == Tails:
			ops |= between
		case kind.Form == Reverse && p.Reversible():
			ops |= within
		}
	}
	return ops
}

// Has reports whether op is in the set.
func (ops Operators) Has(op Operator) bool { return ops>>op&1 != 0 }

// First returns the lowest operator of a set that is not empty.
func (ops Operators) First() Operator { return Operator(bits.TrailingZeros64(uint64(ops))) }
