package tensor

import "math/bits"

// Variant is an operator as a scan meets it at an ordered pair of cuts. An
// operator with unequal segments has two, and the second is Mirrored.
type Variant struct {
	Operator           Operator
	Form               Form
	A, B               int32
	Reversed, Mirrored bool
}

// Key names the variant's move at cuts x and y.
func (v *Variant) Key(x, y int32) Key {
	if v.Mirrored || (v.A == v.B && y < x) {
		x, y = y, x
	}
	return NewKey(v.Operator, x, y)
}

// Shortlist is a set of the variants of one scope, which bounds whittle down.
// A variant's bit is 4A + B, plus 16 if it is Reversed.
type Shortlist uint32

// Parts of a Shortlist.
const (
	TailsBit   Shortlist = 1
	ReverseBit Shortlist = 1 << 16
	// Reversing is the exchanges that reverse their segments.
	Reversing Shortlist = 0xfffe << 16
	// Swapping is the exchanges in which both cuts give something.
	Swapping = Giving & Taking &^ TailsBit
	// Giving is the variants that put what follows x after y, and Taking the converse.
	Giving Shortlist = 0xfff0fff0 | TailsBit
	Taking Shortlist = 0xeeeeeeee | TailsBit
)

// First returns the lowest bit of a list that is not empty.
func (l Shortlist) First() int { return bits.TrailingZeros32(uint32(l)) & 31 }

// Movable returns the variants whose segments are free to move at two cuts.
func Movable(x, y *Cut) Shortlist {
	const rows = 0x1111
	half := Shortlist(1<<((y.Free+1)&7)-1) * (rows >> ((12 - 4*x.Free) & 31))
	return half<<16 | half
}

// BetweenVariants and WithinVariants hold each variant at its bit.
var (
	BetweenVariants = variantsByBit(0)
	WithinVariants  = variantsByBit(WithinOffset)
)

func variantsByBit(scope Operator) (table [32]Variant) {
	for op := scope; op < scope+SwapStarOperator; op++ {
		for _, v := range op.variants() {
			table[v.bit().First()] = v
		}
	}
	return table
}

// variants returns both orders; they are the same one for a symmetric operator.
func (op Operator) variants() [2]Variant {
	k := op.Kind()
	return [2]Variant{{op, k.Form, k.A, k.B, k.Reversed, false}, {op, k.Form, k.B, k.A, k.Reversed, k.A != k.B}}
}

func (v *Variant) bit() Shortlist {
	if v.Reversed {
		return ReverseBit << (4*v.A + v.B)
	}
	return 1 << (4*v.A + v.B)
}

// Variants are the operators of a set, sorted by the scan that evaluates them.
type Variants struct {
	Operators       Operators
	Between, Within Shortlist
}

// VariantsOf sorts a set of operators. SWAP* and insertion have no variants.
func VariantsOf(ops Operators) Variants {
	sorted := Variants{Operators: ops}
	for rest := ops &^ (1<<SwapStarOperator | 1<<InsertOperator); rest != 0; rest &= rest - 1 {
		op, list := rest.First(), &sorted.Between
		if op.Within() {
			list = &sorted.Within
		}
		for _, v := range op.variants() {
			*list |= v.bit()
		}
	}
	return sorted
}

// Outward returns the part of Between that an edge admits.
func (v *Variants) Outward() Shortlist { return v.Between & Giving }
