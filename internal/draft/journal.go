package draft

// journal holds what has been overwritten since the last commit.
type journal struct {
	committed   Totals
	oldRoutes   []oldRoute
	oldVisits   []int32 // of all the old routes, end to end
	oldUnserved []int32
}

type oldRoute struct {
	index, kind int32
	first, end  int // in oldVisits
}

// note remembers a route before its first edit.
func (d *Draft) note(index int32) {
	if r := &d.routes[index]; !r.touched {
		d.oldRoutes = append(d.oldRoutes, oldRoute{index, r.kind, len(d.oldVisits), len(d.oldVisits) + len(r.visits)})
		d.oldVisits, r.touched = append(d.oldVisits, r.visits...), true
	}
}

// Commit makes the edits so far permanent.
func (d *Draft) Commit() {
	for _, old := range d.oldRoutes {
		r := &d.routes[old.index]
		if !r.stale {
			d.kept.stale = append(d.kept.stale, old.index)
		}
		r.touched, r.stale = false, true
	}
	d.committed, d.oldUnserved = d.Totals, append(d.oldUnserved[:0], d.unserved...)
	d.oldRoutes, d.oldVisits, d.gaps = d.oldRoutes[:0], d.oldVisits[:0], d.gaps[:0]
}

// Rollback undoes every edit since the last commit.
func (d *Draft) Rollback() {
	for _, old := range d.oldRoutes {
		d.set(old.index, old.kind, d.oldVisits[old.first:old.end])
		d.routes[old.index].touched = false
	}
	d.unserved = d.unserved[:0]
	d.release(d.oldUnserved)
	d.oldRoutes, d.oldVisits, d.gaps = d.oldRoutes[:0], d.oldVisits[:0], d.gaps[:0]
}
