package anneal

import "github.com/tensorvrp/tensorvrp/internal/exact"

// tables holds the legs between a part's nodes for the filters, by the node that
// they leave and, inbound, by the one that they reach. Equal tables are one.
type tables struct {
	distances, inbound, times, inboundTimes []int32
	memory                                  [4][]int32
}

func (t *tables) fill(p *part) {
	problem := p.problem
	t.distances, t.inbound = t.tabulate(p, 0, problem.Distance, p.distanceShift)
	if t.times, t.inboundTimes = t.distances, t.inbound; p.timed && problem.Time != problem.Distance {
		t.times, t.inboundTimes = t.tabulate(p, 2, problem.Time, p.timeShift)
	}
}

func (t *tables) tabulate(p *part, first int, legs *exact.Legs, shift int) (outbound, inbound []int32) {
	t.memory[first] = resize(t.memory[first], p.pitch*p.pitch)
	outbound, pitch := t.memory[first], int(p.pitch)
	mirrored := p.problem.Symmetric && legs.Narrow == nil
	for i, from := range p.nodes {
		row := outbound[i*pitch:][:pitch]
		if legs.Narrow != nil {
			source := legs.Narrow[int(from)*int(legs.Size):][:legs.Size]
			for j, to := range p.nodes {
				row[j] = source[to] >> (shift & 31)
			}
			continue
		}
		for j, to := range p.nodes {
			if mirrored && j < i {
				row[j] = outbound[j*pitch+i]
			} else {
				row[j] = int32(legs.At(from, to) >> shift)
			}
		}
	}
	if p.problem.Symmetric {
		return outbound, outbound
	}
	t.memory[first+1] = resize(t.memory[first+1], p.pitch*p.pitch)
	inbound = t.memory[first+1]
	for i := range pitch {
		for j, leg := range outbound[i*pitch:][:pitch] {
			inbound[j*pitch+i] = leg
		}
	}
	return outbound, inbound
}
