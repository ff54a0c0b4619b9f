// Applies the moves that a round has found. One group takes a plan.

// Orders the rows that have a move as commit.go does. They then stay awake.
INLINE void sort_found(const Plan *p, bool on, local Tallies *tallies) {
    Range ids = own_ids(p, on && !p->header->best_moves);
    int count = 0;
    for (int id = ids.first; id < ids.end; id++) count += p->states[id] >= FOUND;
    SHARE(gain, 0, GAINS) tallies->starts[gain] = 0;
    int at = count_before(tallies, count), found = tallies->total;
    for (int id = ids.first, end = at + count; at < end; id++) {
        p->tasks[at] = id;
        at += p->states[id] >= FOUND;
    }
    BARRIER;
    SHARE(i, 0, found) (void)ADD(&tallies->starts[p->states[p->tasks[i]] - FOUND], 1);
    BARRIER;
    for (int gain = 0, before = 0; ITEM == 0 && gain < GAINS; gain++) {
        before += tallies->starts[gain];
        tallies->starts[gain] = before - tallies->starts[gain];
    }
    BARRIER;
    for (int i = 0; i < found; i++) {
        int gain = p->states[p->tasks[i]] - FOUND;
        if (gain % ITEMS == ITEM) p->found[tallies->starts[gain]++] = p->tasks[i];
    }
    BARRIER;
    SHARE(i, 0, found) p->states[p->found[i]] = AWAKE;
    if (on && ITEM == 0) {
        p->header->found = found;
        p->header->next_found = 0;
        p->header->moves_before = p->header->moves;
        p->header->phase = COMMITTING;
    }
    BARRIER;
}

INLINE int better_offer(const Plan *p, int a, int b) {
    return a == NONE || (b != NONE && beats(p->offers[b].score, p->offers[b].key, p->offers[a].score, p->offers[a].key)) ? b : a;
}

// Finds the best offer of all, of either kind, and makes it the round's one move.
INLINE void find_best(const Plan *p, bool on, local Tallies *tallies) {
    int ids = on ? p->model.nodes + p->header->routes : 0, best = NONE;
    for (int kind = 0; kind <= p->header->stars; kind++) {
        SHARE(id, 0, ids) {
            int place = kind * p->ids + id;
            if (p->offers[place].y == NONE || p->offers[place].score > p->header->cutoff || better_offer(p, best, place) == best) continue;
            // A row that can no longer have a move is not priced again.
            if (stands(p, p->rows[id].kept[kind], id)) best = place;
        }
    }
    tallies->counts[ITEM] = best;
    BARRIER;
    for (int i = 1; i < ITEMS && ITEM == 0; i++) best = better_offer(p, best, tallies->counts[i]);
    if (ITEM == 0 && best != NONE) {
        p->found[0] = best;
        p->header->found = 1;
    }
    BARRIER;
}

INLINE bool are_joined(const Plan *p, int r, int other) {
    for (int customer = p->links[p->model.nodes + r]; customer != NONE; customer = p->links[customer]) {
#pragma unroll 1
        for (int out = 0; out < 2; out++) {
            for (Range edges = edges_of(p, customer, out); edges.first < edges.end; edges.first++) {
                if (p->cuts[p->tables[edges.first]].route == other) return true;
            }
        }
    }
    return false;
}

// Reports whether a move's cuts are still there, and it gains as the routes now are.
INLINE bool still_gains(const Plan *p, Move *m, int place) {
    global const Cut *x = p->cuts + m->x, *y = p->cuts + m->y;
    global const Offer *found = p->offers + place;
    int a = first_length(m->variant);
    if (p->links[m->x] != found->x_next || p->links[m->y] != found->y_next) return false;
    if (x->free < a || y->free < second_length(m->variant) || (x->route == y->route) != is_within(m->variant)) return false;
    if (x->route == y->route && y->index - x->index < max(a, 1)) return false;
    if (m->variant == SWAP_STAR) {
        if (has_edges(p) && !are_joined(p, x->route, y->route)) return false;
#pragma unroll 1
        for (int side = 0; side < 2; side++) {
            m->x_place = m->y_place;
            m->y_place = shortest_place(p, side ? m->x : m->y, side ? m->y : m->x).id;
        }
    }
    return max(p->routes[x->route].changed, p->routes[y->route].changed) < p->header->round || evaluate(p, *m, NO_SCORE) < 0;
}

