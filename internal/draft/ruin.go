package draft

// RemoveStrings takes strings of at most longest customers out of the routes
// that pass nearest to a customer, about mean customers in all: Christiaens and
// Vanden Berghe's adjacent string removal. Customer zero stands for a random one.
func (d *Draft) RemoveStrings(around int32, mean, longest int) {
	d.gaps = d.gaps[:0]
	if d.Routes == 0 {
		return
	}
	if around == 0 {
		around = d.members[d.below(len(d.members))]
	}
	longest = min(longest, max((len(d.members)-len(d.unserved))/d.Routes, 1))
	strings := 1 + int(d.uniform()*(float64(4*mean)/float64(1+longest)-1))
	d.removeString(around, longest)
	for _, near := range d.neighbors(around) {
		if len(d.gaps) >= strings {
			return
		}
		d.removeString(near, longest)
	}
}

// removeString takes out a string around a customer, unless its route has lost one already.
func (d *Draft) removeString(customer int32, longest int) {
	at := d.stops[customer].position
	if at.route == none || d.routes[at.route].touched {
		return
	}
	r := &d.routes[at.route]
	visits, started := r.visits, len(d.vehicle(r).Started)
	size := len(visits) - started
	if size == 0 {
		return
	}
	// A split string spares its middle, which mostly grows until the string spans the route.
	const splitShare, sparingStops = 0.5, 0.01
	length := 1 + d.below(min(size, longest))
	before, spared := length, 0
	if length > 1 && length < size && d.Chance(splitShare) {
		for before, spared = 1+d.below(length-1), 1; length+spared < size && !d.Chance(sparingStops); {
			spared++
		}
	}
	span := length + spared
	first := min(max(int(at.index)-d.below(span), started), len(visits)-span)
	middle, end := first+before, first+span
	kept := d.join(0, visits[:first], visits[middle:middle+spared], visits[end:])
	if d.shorten(at.route, kept, d.join(1, visits[first:middle], visits[middle+spared:end])) {
		d.gaps = append(d.gaps, position{at.route, int32(first)})
	}
}
