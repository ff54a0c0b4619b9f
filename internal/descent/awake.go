package descent

import "math/bits"

// awake is a set of cut IDs, with a bit for each, so that it is read in order of memory.
type awake struct {
	words []uint64
	count int
}

func (a *awake) add(id int32) {
	word := &a.words[id/64]
	a.count += int(^*word >> (id % 64) & 1)
	*word |= 1 << (id % 64)
}

func (a *awake) clear() {
	clear(a.words)
	a.count = 0
}

// take moves to a list those whose turn it is in a round.
func (a *awake) take(list []int32, turns, round int32) []int32 {
	for i, rest := range a.words {
		for ; rest != 0; rest &= rest - 1 {
			if id := int32(64*i + bits.TrailingZeros64(rest)); uint32(id+round)%uint32(turns) == 0 {
				list = append(list, id)
				a.words[i] &^= rest & -rest
				a.count--
			}
		}
	}
	return list
}
