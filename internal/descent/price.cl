// Finds each row's best move. A team of items shares the cells of a row, whatever kind they are, so
// that lanes fill on short routes as on long ones.

#define TEAM (GROUP == 1 ? 1 : 8)
#define LANE (ITEM % TEAM)
#define TEAMS (ITEMS / TEAM)

// A GPU reads its row's number anew for each cell and move. Its compiler would otherwise keep all that it
// has read of the row in registers, and leave room for fewer waves.
#if GROUP == 1
typedef global const int *Task;
#else
typedef volatile global const int *Task;
#endif

// What an item has found in the row in hand.
typedef struct {
    Offer best;
    ulong settled;
    int shortens_within, cells;
} Findings;

INLINE Findings no_findings(void) {
    Findings findings = {{NO_SCORE, 0, 0, 0, 0, 0}, 0, 0, 0};
    return findings;
}

// Ties with the best move are still wanted, since they may win on their key.
INLINE long threshold(const Findings *findings) { return min(findings->best.score, IMPROVING); }

INLINE bool beats(long score, long key, Offer other) { return score < other.score || (score == other.score && key < other.key); }

INLINE void offer(Plan p, Findings *findings, Move m, long margin) {
    long score = evaluate(p, m, margin);
    if (score > threshold(findings)) return;
    Offer found = {score, key_of(p, m), m.y, m.variant, 0, 0};
    if (beats(score, found.key, findings->best)) findings->best = found;
}

// Gives the first item of each team the findings of all, and counts the lanes that had a cell.
INLINE Findings pool(Plan p, Findings findings, local Findings *shared) {
#if GROUP > 1
    BARRIER;
    shared[ITEM] = findings;
    BARRIER;
    int cells = 0, steps = 0;
    for (int i = 0; i < ITEMS && ITEM == 0; i++) {
        cells += shared[i].cells;
        steps = max(steps, shared[i].cells);
    }
    if (cells > 0) {
        atomic_add(&p.header->cells, cells);
        atomic_add(&p.header->lanes, steps * ITEMS);
    }
    for (int lane = 1; lane < TEAM && LANE == 0; lane++) {
        local const Findings *other = shared + ITEM + lane;
        if (beats(other->best.score, other->best.key, findings.best)) findings.best = other->best;
        findings.settled |= other->settled;
        findings.shortens_within |= other->shortens_within;
    }
#endif
    return findings;
}

INLINE void keep(Plan p, int x, Offer best) {
    best.x_next = p.links[x];
    best.y_next = p.links[best.y];
    p.offers[x] = best;
    p.states[x] = FOUND + clz(-best.score);
}

INLINE bool likely(global const Cut *x, global const Cut *y, length_t leg) { return leg < max(x->drop[0], y->drop[0]); }

INLINE Sifted sift_between(Plan p, int x_id, int y_id, length_t back, long room) {
    global const Cut *x = p.cuts + x_id, *y = p.cuts + y_id;
    global const Route *own = p.routes + x->route, *other = p.routes + y->route;
    uint list = p.header->between & GIVING & x->as_first & y->as_second;
    Sifted all = {list, list}, none = {0, 0};
    if ((MIXED_RATES && own->rate != other->rate) || !end_alike(p, own->type, other->type)) return all;
    length_t forth = leg_from(p, x->sites[0], y->sites[1]), least = least_change(x, y, forth, back);
    if ((list & REVERSING) == 0 && own->rate * least + p.header->per_lateness * late_at(p, x_id, y_id, back) > room) {
        none.shortening = least < 0;
        return none;
    }
    Sifted sifted = sift_giving(p, x, y, forth, back, room);
    sifted.wanted = list & (sifted.wanted | REVERSING);
    sifted.shortening = list & (sifted.shortening | REVERSING);
    return sifted;
}

