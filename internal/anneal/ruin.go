package anneal

// mostStrings leaves a proposal room to open routes that it has not ruined.
const mostStrings = mostOpen - 3

// begin draws a lane's choices, and returns the customer around whom it ruins.
func (w *proposal) begin(lane int32) int32 {
	p := w.plan
	w.random = newRandom(p.job.Seed, p.rounds, lane)
	w.opened, w.queued, w.prices, w.served, w.dropped = 0, 0, 0, w.served[:0], w.dropped[:0]
	seed := w.below(p.customers)
	if p.job.Growth > 0 && len(p.missing) > 0 && w.chance(p.tuning.nearMissing) {
		return p.missing[w.below(int32(len(p.missing)))]
	}
	return seed
}

// choose picks the routes of Christiaens and Vanden Berghe's adjacent string
// removal, and queues the unserved customers that it passes. It gives up, and
// reports false, at a route that the round has claimed.
func (w *proposal) choose(seed int32) bool {
	p := w.plan
	if p.claimed[p.places[seed].route] {
		return false
	}
	w.threshold = p.temperature * w.exponential() >> 8
	w.order, w.ends, w.boost = p.orders[w.below(int32(len(p.orders)))], w.chance(p.tuning.ends), 8
	if p.problem.Optional && w.chance(p.tuning.boost) {
		w.boost += w.exponential() >> 4
	}
	strings, takes := min(1+w.below(p.strings)>>8, mostStrings), 1+w.below(p.tuning.takes)
	if w.longest = p.longest; p.problem.Optional && w.chance(p.tuning.district) {
		strings, takes, w.longest = 1, 1+w.below(mostQueued), mostQueued
	}
	scattered := p.job.Scatter && w.chance(p.tuning.scatter)
	if scattered {
		// A large ruin would seldom be packed as well again.
		strings, w.longest, w.ends = 2+w.below(2), 1+w.below(2), true
	}
	near := p.nearOf(seed)
	for i := 0; i < len(near) && w.opened < strings; i++ {
		customer := near[i]
		if scattered && i > 0 {
			customer = w.below(p.customers)
		}
		switch index := p.places[customer].route; {
		case int(index) == len(p.routes):
			if takes > 0 && (i == 0 || !scattered && w.chance(p.tuning.take)) {
				takes--
				w.enqueue(customer)
				w.prices -= p.prices[customer]
			}
		case p.claimed[index]:
			return false
		case w.find(index) == none:
			w.open(index).gap = p.places[customer].edge - index*p.stride
		}
	}
	w.ruined = w.opened
	w.chooseReconnection()
	return true
}

// ruin removes a string from each chosen route, and reconnects two.
func (w *proposal) ruin() {
	copy(w.rooms, w.plan.rooms)
	for i := range w.opened {
		r := &w.routes[i]
		if w.copyRoute(r); i < w.ruined {
			w.removeString(r, r.gap)
		}
	}
	w.reconnect()
}

// removeString removes a string around the customer at a position, counted from one.
func (w *proposal) removeString(r *route, position int32) {
	tuning := &w.plan.tuning
	length, spared := min(1+w.below(min(r.size, w.longest)), mostQueued-w.queued), int32(0)
	if r.gap = 0; length == 0 {
		return
	}
	// A split string spares its middle, which mostly spans the rest of the route.
	if length > 1 && length < r.size && w.chance(tuning.split) {
		spared = min(1+int32(w.exponential())*tuning.spared>>8, r.size-length)
	}
	span := length + spared
	first := max(position-span, 0)
	r.gap = first + w.below(min(position-1, r.size-span)-first+1)
	if spared > 0 {
		later := 1 + w.below(length-1)
		w.removeAfter(r, r.gap+span-later, later)
		length -= later
	}
	w.removeAfter(r, r.gap, length)
}
