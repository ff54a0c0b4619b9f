// Begins and ends a plan's rounds.

// The host marks the type of each route that is as the last descent left it, and of each whose moves
// new weights may have made better.
#define KEPT (1 << 30)
#define REPRICED (1 << 29)

// Takes over the host's routes, and keeps what is known of those that are kept.
INLINE void load(const Plan *p, bool on) {
    global Header *h = p->header;
    SHARE(id, 0, on && h->cold ? p->ids : 0) {
        p->cuts[id].route = p->marks[id].changed = NONE;
        p->marks[id].site = site_of(p->legs, 0);
        p->offers[id].y = p->offers[p->ids + id].y = NONE;
        Row unknown = {{0, 0}, {0, 0}, 0, 0};
        p->rows[id] = unknown;
    }
    SHARE(type, 0, on ? p->model.types : 0) p->used[type] = 0;
    BARRIER;
    SHARE(id, 0, on ? p->model.nodes + p->most_routes : 0) {
        int r = p->cuts[id].route;
        if (r != NONE && (r >= h->routes || !(p->types[r] & KEPT))) p->cuts[id].route = p->marks[id].changed = NONE;
        global Row *row = p->rows + id;
        if (h->eased && row->tempted) row->priced[EXCHANGING] = 0;
        if (h->eased) row->priced[STARRING] = 0;
    }
    BARRIER;
    SHARE(r, 0, on ? h->routes : 0) {
        global Route *route = p->routes + r;
        bool current = (p->types[r] & (KEPT | REPRICED)) == KEPT, used = p->links[p->model.nodes + r] != NONE;
        int type = route->type = p->types[r] &= ~(KEPT | REPRICED);
        if (used) (void)ADD(&p->used[type], 1);
        if (!used && p->spares[type] != r) route->cuts = route->changed = 0;
        else if (!current) rewrite(p, r, NONE, NONE);
    }
    BARRIER;
    SHARE(id, 0, on ? p->model.nodes + p->most_routes : 0) p->states[id] = p->cuts[id].route != NONE ? AWAKE : ASLEEP;
    if (on && ITEM == 0) {
        h->phase = PRICING;
        h->lifted = h->round;
    }
    BARRIER;
}

// As schedule.advance.
INLINE void advance(global Header *h, int awake) {
    int moves = h->moves - h->moves_before;
    if (h->scope != AWAKE_ROWS) {
        h->stars_due = h->stars && h->scope == ALL_ROWS && moves <= h->served / FEW_MOVES;
        h->dry++;
    }
    if (moves > 0) h->dry = 0;
    bool near_optimum = h->probing && moves <= h->served / FEW_PROBED;
    h->probing = false;
    h->scope = awake > h->served / FEW_AWAKE && !near_optimum ? AWAKE_ROWS : h->stars_due ? STAR_ROWS : ALL_ROWS;
    h->turns = min(1 + TURNS_IF_ALL_AWAKE * awake / max(h->served, 1), MOST_TURNS);
    h->rounds++;
    h->phase = h->dry > h->stars ? CONVERGED : h->moves == h->max_moves ? STOPPED : PRICING;
}

// A round by best moves prices the stale rows and then, if it has SWAP*, that too, before its move.
INLINE bool is_fully_priced(global const Header *h) { return !h->stars || h->scope == STAR_ROWS; }

// As plan.descendByBestMoves.
INLINE void advance_by_best_moves(const Plan *p) {
    global Header *h = p->header;
    bool priced = is_fully_priced(h), dry = h->moves == h->moves_before;
    h->scope = priced ? ALL_ROWS : STAR_ROWS;
    h->phase = PRICING;
    if (!priced) return;
    if (dry && h->cutoff < IMPROVING) {
        h->cutoff = IMPROVING;
        h->discount = h->swept = 0;
        h->lifted = h->round;
        return;
    }
    h->phase = dry ? CONVERGED : h->moves == h->max_moves ? STOPPED : PRICING;
    if (++h->rounds % ROUNDS_PER_CUTOFF == 0 && !dry && h->cutoff == IMPROVING) {
        h->cutoff = min(p->offers[p->found[0]].score / CUTOFF_DIVISOR, IMPROVING);
        h->discount = (h->cutoff + 1) / h->most_rate;
    }
}

