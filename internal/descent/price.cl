// Finds each row's best move. A team of items shares the cells of a row.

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

enum { TEMPTED_BETWEEN = 1, TEMPTED_WITHIN = 2 };

// What an item has found in the row in hand.
typedef struct {
    long score, key;
    int y, variant, tempted;
    // The cells that it has taken: between routes in the low half, and within in the high.
    uint cells;
} Findings;

#define HALF 16

INLINE Findings no_findings(void) {
    Findings findings = {NO_SCORE, 0, 0, 0, 0, 0};
    return findings;
}

// Ties with the best move are still wanted, since they may win on their key.
INLINE long threshold(const Findings *findings) { return min(findings->score, IMPROVING); }

INLINE bool beats(long score, long key, long other_score, long other_key) { return score < other_score || (score == other_score && key < other_key); }

INLINE void take_better(Findings *findings, long score, long key, int y, int variant) {
    if (!beats(score, key, findings->score, findings->key)) return;
    findings->score = score;
    findings->key = key;
    findings->y = y;
    findings->variant = variant;
}

INLINE void offer(Plan p, Findings *findings, Move m, long score) {
    if (score <= threshold(findings)) take_better(findings, score, key_of(p, m), m.y, m.variant);
}

// Gives the first item of each team the findings of all, and counts the lanes that had a cell.
INLINE void pool(Plan p, Findings *findings, local Findings *shared) {
#if GROUP > 1
    BARRIER;
    shared[ITEM] = *findings;
    BARRIER;
    uint cells = 0, turns_between = 0, turns_within = 0;
    for (int i = 0; i < ITEMS && ITEM == 0; i++) {
        uint between = (ushort)shared[i].cells, within = shared[i].cells >> HALF;
        cells += between + within;
        turns_between = max(turns_between, between);
        turns_within = max(turns_within, within);
    }
    if (cells > 0) {
        atomic_add(&p.header->cells, cells);
        atomic_add(&p.header->lanes, (turns_between + turns_within) * ITEMS);
    }
    for (int lane = 1; lane < TEAM && LANE == 0; lane++) {
        local const Findings *other = shared + ITEM + lane;
        take_better(findings, other->score, other->key, other->y, other->variant);
        findings->tempted |= other->tempted;
    }
#endif
}

// A descent by best moves keeps an offer of each kind.
INLINE global Offer *offer_of(Plan p, int x, int kind) { return p.offers + x + (p.header->best_moves ? kind * p.ids : 0); }

// As pricer.begin.
INLINE int begin_row(Plan p, Findings *findings, int x, int kind) {
    int since = p.rows[x].priced[kind];
    if (p.routes[p.cuts[x].route].changed >= since) return 0;
    global const Offer *kept = offer_of(p, x, kind);
    if (p.header->best_moves && kept->score != NO_SCORE) {
        int r = p.cuts[kept->y].route;
        if (r == NONE || p.routes[r].changed >= since) return 0;
        take_better(findings, kept->score, kept->key, kept->y, kept->variant);
    }
    return since;
}

INLINE void keep(Plan p, const Findings *findings, int x, int kind) {
    global Offer *kept = offer_of(p, x, kind);
    kept->score = findings->score;
    if (findings->score == NO_SCORE) return;
    Offer best = {findings->score, findings->key, findings->y, findings->variant, p.links[x], p.links[findings->y]};
    *kept = best;
}

// As pricer.end. Reports whether the row's finding is new.
INLINE bool end_row(Plan p, const Findings *findings, int x, int kind, bool skimming) {
    keep(p, findings, x, kind);
    bool commits = findings->score != NO_SCORE && !p.header->best_moves;
    if (commits) p.states[x] = FOUND + clz(-findings->score);
    else if (!skimming) p.rows[x].priced[kind] = p.header->round;
    return !commits && !skimming;
}

// Offers the listed variants of a cell whose distance and overload cost less than its slack.
INLINE void judge_cell(Plan p, Findings *findings, Task task, int y, uint list, int scope, long slack, bool tight) {
    for (; list != 0; list &= list - 1) {
        Move m = {first_bit(list) + scope, *task, y, y, y};
        long least = least_cost(p, m) - slack;
        if (least < 0) findings->tempted |= scope == WITHIN ? TEMPTED_WITHIN : 0;
        if (least <= threshold(findings)) offer(p, findings, m, !WINDOWS && tight ? least : evaluate(p, m, threshold(findings) - least));
    }
}

// Returns the variants of a cell whose intervals meet.
INLINE uint fitting(Plan p, int x, int y) {
    global const Mark *own = p.marks + x, *other = p.marks + y;
    uint list = meeting(&own->loads, &other->loads, 0);
#if WINDOWS
    list &= meeting(&own->times, &other->times, own->due | 0x8000);
#endif
    return BOTH_DIRECTIONS * list & other->list & p.header->between & GIVING & p.cuts[x].as_first;
}

INLINE void price_cell(Plan p, Findings *findings, Task task, int y_id, uint list) {
    global const Cut *x = p.cuts + *task, *y = p.cuts + y_id;
    global const Route *own = p.routes + x->route, *other = p.routes + y->route;
    if ((!MIXED_RATES || own->rate == other->rate) && end_alike(p, own->type, other->type)) {
        list &= REVERSING | shortening(p, x, y, list, as_length(x->allowance + y->allowance));
    }
    if (list == 0) return;
    findings->tempted |= TEMPTED_BETWEEN;
    bool may_empty = x->index == 0 && own->unused > 0 && (x->left <= MAX_SEGMENT || y->left == 0);
    judge_cell(p, findings, task, y_id, list, 0, own->slack + other->slack + (may_empty ? own->unused : 0), p.header->tight && !may_empty);
}

