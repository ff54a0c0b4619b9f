package anneal

import "math/bits"

// random is a linear congruential generator. Each proposal starts its own from
// a hash of its round and lane, so that no proposal depends on another.
type random uint64

func newRandom(seed uint64, round, lane int32) random {
	x := seed + (uint64(round)<<32|uint64(lane))*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return random(x ^ x>>31)
}

func (r *random) next() uint32 {
	*r = *r*6364136223846793005 + 1442695040888963407
	return uint32(*r >> 32)
}

// below returns a number from 0 to n-1.
func (r *random) below(n int32) int32 { return int32(uint64(r.next()) * uint64(n) >> 32) }

// chance returns true so many times in 1,024.
func (r *random) chance(times int32) bool { return int32(r.next()>>22) < times }

// exponential draws from the exponential distribution with mean 256. It takes
// the logarithm of a mantissa from a parabola, which is within 0.01.
func (r *random) exponential() int64 {
	u := r.next() | 1
	zeros := uint32(bits.LeadingZeros32(u))
	fraction := u << zeros >> 15 & 0xffff
	log2 := fraction + fraction*(0x10000-fraction)>>16*22713>>16
	return int64((zeros+1)<<16-log2) * 45426 >> 24
}
