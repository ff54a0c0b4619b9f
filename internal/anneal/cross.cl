// Changes at the gaps that no sequence of cheap insertions would make: see cross.go.

enum { KEEP_ROUTES, CROSS_TAILS, CROSS_REVERSED, DIVIDE_ROUTE, TRADE_VEHICLES };

INLINE void reconnect_with(OWN Proposal *w, int index, int reconnection) {
    w->reconnection = reconnection;
    w->second = find_open(w, index);
    if (w->second != NONE) return;
    w->second = w->opened;
    open_route(w, index);
}

INLINE void choose_reconnection(const Plan *p, OWN Proposal *w) {
    OWN ulong *random = &w->random;
    w->reconnection = KEEP_ROUTES;
    if (w->opened == 0) return;
    w->first = below(random, w->opened);
    global const int *spare_list = ARRAY(p, const int, spare_list);
    int spares = p->progress->spares;
    if (MIXED && chance(random, RETYPE)) {
        int index = below(random, p->routes);
        if (spares > 0 && chance(random, TO_SPARE)) index = spare_list[below(random, spares)];
        if (p->frames[index].kind != p->frames[w->routes[w->first].index].kind) reconnect_with(w, index, TRADE_VEHICLES);
    } else if (spares > 0 && chance(random, DIVIDE)) {
        reconnect_with(w, spare_list[below(random, spares)], DIVIDE_ROUTE);
    } else if (w->opened > 1) {
        int second = w->first + 1 + below(random, w->opened - 1);
        w->second = second < w->opened ? second : second - w->opened;
        w->reconnection = REVERSIBLE && chance(random, 512) ? CROSS_REVERSED : CROSS_TAILS;
    }
}

INLINE long load_up_to(const Plan *p, OWN const Route *r, Edges e) {
    return r->gap == 0 ? 0 : ARRAY(p, const long, loads)[EDGE(e, FROM, r->gap)];
}

INLINE bool promising(const Plan *p, OWN const Proposal *w, Edges x, Edges y, bool reverse) {
    OWN const Route *a = w->routes + w->first, *b = w->routes + w->second;
    global const Frame *frame = p->frames + a->index;
    long capacity_a = frame->capacities[0], capacity_b = p->frames[b->index].capacities[0];
    long head_a = load_up_to(p, a, x), head_b = load_up_to(p, b, y);
    long load_a = capacity_a - a->rooms[0], load_b = capacity_b - b->rooms[0];
    long first = head_a + (reverse ? head_b : load_b - head_b);
    if (first > capacity_a || load_a + load_b - first > capacity_b) return false;
    int forth = EDGE(x, FROM, a->gap) * p->pitch + EDGE(y, reverse ? FROM : TO, b->gap);
    int back = EDGE(y, reverse ? TO : FROM, b->gap) * p->pitch + EDGE(x, TO, a->gap);
    if (p->windows && (EDGE(x, READY, a->gap) + p->times[forth] > EDGE(y, DUE, b->gap) ||
                       EDGE(y, READY, b->gap) + p->times[back] > EDGE(x, DUE, a->gap)))
        return false;
    int detour = p->distances[forth] + p->distances[back] - EDGE(x, DISTANCE, a->gap) - EDGE(y, DISTANCE, b->gap);
    return change(p, w) - w->prices + (frame->rate + frame->time_rate) * detour < 0;
}

// Lists the customers on one side of a gap, starting there, and returns how many they are.
INLINE int list_side(global int *list, int step, Edges e, int gap, bool ahead) {
    int count = 0;
    for (int at = gap, link; (link = EDGE(e, ahead ? NEXT : PREV, at)) != NONE; at = link) list[step * count++] = EDGE(e, ahead ? TO : FROM, at);
    return count;
}

INLINE bool may_take(const Plan *p, OWN const Route *r, global const int *visits, int count) {
    for (int i = 0; CLASS_WORDS && p->job->skills && i < count; i++)
        if (!may_serve(p->model, p->frames[r->index].kind, ARRAY(p, const int, nodes)[visits[i]])) return false;
    return count < p->stride;
}

// Each new route is listed from its joint outwards: backwards to its start, and forwards to its end.
RARE bool cross_routes(const Plan *p, OWN Proposal *w, Memory m, bool reverse) {
    OWN Route *a = w->routes + w->first, *b = w->routes + w->second;
    Edges x = own_edges(p, m, w->first), y = own_edges(p, m, w->second);
    global int *one = m.lists + p->plane, *two = m.lists + 3 * p->plane;
    int head_one = list_side(one - 1, -1, x, a->gap, false), size_one = head_one + list_side(one, 1, y, b->gap, !reverse);
    int head_two = list_side(two - 1, -1, own_edges(p, m, reverse ? w->first : w->second), reverse ? a->gap : b->gap, reverse);
    int size_two = head_two + list_side(two, 1, own_edges(p, m, reverse ? w->second : w->first), reverse ? b->gap : a->gap, true);
    if (!may_take(p, a, one - head_one, size_one) || !may_take(p, b, two - head_two, size_two)) return false;
    for (int i = 0; i < 2; i++) rewrite(p, i ? b : a, own_edges(p, m, i ? w->second : w->first), i ? two - head_two : one - head_one, i ? size_two : size_one);
    return true;
}

INLINE bool overloaded(OWN const Route *r) {
    long least = 0;
    EACH_RESOURCE least = min(least, r->rooms[resource]);
    return least < 0;
}

// Removes the customers after an edge, and then those before it, until the rest fit.
INLINE void shed(const Plan *p, OWN Proposal *w, OWN Route *r, Edges e, int at) {
    while (r->size > 0 && w->queued < MOST_QUEUED && overloaded(r)) {
        if (EDGE(e, NEXT, at) == NONE) at = EDGE(e, PREV, at);
        remove_after(p, w, r, e, at, 1);
    }
}

INLINE void reconnect(const Plan *p, OWN Proposal *w, Memory m) {
    if (w->reconnection == KEEP_ROUTES) return;
    OWN Route *a = w->routes + w->first, *b = w->routes + w->second;
    Edges x = own_edges(p, m, w->first), y = own_edges(p, m, w->second);
    bool reverse = w->reconnection == CROSS_REVERSED, trade = MIXED && w->reconnection == TRADE_VEHICLES;
    int gap_a = a->gap, gap_b = b->gap;
    if (trade) a->gap = b->gap = 0;
    else if (w->reconnection == DIVIDE_ROUTE ? gap_a == 0 || EDGE(x, NEXT, gap_a) == NONE : !promising(p, w, x, y, reverse)) return;
    if (!cross_routes(p, w, m, reverse) || !trade) return;
    for (int i = 0; i < 2; i++) shed(p, w, i ? b : a, own_edges(p, m, i ? w->second : w->first), i ? gap_a : gap_b);
}