// The cuts that a row looks at in other routes: its edges and then the spares, or every cut if there is no mask.
typedef struct {
    int first, edges, all;
} Reach;

INLINE Reach reach_of(Plan p, int x) {
    Reach reach = {0, 0, p.model.nodes + p.header->routes - p.model.first_customer};
    if (has_edges(p)) {
        global const int *starts = edges_into(p) + p.links[x];
        reach.first = starts[0];
        reach.edges = starts[1] - starts[0];
        reach.all = reach.edges + p.model.types;
    }
    return reach;
}

// A cell, and the one before it if an edge from a route's first customer admits that too. Either may be NONE.
INLINE int2 admitted(Plan p, int x, Reach reach, int cell, int since, bool skimming) {
    int y = p.model.first_customer + cell;
    if (cell < reach.edges) y = p.tables[reach.first + cell];
    else if (has_edges(p) && (y = p.model.nodes + p.spares[cell - reach.edges]) < p.model.nodes) return (int2)(NONE, NONE);
    global const Mark *own = p.marks + x, *m = p.marks + y;
    length_t back = leg_into(p, p.cuts[x].sites[1], m->site);
    int barred = -((m->route == own->route) | (m->changed < since) | (skimming & (back >= max(p.cuts[x].drop[0], m->leg))));
    return (int2)(y | barred | -(back >= own->spared + m->spared), m->start | barred | -(cell >= reach.edges));
}

#if GROUP == 1
// Which cells are worth reading cannot be predicted, so each step lists those that the next is to take, with no branch.
INLINE void price_between(Plan p, Findings *findings, Task task, int since, bool skimming) {
    enum { BATCH = 32 };
    int x = *task, cuts[2 * BATCH];
    uint lists[2 * BATCH];
    Reach reach = reach_of(p, x);
    for (int first = 0; first < reach.all; first += BATCH) {
        int listed = 0, left = 0;
        for (int cell = first, end = min(first + BATCH, reach.all); cell < end; cell++) {
            int2 cells = admitted(p, x, reach, cell, since, skimming);
            cuts[listed] = cells.x;
            listed += cells.x >= 0;
            cuts[listed] = cells.y;
            listed += cells.y >= 0;
        }
        for (int i = 0; i < listed; i++) {
            uint list = lists[left] = fitting(p, x, cuts[left] = cuts[i]);
            left += list != 0;
        }
        for (int i = 0; i < left; i++) price_cell(p, findings, task, cuts[i], lists[i]);
    }
}
#else
INLINE void price_between(Plan p, Findings *findings, Task task, int since, bool skimming) {
    Reach reach = reach_of(p, *task);
    for (int cell = LANE; cell < reach.all; cell += TEAM, findings->cells++) {
        int2 cells = admitted(p, *task, reach, cell, since, skimming);
        if (cells.x == NONE) cells = (int2)(cells.y, NONE);
#pragma unroll 1
        for (; cells.x != NONE; cells = (int2)(cells.y, NONE)) {
            uint list = fitting(p, *task, cells.x);
            if (list != 0) price_cell(p, findings, task, cells.x, list);
        }
    }
}
#endif

// As pricer.priceWithin.
INLINE void price_within(Plan p, Findings *findings, Task task, bool skimming) {
    global const Cut *x = p.cuts + *task;
    global const Route *route = p.routes + x->route;
    long slack = route->slack - p.header->per_overload * max(-route->room, 0L);
    length_t allowance = as_length(allowance_for(slack, route->rate));
    int since = p.rows[*task].settled_within;
    if (slack > 0 || max(x->touched, x->joined) >= since) since = 0;
    for (int stop = route->start + x->index + 1 + LANE, end = route->start + route->cuts; stop < end; stop += TEAM, findings->cells += 1 << HALF) {
        int y_id = p.stops[stop].id;
        global const Cut *y = p.cuts + y_id;
        if (max(y->touched, y->joined) < since) continue;
        uint list = shortening_within(p, p.cuts + *task, y, allowance, skimming && slack <= 0);
        judge_cell(p, findings, task, y_id, list, WITHIN, slack, p.header->tight);
    }
}

// Takes a task for each team, up to end.
INLINE void price_rows(Plan p, int first, int end, local Findings *shared) {
    global const Header *h = p.header;
    int task = first + ITEM / TEAM, x = task < end ? p.tasks[task] : NONE, since = 0;
    bool skimming = h->scope == AWAKE_ROWS && !h->best_moves, active = x != NONE && p.cuts[x].route != NONE && p.cuts[x].left > 0;
    Findings findings = no_findings();
    if (active) {
        since = begin_row(p, &findings, x, EXCHANGING);
        if (h->between & GIVING & p.cuts[x].as_first) price_between(p, &findings, p.tasks + task, since, skimming && p.routes[p.cuts[x].route].slack <= 0);
        if (h->within != 0 && since == 0) price_within(p, &findings, p.tasks + task, skimming);
    }
    pool(p, &findings, shared);
    if (active && LANE == 0) {
        global Row *row = p.rows + (x = p.tasks[task]);
        if (!skimming && since == 0 && !(findings.tempted & TEMPTED_WITHIN)) row->settled_within = h->round;
        if (end_row(p, &findings, x, EXCHANGING, skimming)) row->tempted = findings.tempted | (since != 0 ? row->tempted : 0);
    }
}
