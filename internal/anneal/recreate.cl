// Placing the queued customers: see recreate.go. Its loops are steps here, so that
// a work-group meets the same two barriers whatever its proposal does.

INLINE long price_of(const Plan *p, int customer) { return ARRAY(p, const long, prices)[customer]; }

INLINE void take_customer(const Plan *p, OWN Proposal *w) {
    w->step = w->queued == 0 ? RECREATED : SCAN;
    if (w->queued == 0) return;
    w->customer = dequeue(w);
    long price = price_of(p, w->customer);
    w->limit = min(w->budget, (price >> 3) * w->boost + (price & 7));
    w->best.id = NOWHERE;
    w->tries = 0;
}

INLINE global int *distance_of(const Plan *p, Memory m, int id) {
    return &EDGE(own_edges(p, m, id >> EDGE_BITS), DISTANCE, id & ((1 << EDGE_BITS) - 1));
}

// Weighs the position just found, which is in an open route. It reports whether to look for another.
INLINE bool consider(const Plan *p, OWN Proposal *w, Memory m) {
    Position found = w->found;
    if (!chance(&w->random, BLINK)) {
        if (!p->judged) {
            w->best = found;
            return false;
        }
        OWN Route *r = w->routes + (found.id >> EDGE_BITS);
        Score score = judge_edges(p, r, own_edges(p, m, found.id >> EDGE_BITS), found.id & ((1 << EDGE_BITS) - 1), w->customer);
        long rise = total(score) - total(r->score);
        if (score.hard > max(r->score.hard, p->shared[r->index].score.hard)) {
            r->refusals++;
        } else if (rise <= w->limit) {
            w->best.id = found.id;
            w->best.cost = rise;
            w->judged = score;
            w->limit = rise - 1;
            if (rise <= found.cost) return false;
        }
    }
    w->tried[w->tries++] = found.id;
    *distance_of(p, m, found.id) -= BARRED;
    return w->tries < MOST_TRIES;
}

// Puts the customer in hand at its best position, or leaves it out.
INLINE void place(const Plan *p, OWN Proposal *w, Memory m) {
    for (int i = 0; i < w->tries; i++) *distance_of(p, m, w->tried[i]) += BARRED;
    for (int i = 0; MAY_JUDGE && w->tries > 0 && i < w->opened; i++) w->routes[i].refusals = 0;
    int customer = w->customer, id = w->best.id;
    bool absent = p->places[customer].route == p->routes;
    if (id == NOWHERE) {
        w->prices += price_of(p, customer);
        w->budget -= price_of(p, customer);
        if (!absent) w->dropped[w->dropped_count++] = customer;
        return;
    }
    OWN Route *r = w->routes + (id >> EDGE_BITS);
    insert(p, r, own_edges(p, m, id >> EDGE_BITS), id & ((1 << EDGE_BITS) - 1), customer);
    if (p->judged) r->score = w->judged;
    w->budget -= w->best.cost;
    if (absent) w->served[w->served_count++] = customer;
}

// The leader's edits after a step.
INLINE void edit(const Plan *p, OWN Proposal *w, Memory m) {
    if (w->step == SCAN && w->found.id >= ELSEWHERE && w->found.id != NOWHERE) {
        int edge = w->found.id - ELSEWHERE, route = (uint)edge / (uint)first_edge(p, 1);
        w->found.id = w->opened << EDGE_BITS | (edge - first_edge(p, route));
        open_route(w, route);
        w->step = COPY_ENTERED;
        return;
    }
    copy_routes(p, w, m);
    if (w->step == COPY_RUINED) {
        ruin(p, w, m);
        if (p->judged) judge_changed(p, w, m);
        w->budget = w->threshold - change(p, w);
    } else {
        w->step = SCAN;
        if (w->found.id != NOWHERE && consider(p, w, m)) return;
        place(p, w, m);
        if (w->budget < 0) {
            w->step = REJECTED;
            return;
        }
    }
    take_customer(p, w);
}

// Ruins and recreates a proposal whose routes the leader has chosen.
INLINE void recreate(const Plan *p, OWN Proposal *w, Memory m, OWN Position *finds) {
    SHARE(route, 0, p->routes + 1) m.rooms[route] = p->rooms[route];
    for (;;) {
        SYNC;
        int step = w->step;
        if (step >= REJECTED) return;
        if (step == SCAN) finds[ITEM] = scan(p, w, m);
        else copy_edges(p, w, m);
        SYNC;
        if (!LEADER) continue;
        if (step == SCAN) {
            Position best = finds[0];
            for (int item = 1; item < ITEMS; item++) best = cheaper(best, finds[item]);
            w->found = best;
        }
        edit(p, w, m);
    }
}
