// A limit on a route's duration: see span.go.

// Sets the work before each edge of a route whose times are up to date, and returns its span.
INLINE Span measure_span(const Plan *p, global const Frame *frame, Edges e) {
    int at = 0, work = frame->work_before;
    for (EDGE(e, WORKED, 0) = work; EDGE(e, NEXT, at) != NONE; EDGE(e, WORKED, at) = work) {
        work += EDGE(e, TRAVEL, at) + p->stops[EDGE(e, TO, at)].service;
        at = EDGE(e, NEXT, at);
    }
    Span span = {work + EDGE(e, TRAVEL, at) + frame->work_after,
                 min(frame->start_closes, EDGE(e, DUE, 0) - EDGE(e, TRAVEL, 0) - frame->work_before),
                 max(EDGE(e, READY, at) + EDGE(e, TRAVEL, at), frame->end_opens) + frame->work_after};
    return span;
}

// For one edge or a vector of them: the route's duration with the customer of a query.
#define DURATION(q, span, ready, due, travel, worked, in, out)                                                                  \
    max(max(max((ready) + (in), (q)->opens) + (q)->service + (out) + (span).work - (worked) - (travel), (span).earliest_finish) - \
            min(min((due) - (out) - (q)->service, (q)->closes) - (in) - (worked), (span).latest_start),                          \
        (span).work + (in) + (out) - (travel) + (q)->service)
