package textbook

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// forbidden is the price of a route that breaks a limit when only feasible moves are wanted.
const forbidden = tensor.NoScore

// concatenate sets into, which may be a, to a ⊕ b.
func (s *search[L]) concatenate(into, a, b *segment) {
	leg := s.leg(a, b)
	if s.windows {
		into.time = a.time.Merge(int64(s.times[leg]), b.time)
	}
	if s.pickups {
		load := a.load().Merge(b.load())
		into.pickup, into.peak = load.Out, load.Peak
	}
	into.first, into.last = a.first, b.last
	into.distance = a.distance + int64(s.distances[leg]) + b.distance
	into.delivery = a.delivery + b.delivery
}

// leg indexes the leg from a to b in the tables.
func (s *search[L]) leg(a, b *segment) int { return int(a.last)*s.size + int(b.first) }

// price2 returns the penalised cost of the route a ⊕ b.
func (s *search[L]) price2(a, b *segment) int64 {
	leg := s.leg(a, b)
	load, warp := a.delivery+b.delivery, int64(0)
	if s.pickups {
		load = a.load().Merge(b.load()).Peak
	}
	if s.windows {
		warp = a.time.Warp + max(a.time.Finish()+int64(s.times[leg])-b.time.Latest, 0) + b.time.Warp
	}
	return s.price(a.distance+int64(s.distances[leg])+b.distance, load, warp)
}

// price3 returns the penalised cost of the route a ⊕ b ⊕ c. Of the time attributes it needs only the warp.
func (s *search[L]) price3(a, b, c *segment) int64 {
	in, out := s.leg(a, b), s.leg(b, c)
	load, warp := a.delivery+b.delivery+c.delivery, int64(0)
	if s.pickups {
		load = a.load().Merge(b.load()).Merge(c.load()).Peak
	}
	if s.windows {
		arrival := a.time.Finish() + int64(s.times[in])
		departure := min(max(arrival, b.time.Earliest), b.time.Latest) + b.time.Duration - b.time.Warp
		warp = a.time.Warp + max(arrival-b.time.Latest, 0) + b.time.Warp +
			max(departure+int64(s.times[out])-c.time.Latest, 0) + c.time.Warp
	}
	return s.price(a.distance+int64(s.distances[in])+b.distance+int64(s.distances[out])+c.distance, load, warp)
}

func (s *search[L]) price(distance, load, warp int64) int64 {
	overload := max(load-s.vehicle.Capacity, 0)
	if s.weights.Strict && overload+warp > 0 {
		return forbidden
	}
	return s.vehicle.Fixed + s.vehicle.Rate*distance + s.weights.Of[exact.Overload]*overload + s.weights.Of[exact.Lateness]*warp
}
