// Brings up to date what rows read of a changed route: its stops in order, and each cut's mark.

#define BOUNDLESS (1L << 61)

INLINE long allowance_for(long slack, long rate) { return slack <= 0 ? 0 : rate == 0 ? BOUNDLESS : slack / rate + 1; }

#if WINDOWS
INLINE void mark_times(const Plan *p, int id, float excess) {
    global const FixedPoint *point = &p->header->time_point;
    global const Cut *c = p->cuts + id;
    int ready = fixed(point, finish(p->spans[id].head.time)), deadline = fixed(point, p->spans[id].tail.time.latest);
    Intervals times = {min(ready, MOST_TERM), min(deadline, MOST_TERM), ready, MIXED_ENDS ? MOST_REST : deadline}, due = {0, 0, 0, 0};
    for (int a = 1; a <= c->free; a++) {
        int customer = c->sites[a].node;
        Time visit = visit_of(p->model, customer).time;
        times.least |= term(point, finish(visit)) << FIELD_BITS * a;
        times.most |= term(point, p->spans[customer].tail.time.latest) << FIELD_BITS * a;
        if (a == 1) due.most = term(point, visit.latest);
    }
    p->marks[id].times = widened(times, 0, excess);
    p->marks[id].due = (ushort)widened(due, 0, excess).most;
}
#endif

// As plan.mark.
INLINE void mark_cut(const Plan *p, int id) {
    global const Header *h = p->header;
    global const Cut *c = p->cuts + id;
    global const Route *route = p->routes + c->route;
    global Mark *m = p->marks + id;
    long slack = max(route->slack, 0L), most_saved = slack + (c->index == 0 ? route->unused : 0);
#if SURCHARGES && !MIXED_ENDS
    most_saved -= min(p->spans[id].head.surcharge + p->spans[cut_ahead(p, id, c->free)].tail.surcharge, slack);
#endif
    float saved = most_saved + (float)route->rate * ((float)(c->drop[0] + c->reach) + (MIXED ? p->spans[id].tail.distance : 0));
    m->allowance = allowance_for(most_saved, route->rate);
    m->spared = MIXED ? BOUNDLESS : c->drop[0] + c->reach + m->allowance;
    m->leg = c->index == 1 || slack > 0 ? FAR : c->drop[0];
    m->route = c->route;
    m->changed = route->changed;
    m->start = c->index == 1 ? c->previous : NONE;
    m->list = c->as_second;
    m->site = c->sites[0];
    int rest = fixed(&h->load_point, c->rest);
    Intervals loads = {c->carried, c->carried, rest, rest};
    m->loads = widened(loads, fixed(&h->load_point, route->room), saved * h->overload_per_score);
#if WINDOWS
    mark_times(p, id, saved * h->lateness_per_score);
#endif
}

// Lists the cuts of each changed route in order, after the stops in use; or of all, once those run out.
INLINE void mark_changed(const Plan *p, bool on, bool all, local Tallies *tallies) {
    global Header *h = p->header;
    int routes = on ? h->routes : 0, changed = 0, every = 0, first = h->stops;
    SHARE(r, 0, routes) {
        every += p->routes[r].cuts;
        changed += p->routes[r].changed == h->round ? p->routes[r].cuts : 0;
    }
    int start = first + count_before(tallies, changed), end = first + tallies->total;
    bool packs = all || end > p->ids;
    int restart = count_before(tallies, every);
    if (packs) first = 0, start = restart, end = tallies->total;
    SHARE(r, 0, routes) {
        global Route *route = p->routes + r;
        if (route->cuts == 0 || (!packs && route->changed != h->round)) continue;
        route->start = start;
        length_t bypass = 0;
        for (int id = p->model.nodes + r; id != NONE; id = p->links[id]) {
            global const Cut *c = p->cuts + id;
            global Stop *stop = p->stops + start++;
            stop->leg = c->drop[0];
            stop->bypass = bypass;
            stop->id = id;
            stop->site = c->sites[1];
            bypass = c->bypass[1];
        }
    }
    if (on && ITEM == 0) {
        h->fresh = first;
        h->stops = end;
    }
    BARRIER;
    SHARE(i, first, on ? end : 0) {
        int id = p->stops[i].id;
        if (all || p->routes[p->cuts[id].route].changed == h->round) mark_cut(p, id);
    }
    BARRIER;
}
