package draft

import "math/bits"

// random is the wyrand generator. Unlike those of math/rand it inlines, and
// an iteration draws from it some forty times.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below returns a number from 0 to n-1.
func (r *random) below(n int) int { return int(r.next() >> 32 * uint64(n) >> 32) }

// Chance returns true with probability p.
func (r *random) Chance(p float64) bool { return r.uniform() < p }

func (r *random) uniform() float64 { return float64(float64(int64(r.next()>>11)) * 0x1p-53) }
