package anneal

// A route that is on time lasts for its work or, if it must wait, from its latest
// start to its earliest finish. An insertion can only move those two apart, by
// amounts that follow from the work on either side of it. So a limit on duration
// needs no judge.

// span holds a route's times as a whole. It is kept only while duration is limited.
type span struct {
	// work is travel and service, with any waiting among frozen customers.
	work, latestStart, earliestFinish int32
}

// measureSpan sets a route's span, and the work before each of its edges. Its times must be up to date.
func (p *plan) measureSpan(r *route) {
	if !p.spans {
		return
	}
	at, work := int32(0), r.workBefore
	for r.worked[0] = work; r.edges[at].next != none; r.worked[at] = work {
		e := &r.edges[at]
		at, work = e.next, work+e.travel+p.stops[e.to].service
	}
	first, last := &r.edges[0], &r.edges[at]
	r.span = span{
		work:           work + last.travel + r.workAfter,
		latestStart:    min(r.startCloses, first.due-first.travel-r.workBefore),
		earliestFinish: max(last.ready+last.travel, r.endOpens) + r.workAfter,
	}
}

// lastsTooLong reports whether a customer who is on time in an edge, with so much work before it, breaks the limit on duration.
func (s *query) lastsTooLong(v *vehicle, whole *span, e *edge, worked int32) bool {
	in, out := s.timeIn[e.from], s.timeOut[e.to]
	finish := max(whole.earliestFinish, max(e.ready+in, s.opens)+s.service+out+whole.work-worked-e.travel)
	start := min(whole.latestStart, min(s.closes, e.due-out-s.service)-in-worked)
	return max(finish-start, whole.work+in+out-e.travel+s.service) > v.mostDuration
}
