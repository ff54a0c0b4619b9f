package tensor

import (
	"cmp"
	"math"
)

// Key names a move by its operator and the IDs of its two cuts. Keys compare in
// that order, which is how ties are broken. Of a symmetric operator's two cuts,
// the lower ID comes first.
type Key int64

const idBits = 28

// NewKey packs a move.
func NewKey(op Operator, from, to int32) Key {
	return Key(op)<<(2*idBits) | Key(from)<<idBits | Key(to)
}

// Unpack is the inverse of NewKey.
func (k Key) Unpack() (op Operator, from, to int32) {
	const mask = 1<<idBits - 1
	return Operator(k >> (2 * idBits)), int32(k >> idBits & mask), int32(k & mask)
}

// NoScore stands where there is no move. No real score comes near it.
const NoScore = math.MaxInt64

// Candidate is a move with its change in penalised cost.
type Candidate struct {
	Score int64
	Key   Key
}

// None loses to every move.
var None = Candidate{Score: NoScore}

// Compare is the total order of moves.
func (c Candidate) Compare(other Candidate) int {
	return cmp.Or(cmp.Compare(c.Score, other.Score), cmp.Compare(c.Key, other.Key))
}

// Beats reports whether c comes before other.
func (c Candidate) Beats(other Candidate) bool {
	return c.Score < other.Score || (c.Score == other.Score && c.Key < other.Key)
}
