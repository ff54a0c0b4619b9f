package draft

// journal holds what has been overwritten since the last commit.
type journal struct {
	committed   Totals
	oldStops    []oldStop
	oldRoutes   []oldRoute
	oldUnserved []int32
}

type oldStop struct {
	stop
	index int32
}

type oldRoute struct {
	route
	index int32
}

// editStop returns a stop for writing.
func (d *Draft) editStop(index int32) *stop {
	s := &d.stops[index]
	d.oldStops = append(d.oldStops, oldStop{*s, index})
	return s
}

// editRoute returns a route for writing.
func (d *Draft) editRoute(index int32) *route {
	r := &d.routes[index]
	if !r.touched {
		d.oldRoutes = append(d.oldRoutes, oldRoute{*r, index})
		r.touched = true
	}
	return r
}

// Commit makes the edits so far permanent.
func (d *Draft) Commit() {
	for i := range d.oldRoutes {
		index := d.oldRoutes[i].index
		r := &d.routes[index]
		if !r.stale {
			d.kept.stale = append(d.kept.stale, index)
		}
		r.touched, r.stale = false, true
	}
	d.committed, d.oldUnserved = d.Totals, append(d.oldUnserved[:0], d.unserved...)
	d.oldStops, d.oldRoutes, d.gaps = d.oldStops[:0], d.oldRoutes[:0], d.gaps[:0]
}

// Rollback undoes every edit since the last commit.
func (d *Draft) Rollback() {
	for i := len(d.oldStops) - 1; i >= 0; i-- {
		old := &d.oldStops[i]
		d.stops[old.index] = old.stop
	}
	for i := range d.oldRoutes {
		old := &d.oldRoutes[i]
		r := &d.routes[old.index]
		if r.size > 0 {
			d.spare[r.kind]++
		}
		*r = old.route
		if r.size == 0 {
			d.vacancy = min(d.vacancy, old.index)
			continue
		}
		d.spare[r.kind]--
		// Driving the route once costs less than keeping a journal of its times.
		if !d.plain {
			d.drive(old.index)
		}
	}
	d.Totals, d.unserved = d.committed, append(d.unserved[:0], d.oldUnserved...)
	d.oldStops, d.oldRoutes, d.gaps = d.oldStops[:0], d.oldRoutes[:0], d.gaps[:0]
}
