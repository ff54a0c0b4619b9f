package tour

import "slices"

// cycle is the order of the stops, with a journal of its changes.
type cycle struct {
	stops  []int32 // by place
	places []int32 // by stop
	// overwritten holds, for each entry of journal, the stops that were there.
	journal     []stretch
	overwritten []int32
	moved       []int32
}

// stretch is a run of places, which may wrap around.
type stretch struct{ place, length int32 }

func newCycle(size int32) cycle {
	stops := make([]int32, size)
	for i := range size {
		stops[i] = i
	}
	return cycle{stops: stops, places: slices.Clone(stops)}
}

// path reads the cycle from one place, in either direction. A stop's rank is its index on the path.
type path struct {
	stops, places     []int32
	origin, direction int32
}

func (c *cycle) from(stop int32, forward bool) path {
	if forward {
		return path{c.stops, c.places, c.places[stop], 1}
	}
	return path{c.stops, c.places, c.places[stop], -1}
}

// wrap takes a number that is less than one lap out of range.
func wrap(place int32, size int) int32 {
	place += place >> 31 & int32(size)
	place -= int32(size)
	return place + place>>31&int32(size)
}

func (p path) place(rank int32) int32 { return wrap(p.origin+rank*p.direction, len(p.stops)) }
func (p path) at(rank int32) int32    { return p.stops[p.place(rank)] }
func (p path) rank(stop int32) int32 {
	return wrap((p.places[stop]-p.origin)*p.direction, len(p.stops))
}

// span is a run of ranks, both ends included. It runs backwards if first is above last.
type span struct{ first, last int32 }

func (s span) step() int32   { return (s.last-s.first)>>31 | 1 }
func (s span) length() int32 { return (s.last-s.first)*s.step() + 1 }

// rearrange makes the cycle follow the spans, which cover the path. The longest stays where it is.
func (c *cycle) rearrange(p path, spans []span) {
	longest := 0
	for i, s := range spans {
		if s.length() > spans[longest].length() {
			longest = i
		}
	}
	c.moved = c.moved[:0]
	for i := 1; i < len(spans); i++ {
		s := spans[(longest+i)%len(spans)]
		if s.step() == p.direction {
			c.moved = c.read(c.moved, stretch{p.place(s.first), s.length()})
		} else {
			c.moved = c.read(c.moved, stretch{p.place(s.last), s.length()})
			slices.Reverse(c.moved[len(c.moved)-int(s.length()):])
		}
	}
	kept := spans[longest]
	if kept.step() != p.direction {
		kept.last = kept.first
		slices.Reverse(c.moved)
	}
	rest := stretch{wrap(p.place(kept.last)+1, len(c.stops)), int32(len(c.moved))}
	c.journal, c.overwritten = append(c.journal, rest), c.read(c.overwritten, rest)
	c.write(rest.place, c.moved)
}

func (c *cycle) read(stops []int32, s stretch) []int32 {
	straight := min(s.length, int32(len(c.stops))-s.place)
	return append(append(stops, c.stops[s.place:][:straight]...), c.stops[:s.length-straight]...)
}

func (c *cycle) write(place int32, stops []int32) {
	for places := c.places; len(stops) > 0; place = 0 {
		straight := copy(c.stops[place:], stops)
		for i, stop := range stops[:straight] {
			places[stop] = place + int32(i)
		}
		stops = stops[straight:]
	}
}

// keep forgets the changes so far, and undo takes them back.
func (c *cycle) keep() { c.journal, c.overwritten = c.journal[:0], c.overwritten[:0] }

func (c *cycle) undo() {
	left := c.overwritten
	for _, s := range slices.Backward(c.journal) {
		c.write(s.place, left[len(left)-int(s.length):])
		left = left[:len(left)-int(s.length)]
	}
	c.keep()
}
