package tensor

// Set is a set of small integers whose operations cost no more as its range grows.
type Set struct {
	// Members is in order of addition.
	Members []int32
	has     []bool
}

// NewSet returns an empty set for integers below size.
func NewSet(size int) Set { return Set{has: make([]bool, size)} }

// Has reports whether i is in the set.
func (s *Set) Has(i int32) bool { return s.has[i] }

// Add puts i in the set.
func (s *Set) Add(i int32) {
	if !s.has[i] {
		s.has[i] = true
		s.Members = append(s.Members, i)
	}
}

// Clear empties the set.
func (s *Set) Clear() {
	for _, i := range s.Members {
		s.has[i] = false
	}
	s.Members = s.Members[:0]
}