INLINE Sifted sift_within(Plan p, global const Cut *x, global const Cut *y, length_t back, long room, bool skimming) {
    long rate = p.routes[x->route].rate;
    int gap = y->index - x->index;
    uint list = p.header->within & x->as_first & y->as_second;
    length_t forth = leg_from(p, x->sites[0], y->sites[1]);
    Sifted sifted = {0, 0};
#define NOTE(bit, change) \
    sifted.wanted |= (uint)(rate * (change) <= room) << (bit); \
    sifted.shortening |= (uint)((change) < 0) << (bit);
    if ((list & REVERSE_BIT) && gap >= 2) {
        length_t change = leg_from(p, x->sites[0], y->sites[0]) + leg_from(p, x->sites[1], y->sites[1]) - x->drop[0] - y->drop[0];
        NOTE(16, change)
    }
    if (skimming && (gap <= MAX_SEGMENT || !likely(x, y, min(forth, back)))) return sifted;
    length_t least = min(least_change(x, y, forth, back), forth - x->drop[0] - y->gain);
    if (gap > MAX_SEGMENT && (list & REVERSING) == 0 && least >= 0 && rate * least > room) return sifted;

    Sifted giving = sift_giving(p, x, y, forth, back, room);
    sifted.wanted |= giving.wanted | REVERSING;
    sifted.shortening |= giving.shortening | REVERSING;
    UNROLLED for (int b = 1; b <= MAX_SEGMENT; b++) {
        length_t change = forth - x->drop[0] + leg_into(p, x->sites[1], y->sites[b]) - saving(y, b);
        NOTE(b, change)
    }
    if (gap <= MAX_SEGMENT) {
        // The segment at x must end before y, or at y if there is one at y to trade places with.
        uint apart = BOTH_DIRECTIONS * ((1u << 4 * gap) - 1);
        list &= apart | BOTH_DIRECTIONS * 0xeu << 4 * gap;
        sifted.wanted &= apart | REVERSING;
        sifted.shortening &= apart | REVERSING;
        UNROLLED for (int b = 1; b <= MAX_SEGMENT; b++) {
            length_t change = forth + leg_into(p, x->sites[1], y->sites[b]) + leg_from(p, y->sites[0], y->sites[b + 1]) - x->drop[0] - y->drop[0] - y->drop[b];
            NOTE(4 * gap + b, change)
        }
    }
#undef NOTE
    sifted.wanted &= list;
    sifted.shortening &= list;
    return sifted;
}

// Prices a cell, and reports whether it has found that no move shortens the routes.
INLINE bool price_cell(Plan p, Findings *findings, Task task, int y_id, bool skimming, bool by_edge) {
    int x_id = *task;
    global const Cut *x = p.cuts + x_id, *y = p.cuts + y_id;
    global const Route *own = p.routes + x->route, *other = p.routes + y->route;
    length_t back = leg_into(p, x->sites[1], y->sites[0]);
    long slack;
    Sifted sifted;
    if (own == other) {
        slack = own->slack - p.header->per_overload * max(-own->room, 0L);
        sifted = sift_within(p, x, y, back, threshold(findings) + slack, skimming && slack <= 0);
    } else {
        if (skimming && !likely(x, y, back) && own->slack <= 0 && other->slack <= 0 && !(by_edge && y->index == 1)) return false;
        slack = own->slack + other->slack + (x->index == 0 && (x->left <= MAX_SEGMENT || y->left == 0) ? own->unused : 0);
        sifted = sift_between(p, x_id, y_id, back, threshold(findings) + slack);
    }
    for (uint rest = sifted.wanted; rest != 0; rest &= rest - 1) {
        Move m = {31 - (int)clz(rest & -rest) + (own == other ? WITHIN : 0), *task, y_id, y_id, y_id};
        long margin = threshold(findings) + slack - least_cost(p, m);
        if (margin >= 0) offer(p, findings, m, margin);
    }
    return sifted.shortening == 0;
}

