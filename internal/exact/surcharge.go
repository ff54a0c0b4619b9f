package exact

import "slices"

// Surcharges is a changeable extra cost on single legs, as guided local search
// needs. It is a hash table with linear probing, which surcharge.cl reads as it is.
type Surcharges struct {
	// Table starts with the mask of a slot's index. Each slot is a key, or zero, and a cost.
	Table []int64
	// Version changes whenever Table does.
	Version uint64
	used    int64
}

// Surcharged returns a copy of the problem that has a table of surcharges of
// its own, and so may not be shared. Any that p has are copied.
func (p *Problem) Surcharged() *Problem {
	own := *p
	own.Surcharges = &Surcharges{Table: []int64{0, 0, 0}, Version: 1}
	if old := p.Surcharges; old != nil {
		own.Surcharges.Table, own.Surcharges.used = slices.Clone(old.Table), old.used
	}
	own.HasSurcharges, own.WideWords = true, true // they are in steps of cost
	return &own
}

// MostSurcharge returns the largest surcharge that cannot make a score overflow.
func (p *Problem) MostSurcharge() int64 { return utmostCost / 16 / int64(2*p.Nodes) }

// slot returns the index in Table of a leg's key, or of the free place for it.
func (s *Surcharges) slot(from, to int32) (index int, key int64) {
	key = int64(from+1)<<32 | int64(to)
	hash := uint32(from)*0x9e3779b1 + uint32(to)*0x85ebca6b
	for slot := int64(hash ^ hash>>15); ; slot++ {
		index = 1 + 2*int(slot&s.Table[0])
		if s.Table[index] == key || s.Table[index] == 0 {
			return index, key
		}
	}
}

// At returns a leg's surcharge. A nil table has none.
func (s *Surcharges) At(from, to int32) int64 {
	if s == nil {
		return 0
	}
	index, _ := s.slot(from, to)
	return s.Table[index+1]
}

// Set changes a leg's surcharge.
func (s *Surcharges) Set(from, to int32, cost int64) {
	if 2*(s.used+1) > s.Table[0] {
		s.rehash()
	}
	index, key := s.slot(from, to)
	if s.Table[index] == 0 {
		s.used++
	}
	s.Table[index], s.Table[index+1] = key, cost
	s.Version++
}

// rehash drops the legs that cost nothing any more, and leaves the table at most a quarter full.
func (s *Surcharges) rehash() {
	kept := slices.DeleteFunc(slices.Collect(slices.Chunk(s.Table[1:], 2)), func(slot []int64) bool { return slot[1] == 0 })
	slots := 16
	for slots < 4*len(kept) {
		slots *= 2
	}
	s.Table, s.used = make([]int64, 1+2*slots), 0
	s.Table[0] = int64(slots - 1)
	for _, slot := range kept {
		s.Set(int32(slot[0]>>32)-1, int32(slot[0]), slot[1])
	}
}