// A route that a move has linked anew, with the first and the last cut whose link is new.
typedef struct {
    int route, head, joint;
} Relinked;

INLINE Relinked relink_route(const Plan *p, Splice s) {
    Relinked new = {p->cuts[s.head].route, s.head, s.head};
    for (int customer; (customer = take_customer(p, &s)) != NONE; new.joint = customer) p->links[new.joint] = customer;
    p->links[new.joint] = p->cuts[s.tail].left > 0 ? p->cuts[s.tail].sites[1].node : NONE;
    return new;
}

INLINE void apply(const Plan *p, Move m) {
    int sides = is_within(m.variant) ? 1 : 2;
    Relinked first = {0, 0, 0}, second = first;
#pragma unroll 1
    for (int side = 0; side < sides; side++) {
        second = first;
        first = relink_route(p, splice_of(p, m, side));
    }
#pragma unroll 1
    for (int side = 0; side < sides; side++, first = second) {
        global Route *route = p->routes + first.route;
        int was_used = route->cuts > 1;
        rewrite(p, first.route, first.head, first.joint);
        if (route->cuts == 1) {
            route->cuts = 0;
            p->cuts[first.head].route = p->marks[first.head].changed = NONE;
        }
        if ((route->cuts > 1) != was_used) (void)ADD(&p->used[route->type], 1 - 2 * was_used);
    }
}

// Commits the next so many moves, one for each item, as if in order: a move goes ahead once no earlier
// one that is still waiting has a cut in either of its routes.
INLINE void commit_window(const Plan *p, int count, local Tallies *tallies) {
    bool waiting = ITEM < count;
    Move m = {0, 0, 0, 0, 0};
    int moves = 0, place = 0;
    if (waiting) {
        place = p->found[p->header->next_found + ITEM];
        m.x = m.x_place = m.y_place = place < p->ids ? place : place - p->ids;
        m.y = p->offers[place].y;
        m.variant = p->offers[place].variant;
    }
#if GROUP == 1
    if (waiting && p->cuts[m.x].route != NONE && p->cuts[m.y].route != NONE && still_gains(p, &m, place)) {
        apply(p, m);
        moves++;
    }
#else
    do {
        BARRIER;
        SHARE(i, 0, BIDS) tallies->bids[i] = INT_MAX;
        if (ITEM == 0) tallies->total = 0;
        BARRIER;
        int first = waiting ? p->cuts[m.x].route : NONE, second = waiting ? p->cuts[m.y].route : NONE;
        waiting = first != NONE && second != NONE;
        if (waiting) {
            atomic_min(&tallies->bids[first % BIDS], ITEM);
            atomic_min(&tallies->bids[second % BIDS], ITEM);
        }
        BARRIER;
        bool ahead = waiting && tallies->bids[first % BIDS] == ITEM && tallies->bids[second % BIDS] == ITEM;
        bool gains = ahead && still_gains(p, &m, place);
        if (waiting &= !ahead) atomic_inc(&tallies->total);
        BARRIER;
        if (gains) apply(p, m);
        moves += gains;
    } while (tallies->total > 0);
#endif
    BARRIER;
    if (moves > 0) (void)ADD(&p->header->moves, 1);
    if (count > 0 && ITEM == 0) p->header->next_found += count;
    BARRIER;
}

// Gives each vehicle type an empty route while the fleet has one, as tensor.State does.
INLINE void keep_spares(const Plan *p) {
    for (int type = 0; type < p->model.types; type++) {
        int spare = p->spares[type];
        if (spare != NONE && p->routes[spare].changed < p->header->round) continue;
        if (spare != NONE) p->header->spared = p->header->round;
        p->spares[type] = NONE;
        if (p->used[type] >= vehicle_count(p->model, type) || started_count(p->model, type) > 0) continue;
        int r = 0;
        while (r < p->header->routes && p->routes[r].cuts > 0) r++;
        p->header->routes = max(p->header->routes, r + 1);
        p->routes[r].type = p->types[r] = type;
        p->spares[type] = r;
        p->header->spared = p->header->round;
        p->links[p->model.nodes + r] = NONE;
        rewrite(p, r, NONE, NONE);
    }
}
