package vrp

// origin names a family of trips that share a depot, or the last stop of a started route.
type origin struct {
	depot    int
	homeward bool // to the depot, not from it
	timed    bool // in time, not distance
}

func (inst *Instance) direct(o origin, node int) float64 {
	from, to := o.depot, node
	if o.homeward {
		from, to = to, from
	}
	if o.timed {
		return inst.Duration(from, to)
	}
	return inst.Distance(from, to)
}

// shortestPaths runs Dijkstra's algorithm once for each origin that is asked for.
type shortestPaths struct {
	inst *Instance
	from map[origin][]float64
	// searches is the most to run. Trips from further origins are taken to be direct.
	searches int
}

func (s shortestPaths) length(o origin, node int) float64 {
	// Between coordinates only rounding makes a detour shorter, by next to nothing, and the search is quadratic.
	const mostLocatedNodes = 2000
	located := s.inst.Distances == nil && s.inst.Durations == nil
	if located && (s.inst.Rounding == Exact || len(s.inst.Nodes) > mostLocatedNodes) {
		return s.inst.direct(o, node)
	}
	if s.from[o] == nil && len(s.from) >= s.searches {
		return s.inst.direct(o, node)
	}
	if s.from[o] == nil {
		s.from[o] = s.search(o)
	}
	return s.from[o][node]
}

func (s shortestPaths) search(o origin) []float64 {
	length := make([]float64, len(s.inst.Nodes))
	var open []int
	for node := s.inst.FirstCustomer(); node < len(length); node++ {
		length[node] = s.inst.direct(o, node)
		open = append(open, node)
	}
	for len(open) > 0 {
		nearest := 0
		for i, node := range open {
			if length[node] < length[open[nearest]] {
				nearest = i
			}
		}
		via := origin{open[nearest], o.homeward, o.timed}
		open[nearest], open = open[len(open)-1], open[:len(open)-1]
		passed := length[via.depot]
		if o.timed {
			passed += s.inst.Nodes[via.depot].Service
		}
		for _, node := range open {
			length[node] = min(length[node], passed+s.inst.direct(via, node))
		}
	}
	return length
}