INLINE void end_round(const Plan *p, bool on, local Tallies *tallies) {
    if (on && ITEM == 0) keep_spares(p);
    BARRIER;
    Range ids = own_ids(p, on && !p->header->best_moves);
    int awake = 0;
    for (int id = ids.first; id < ids.end; id++) awake += p->states[id];
    (void)count_before(tallies, awake);
    if (on && ITEM == 0 && p->header->best_moves) advance_by_best_moves(p);
    else if (on && ITEM == 0) advance(p->header, tallies->total);
    BARRIER;
}

// Wakes the row of a cut, and those that have a cell with it.
INLINE void wake_around(const Plan *p, int id) {
    p->states[id] = AWAKE;
    if (id >= p->model.nodes) return;
    for (Range edges = edges_of(p, id, true); edges.first < edges.end; edges.first++) {
        global const Cut *after = p->cuts + p->tables[edges.first];
        if (after->route != NONE) p->states[after->previous] = AWAKE;
    }
}

// As plan.wakeStale.
INLINE bool wake_stale(const Plan *p, bool on, local Tallies *tallies) {
    global const Header *h = p->header;
    int routes = on && has_edges(p) && h->spared < h->swept ? h->routes : 0, stale = 0;
    SHARE(r, 0, routes) stale += p->routes[r].changed >= h->swept ? p->routes[r].cuts : 0;
    (void)count_before(tallies, stale);
    bool few = routes > 0 && tallies->total <= h->served / FEW_STALE;
    SHARE(r, 0, few ? routes : 0) {
        global const Route *route = p->routes + r;
        for (int i = 0; route->changed >= h->swept && i < route->cuts; i++) wake_around(p, p->stops[route->start + i].id);
    }
    BARRIER;
    return few;
}

// Lists the round's rows or, for SWAP*, its routes. Only rows whose turn it is not stay awake.
INLINE void begin_round(const Plan *p, bool on, local Tallies *tallies) {
    global Header *h = p->header;
    Range ids = own_ids(p, on);
    int routes = on ? h->routes : 0, scope = h->scope, turns = scope == AWAKE_ROWS ? max(h->turns, 1) : 1, count = 0;
    int first = ids.first + (turns - (ids.first + h->rounds) % turns) % turns;
    for (int id = ids.first; scope != AWAKE_ROWS && id < ids.end; id++) p->states[id] = ASLEEP;
    bool takes_awake = wake_stale(p, on && scope == ALL_ROWS, tallies) || scope == AWAKE_ROWS;
    if (takes_awake) {
        for (int id = first; id < ids.end; id += turns) count += p->states[id];
    } else {
        SHARE(r, 0, routes) count += scope == STAR_ROWS ? p->routes[r].cuts > 1 : max(p->routes[r].cuts - 1, 0);
    }
    int at = count_before(tallies, count);
    if (takes_awake) {
        for (int id = first, end = at + count; at < end; id += turns) {
            p->tasks[at] = id;
            at += p->states[id];
            p->states[id] = ASLEEP;
        }
    } else {
        SHARE(r, 0, routes) {
            global const Route *route = p->routes + r;
            if (scope == STAR_ROWS && route->cuts > 1) p->tasks[at++] = r;
            for (int i = 0; scope == ALL_ROWS && i < route->cuts - 1; i++) p->tasks[at++] = p->stops[route->start + i].id;
        }
    }
    if (on && ITEM == 0) {
        h->tasks = tallies->total;
        h->next_task = 0;
        h->round++;
        if (scope == ALL_ROWS) h->swept = h->round;
    }
    BARRIER;
}
