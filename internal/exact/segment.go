package exact

// Segment holds the attributes of a sequence of visits: all that is needed to
// concatenate it with another in constant time. Attributes that the problem
// does not need stay zero.
type Segment struct {
	First, Last int32 // nodes
	Distance    int64
	Load        Load
	Time        Time
	Work        int64 // travel plus service time
}

// Append concatenates next onto s: the paper's σ1 ⊕ σ2.
func (p *Problem) Append(s, next *Segment) {
	leg := p.Distance.At(s.Last, next.First)
	s.Distance += leg + next.Distance
	s.Load = s.Load.Merge(next.Load)
	if p.Timed() {
		if p.Time != p.Distance {
			leg = p.Time.At(s.Last, next.First)
		}
		if p.Windows {
			s.Time = s.Time.Merge(leg, next.Time)
		}
		if p.MaxWork {
			s.Work += leg + next.Work
		}
	}
	s.Last = next.Last
}

// Reversed returns s driven backwards. It is right only if the problem is Reversible.
func (s *Segment) Reversed() Segment {
	reversed := *s
	reversed.First, reversed.Last = s.Last, s.First
	return reversed
}

// Route returns the attributes of a whole route.
func (p *Problem) Route(v *Vehicle, visits []int32) Segment {
	route := v.Start
	for _, node := range visits {
		p.Append(&route, &p.Visits[node])
	}
	p.Append(&route, &v.End)
	return route
}
