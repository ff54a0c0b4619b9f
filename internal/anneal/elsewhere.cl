// Positions in routes that are not open, and their floors: see elsewhere.go.

// Offers up to two edges of one of the plan's routes, step apart.
INLINE void offer_shared(const Plan *p, Query *q, int route, int edge, int count, int step, long floor) {
    global const SharedRoute *r = p->shared + route;
    bool passes = r->size + 1 < p->stride && has_skills(p, q, route);
    EACH_RESOURCE passes &= !lacks(p, q, resource, p->rooms[resource * (p->routes + 1) + route]);
    if (!passes) return;
    long entry = entry_cost(p, q, route, r->size, p->rooms[route]);
    UNROLLED for (int i = 0; i < count; i++)
        offer_edge(p, q, route, shared_edges(p, 0), edge + i * step, ELSEWHERE + edge + i * step, entry, floor, r->slack, r->span);
}

// With windows an anchor has one side, and otherwise both.
INLINE int anchor_edge(const Plan *p, int anchor) { return p->places[anchor >> SIDE_BITS].edge - (WINDOWS ? anchor & BEFORE : 1); }

INLINE long floor_beside(const Plan *p, const Query *q, int anchor) {
    int other = anchor >> SIDE_BITS;
    return p->job->least_rate * max(2 * min(q->in[other], q->out[other]) - (p->places[other].reach << WINDOWS), 0);
}

INLINE bool promising_anchor(const Plan *p, const Query *q, Memory m, int anchor) {
    return (m.rooms[p->places[anchor >> SIDE_BITS].route] >= q->need) & (floor_beside(p, q, anchor) <= q->best.cost);
}

INLINE void offer_anchor(const Plan *p, Query *q, int anchor) {
    offer_shared(p, q, p->places[anchor >> SIDE_BITS].route, anchor_edge(p, anchor), WINDOWS ? 1 : 2, 1, floor_beside(p, q, anchor));
}

INLINE void offer_anchors(const Plan *p, Query *q, Memory m) {
    global const int *anchors = ARRAY(p, const int, anchors);
    int first = p->stops[q->customer].anchors, end = p->stops[q->customer + 1].anchors;
#if GROUP == 1
    // Shortlisting has no branch to mispredict.
    int list[MOST_ANCHORS], count = 0;
    for (int i = first; i < end; i++) {
        list[count] = anchors[i];
        count += promising_anchor(p, q, m, anchors[i]);
    }
#if WINDOWS
    end = count;
    count = 0;
    for (int i = 0; i < end; i++) {
        int anchor = list[i], at = anchor_edge(p, anchor);
        list[count] = anchor;
        count += (EDGE(shared_edges(p, 0), READY, at) <= q->closes) & (EDGE(shared_edges(p, 0), DUE, at) >= q->opens + q->service);
    }
#endif
    for (int i = 0; i < count; i++) offer_anchor(p, q, list[i]);
#else
    SHARE(i, first, end) if (promising_anchor(p, q, m, anchors[i])) offer_anchor(p, q, anchors[i]);
#endif
}

INLINE void scan_elsewhere(const Plan *p, Query *q, OWN const Proposal *w, Memory m) {
    if (p->least_weight > 0) {
        long affordable = q->best.cost / p->least_weight;
        if (affordable < q->demand) q->need = max(q->need, q->demand - affordable);
    }
    offer_anchors(p, q, m);
    global const int *spares = ARRAY(p, const int, spare_list);
    SHARE(i, 0, p->progress->spares) if (m.rooms[spares[i]] >= q->need) offer_shared(p, q, spares[i], first_edge(p, spares[i]), 1, 0, 0);
    if (!w->ends) return;
    SHARE(route, 0, p->routes) {
        if (m.rooms[route] >= q->need && p->shared[route].size > 0) offer_shared(p, q, route, first_edge(p, route), 2, p->shared[route].size, 0);
    }
}