// After its edges, a row takes the cuts of whole routes: every route if there is no mask, and otherwise
// the spares; and last those after it in its own. Returns the first of them among the stops, and their number.
INLINE int2 stops_of_range(Plan p, global const Cut *x, int range, int ranges, int since) {
    int r = range == ranges ? x->route : has_edges(p) ? p.spares[range] : range;
    if (r == NONE || p.routes[r].changed < since) return (int2)(0, 0);
    if (range == ranges) return (int2)(p.routes[r].start + x->index + 1, p.header->within != 0 ? x->left : 0);
    return (int2)(p.routes[r].start, r == x->route ? 0 : p.routes[r].cuts);
}

INLINE Findings price_row(Plan p, Task task, bool skimming) {
    int x_id = *task;
    global const Cut *x = p.cuts + x_id;
    global const Route *own = p.routes + x->route;
    Row row = p.rows[x_id];
    // Cells with routes that have not changed since this round are passed over.
    int since = own->changed < row.clean ? row.clean : 0;
    if (x->touched >= row.priced || own->slack > 0 || (x->index == 0 && own->unused > 0)) row.settled = 0;
    if (max(x->touched, x->joined) >= row.settled_within || own->slack > p.header->per_overload * max(-own->room, 0L)) row.settled_within = 0;

    int ranges = has_edges(p) ? p.model.types : p.header->routes, range = ranges - 1, degree = 0;
    global const int *edges = p.tables;
    if (p.header->between & GIVING & x->as_first) range = -1;
    if (range < 0 && has_edges(p)) {
        global const int *starts = edges_into(p) + x->sites[1].node;
        edges += starts[0];
        degree = starts[1] - starts[0];
    }
    Findings findings = no_findings();
    int2 stops = (int2)(0, 0);
    for (int cell = LANE, passed = degree;; cell += TEAM) {
        int y_id;
        ulong bit = cell < min(degree, 64) ? 1UL << cell : 0;
        if (cell < degree) {
            findings.cells++;
            global const Cut *y = p.cuts + (y_id = edges[cell]);
            if (y->route == x->route || y->route == NONE) continue;
            if ((row.settled & bit) && y->touched < row.priced && p.routes[y->route].slack <= 0) {
                findings.settled |= bit;
                continue;
            }
            if (p.routes[y->route].changed < since) continue;
        } else {
            for (; cell - passed >= stops.y && range < ranges; stops = stops_of_range(p, p.cuts + *task, ++range, ranges, since)) passed += stops.y;
            if (cell - passed >= stops.y) break;
            findings.cells++;
            global const Cut *y = p.cuts + (y_id = p.stops[stops.x + cell - passed].id);
            if (range == ranges && max(y->touched, y->joined) < row.settled_within) continue;
        }
        // An edge from a route's first customer admits the cut before it too.
        bool settled = true, by_edge = cell < degree;
#pragma unroll 1
        for (;; y_id = p.cuts[y_id].previous, by_edge = false) {
            settled &= price_cell(p, &findings, task, y_id, skimming, by_edge);
            if (!by_edge || p.cuts[y_id].index != 1) break;
        }
        findings.settled |= settled ? bit : 0;
        findings.shortens_within |= !settled && cell >= degree && range == ranges;
    }
    findings.shortens_within |= since != 0;
    return findings;
}

// Takes a task for each team, up to end.
INLINE void price_rows(Plan p, int first, int end, local Findings *shared) {
    int task = first + ITEM / TEAM, x = task < end ? p.tasks[task] : NONE;
    bool skimming = p.header->scope == AWAKE_ROWS, active = x != NONE && p.cuts[x].route != NONE && p.cuts[x].left > 0;
    Findings findings = no_findings();
    if (active) findings = price_row(p, p.tasks + task, skimming);
    findings = pool(p, findings, shared);
    if (active && LANE == 0) {
        global Row *row = p.rows + x;
        row->settled = findings.settled;
        row->priced = p.header->round;
        if (!skimming && !findings.shortens_within) row->settled_within = row->priced;
        if (findings.best.score != NO_SCORE) keep(p, x, findings.best);
        else if (!skimming) row->clean = row->priced;
    }
}
