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
		around = d.nextSeed()
	}
	longest = min(longest, max((len(d.members)-len(d.unserved))/d.Routes, 1))
	strings := 1 + int(d.uniform()*(float64(4*mean)/float64(1+longest)-1))
	d.removeString(around, longest)
	for _, near := range d.neighbors(around) {
		if len(d.gaps) >= strings {
			return
		}
		d.removeString(near.node, longest)
	}
}

// removeString takes out a string around a customer, unless its route has lost one already.
func (d *Draft) removeString(customer int32, longest int) {
	index := d.stops[customer].route
	if index == nowhere || d.routes[index].touched {
		return
	}
	// A split string spares its middle, which mostly grows until the string spans the route.
	const splitShare, sparingStops = 0.5, 0.01
	size := int(d.routes[index].size)
	length, spared := 1+d.below(min(size, longest)), 0
	if length > 1 && length < size && d.Chance(splitShare) {
		for spared = 1; length+spared < size && !d.Chance(sparingStops); {
			spared++
		}
	}
	before := d.stretch(customer, length+spared)
	d.gaps = append(d.gaps, before)
	if spared > 0 {
		first := 1 + d.below(length-1)
		d.removeAfter(before, first)
		for range spared {
			before = d.stops[before].next
		}
		length -= first
	}
	d.removeAfter(before, length)
}

// stretch returns the stop before a random run of length customers that includes the given one.
func (d *Draft) stretch(customer int32, length int) int32 {
	behind := length - 1
	for ahead, at := d.below(length), d.stops[customer].next; ahead > 0 && at < d.p.Nodes; ahead-- {
		at = d.stops[at].next
		behind--
	}
	before := d.stops[customer].prev
	for ; behind > 0 && before < d.p.Nodes; behind-- {
		before = d.stops[before].prev
	}
	return before
}

// nextSeed picks every customer equally often, but follows the routes as they
// were loaded for a while, which keeps the distances that it needs in the cache.
func (d *Draft) nextSeed() int32 {
	const run, repeats = 128, 2
	if d.lingering == 0 {
		d.cursor, d.lingering = d.below(len(d.members)), run
	}
	if d.lingering--; d.lingering%repeats == 0 {
		d.cursor = (d.cursor + 1) % len(d.members)
	}
	return d.members[d.cursor]
}
