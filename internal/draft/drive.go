package draft

import "github.com/tensorvrp/tensorvrp/internal/exact"

// clock holds a stop's window and the two numbers each that its head and its
// tail need for time warp. They often stay the same a few stops from an edit.
type clock struct {
	opens, closes, service int64
	travel                 int64 // to the next stop

	leaves, warpBefore int64 // the earliest departure, and the warp up to here
	due, warpAfter     int64 // the latest arrival that adds no warp, and the warp from here
}

func (c *clock) setVisit(visit *exact.Segment) {
	c.opens, c.closes, c.service = visit.Time.Earliest, visit.Time.Latest, visit.Time.Duration
}

func (c *clock) visit() exact.Time {
	return exact.Time{Duration: c.service, Earliest: c.opens, Latest: c.closes}
}

// warpBetween returns the warp of a route that has this visit between two stops.
func (c *clock) warpBetween(before, after *clock, in, out int64) int64 {
	arrives := before.leaves + in
	begins := min(arrives, c.closes)
	return before.warpBefore + arrives - begins + max(max(begins, c.opens)+c.service+out-after.due, 0) + after.warpAfter
}

// peak holds the highest load on the legs up to and from the one that leaves a stop.
type peak struct{ before, after int64 }

// span holds the full time attributes of the route up to and from a stop, for limits on duration.
type span struct{ head, tail exact.Time }

// timeLeg notes and returns the travel time of the leg that leaves a stop.
func (d *Draft) timeLeg(a int32) int64 {
	s := &d.stops[a]
	travel := s.out
	if d.p.Time != d.p.Distance {
		travel = d.p.Time.At(s.site, d.stops[s.next].site)
	}
	d.clocks[a].travel = travel
	return travel
}

// drive computes the attributes of every stop of a route from its links.
func (d *Draft) drive(index int32) {
	start, end := d.start(index), d.end(index)
	if d.clocks != nil {
		v := d.vehicle(&d.routes[index])
		first, last := &d.clocks[start], &d.clocks[end]
		first.setVisit(&v.Start)
		last.setVisit(&v.End)
		first.leaves, last.due = first.opens+first.service, last.closes
		for at := start; at != end; at = d.stops[at].next {
			d.timeLeg(at)
		}
	}
	if d.p.Windows {
		d.passForward(start, end, end)
		d.passBackward(end, start, start)
	}
	d.driveRest(index)
}

// driveAround is drive after an edit between stops a and b, which are at most one stop apart.
func (d *Draft) driveAround(index, a, b int32) {
	if d.p.Windows {
		d.passForward(a, b, d.end(index))
		d.passBackward(b, a, d.start(index))
	}
	d.driveRest(index)
}

// passForward passes departures on from a stop: to stop least, and then while they change.
func (d *Draft) passForward(at, least, end int32) {
	stops, clocks := d.stops, d.clocks
	c := &clocks[at]
	leaves, warp, beyond := c.leaves, c.warpBefore, false
	for at != end {
		arrives := leaves + c.travel
		at = stops[at].next
		c = &clocks[at]
		begins := min(arrives, c.closes)
		leaves, warp = max(begins, c.opens)+c.service, warp+arrives-begins
		if beyond = beyond || at == least; beyond && leaves == c.leaves && warp == c.warpBefore {
			return
		}
		c.leaves, c.warpBefore = leaves, warp
	}
}

// passBackward is the mirror of passForward.
func (d *Draft) passBackward(at, least, start int32) {
	stops, clocks := d.stops, d.clocks
	due, warp, beyond := clocks[at].due, clocks[at].warpAfter, false
	for at = stops[at].prev; at != start; at = stops[at].prev {
		c := &clocks[at]
		needed := due - c.travel - c.service
		begins := max(needed, c.opens)
		due, warp = min(begins, c.closes), warp+begins-needed
		if beyond = beyond || at == least; beyond && due == c.due && warp == c.warpAfter {
			return
		}
		c.due, c.warpAfter = due, warp
	}
}

// driveRest computes the attributes that any edit changes all along the route.
func (d *Draft) driveRest(index int32) {
	if d.peaks != nil {
		d.findPeaks(index)
	}
	if d.spans != nil {
		d.findSpans(index)
	}
}

func (d *Draft) findPeaks(index int32) {
	r, start, end := &d.routes[index], d.start(index), d.end(index)
	load := d.vehicle(r).Capacity - r.room
	highest := load
	d.peaks[start] = peak{load, load}
	for at := d.stops[start].next; at != end; at = d.stops[at].next {
		visit := &d.p.Visits[at].Load
		load += visit.Out - visit.In
		highest = max(highest, load)
		d.peaks[at] = peak{highest, load}
	}
	highest = load
	for at := end; at != start; {
		at = d.stops[at].prev
		highest = max(highest, d.peaks[at].after)
		d.peaks[at].after = highest
	}
}

func (d *Draft) findSpans(index int32) {
	start, end := d.start(index), d.end(index)
	d.spans[start].head, d.spans[end].tail = d.clocks[start].visit(), d.clocks[end].visit()
	for at := start; at != end; {
		next := d.stops[at].next
		d.spans[next].head = d.spans[at].head.Merge(d.clocks[at].travel, d.clocks[next].visit())
		at = next
	}
	for at := d.stops[end].prev; at != start; at = d.stops[at].prev {
		d.spans[at].tail = d.clocks[at].visit().Merge(d.clocks[at].travel, d.spans[d.stops[at].next].tail)
	}
}
