// Package tour shortens one long route by chained Lin-Kernighan (Martin, Otto
// and Felten): a double-bridge kick, a descent near it, and a step back if the
// route got worse. Where legs are asymmetric, no move reverses any of them.
package tour

import (
	"math/rand/v2"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Improve returns the visits of a route in an order that [exact.Problem.Judge]
// finds no worse: by its excess at the natural penalties, and then by its cost.
// The vehicle's started customers, with whom visits must begin, keep their places.
//
// It descends to a local optimum and then makes so many kicks, unless stop,
// which is called often, reports true. The same arguments give the same order,
// and visits is not changed.
func Improve(p *exact.Problem, vehicleType int32, visits []int32, kicks int, seed uint64, stop func() bool) []int32 {
	started := len(p.Vehicles[vehicleType].Started)
	if len(visits)-started < 2 || stop() {
		return slices.Clone(visits)
	}
	s := search{
		graph: newGraph(p, vehicleType, visits, started), rng: rand.New(rand.NewPCG(seed, 0x746f7572)), stop: stop,
		weights: p.Weights(p.NaturalPenalties()), visits: slices.Clone(visits),
		orderMatters: p.Windows || p.Pickups,
	}
	s.cycle, s.queued = newCycle(s.size()), make([]bool, s.size())
	first := s.judge()
	s.grade = first
	s.run(kicks)
	if first.beats(s.judge()) {
		return slices.Clone(visits)
	}
	return s.visits
}

// search is the state of one call of Improve.
type search struct {
	*graph
	cycle cycle
	chain chain
	rng   *rand.Rand
	stop  func() bool

	// queue holds the stops near which a move may gain.
	queue  []int32
	queued []bool

	// orderMatters says that a shorter route may be worse, so that each change must be judged.
	orderMatters bool
	weights      exact.Weights
	grade        grade   // of the cycle as last kept, if orderMatters
	visits       []int32 // of the cycle as last judged
}

type grade struct{ violation, cost int64 }

func (g grade) beats(other grade) bool {
	return g.violation < other.violation || g.violation == other.violation && g.cost < other.cost
}

func (s *search) run(kicks int) {
	for _, at := range s.rng.Perm(int(s.size())) {
		s.enqueue(int32(at))
	}
	for len(s.queue) > 0 && !s.stop() {
		if gain, ends := s.improveNext(); gain > 0 && s.settle(gain) {
			s.enqueue(ends...)
		}
	}
	for ; kicks > 0 && !s.stop(); kicks-- {
		gain := s.kick()
		for len(s.queue) > 0 {
			more, ends := s.improveNext()
			gain += more
			s.enqueue(ends...)
		}
		s.settle(gain)
	}
}

func (s *search) enqueue(stops ...int32) {
	for _, at := range stops {
		if !s.queued[at] {
			s.queued[at], s.queue = true, append(s.queue, at)
		}
	}
}

// settle keeps the changes since it was last called, or takes them back, and reports which.
func (s *search) settle(gain int64) (kept bool) {
	if kept = gain >= 0; kept && s.orderMatters {
		if kept = gain > 0; kept {
			now := s.judge()
			if kept = !s.grade.beats(now); kept {
				s.grade = now
			}
		}
	}
	if kept {
		s.cycle.keep()
	} else {
		s.cycle.undo()
	}
	return kept
}

// judge reads the visits off the cycle, and grades them.
func (s *search) judge() grade {
	free := s.visits[len(s.visits)-int(s.size()-anchors):]
	route := s.cycle.from(start, s.cycle.from(start, true).at(1) != end)
	for i := range free {
		free[i] = s.nodes[route.at(int32(i)+1)]
	}
	cost, excess := s.p.Judge(s.vehicleType, s.visits)
	return grade{s.weights.Penalty(excess), cost}
}

// kick makes a double bridge, which no chain of moves can simply undo, between four stops that lie close together.
func (s *search) kick() (gain int64) {
	const longestWalk, tries = 50, 20
	origin, steps := s.rng.Int32N(s.size()), 1+s.rng.IntN(longestWalk)
	path := s.cycle.from(origin, true)
	// Each cut is the rank of the stop after a leg that goes.
	cuts := make([]int32, 1, 4)
	for try := 0; len(cuts) < 4; try++ {
		if try == tries {
			return 0
		}
		at := origin
		for range steps {
			if near := s.near[at]; len(near) > 0 {
				if next := near[s.rng.IntN(len(near))].stop; next >= anchors {
					at = next
				}
			}
		}
		if try >= tries/2 {
			at = s.rng.Int32N(s.size())
		}
		if cut := path.rank(at); !slices.Contains(cuts, cut) {
			cuts = append(cuts, cut)
		}
	}
	slices.Sort(cuts)
	last := s.size() - 1
	spans := [...]span{{cuts[0], cuts[1] - 1}, {cuts[3], last}, {cuts[2], cuts[3] - 1}, {cuts[1], cuts[2] - 1}}
	var ends [2 * len(spans)]int32
	for i, sp := range spans {
		before, first := path.at((sp.first+last)%s.size()), path.at(sp.first)
		if fixed(before, first) {
			return 0
		}
		gain += s.leg(before, first) - s.leg(path.at(spans[(i+3)%4].last), first)
		ends[2*i], ends[2*i+1] = before, first
	}
	s.enqueue(ends[:]...)
	s.cycle.rearrange(path, spans[:])
	return gain
}
