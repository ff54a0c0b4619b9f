package exact

// Segment holds the attributes of a sequence of visits: all that is needed to
// concatenate it with another in constant time, but for its [Cargo]. Times that
// the problem does not need stay zero.
type Segment struct {
	First, Last int32 // nodes
	Stops       int32 // customers
	Distance    int64
	Load        Load
	Time        Time
	Work        int64 // travel plus service time
	Travel      int64 // driving time
	Surcharge   int64
}

// Append concatenates next onto s: the paper's σ1 ⊕ σ2.
func (p *Problem) Append(s, next *Segment) {
	from, to := s.Last, next.First
	leg := p.Distance.At(from, to)
	s.Last, s.Stops = next.Last, s.Stops+next.Stops
	s.Distance += leg + next.Distance
	s.Load = s.Load.Merge(next.Load)
	if p.Time != p.Distance {
		leg = p.Time.At(from, to)
	}
	if p.Windows {
		s.Time = s.Time.Merge(leg, next.Time)
	}
	if p.CountsWork() {
		s.Work += leg + next.Work
		s.Travel += leg + next.Travel
	}
	if p.HasSurcharges {
		s.Surcharge += p.Surcharges.At(from, to) + next.Surcharge
	}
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

// Cargo holds the attributes whose number depends on the instance: the extra
// loads, and the classes of vehicle that are barred. It is kept beside a
// [Segment], so that plain instances copy nothing for it. It has CargoWords
// words, which are zero for a depot or for no visits, and no leg changes them.
type Cargo []int64

// CargoWords returns the length of a Cargo, which is zero for most instances.
func (f *Features) CargoWords() int { return loadWords*f.ExtraLoads + f.ClassWords }

// CargoOf returns a node's own cargo, which must not be changed.
func (p *Problem) CargoOf(node int32) Cargo {
	words := p.CargoWords()
	return p.cargo[int(node)*words:][:words]
}

// AppendCargo concatenates next onto c.
func (p *Problem) AppendCargo(c, next Cargo) {
	for extra := range p.ExtraLoads {
		c.setLoad(extra, c.Load(extra).Merge(next.Load(extra)))
	}
	for i := loadWords * p.ExtraLoads; i < len(c); i++ {
		c[i] |= next[i]
	}
}
