// What is found of a row, whose cells a team of items shares.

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
    // The other cut of the cell in hand, and its variants that are left.
    int other;
    uint list;
} Findings;

#define HALF 16

// On a GPU they lie in local memory, where the team pools them, and take no registers.
#if GROUP == 1
typedef Findings *Found;
#define OWN_FINDINGS(name) Findings name##_memory, *name = &name##_memory
#else
typedef volatile local Findings *Found;
#define OWN_FINDINGS(name) Found name = shared + ITEM
#endif

INLINE void clear(const Plan *p, Found findings) {
    BARRIER;
    findings->score = p->header->cutoff;
    findings->key = LONG_MAX;
    findings->y = NONE;
    findings->variant = findings->tempted = findings->cells = 0;
}

// Ties with the best move are still wanted, since they may win on their key.
INLINE long threshold(Found findings) { return findings->score; }

INLINE bool beats(long score, long key, long other_score, long other_key) { return score < other_score || (score == other_score && key < other_key); }

INLINE void take_better(Found findings, long score, long key, int y, int variant) {
    if (!beats(score, key, findings->score, findings->key)) return;
    findings->score = score;
    findings->key = key;
    findings->y = y;
    findings->variant = variant;
}

INLINE void offer(const Plan *p, Found findings, Move m, long score) {
    if (score <= threshold(findings)) take_better(findings, score, key_of(p, m), m.y, m.variant);
}

// Gives the first item of each team the findings of all, and counts the lanes that had a cell.
INLINE void pool(const Plan *p, Found findings, local Findings *shared, int team) {
#if GROUP > 1
    BARRIER;
    uint cells = 0, turns_between = 0, turns_within = 0;
    for (int i = 0; i < ITEMS && ITEM == 0; i++) {
        uint between = (ushort)shared[i].cells, within = shared[i].cells >> HALF;
        cells += between + within;
        turns_between = max(turns_between, between);
        turns_within = max(turns_within, within);
    }
    if (cells > 0) {
        atomic_add(&p->header->cells, cells);
        atomic_add(&p->header->lanes, (turns_between + turns_within) * ITEMS);
    }
    for (int lane = 1; lane < team && (ITEM & (team - 1)) == 0; lane++) {
        local const Findings *other = shared + ITEM + lane;
        take_better(findings, other->score, other->key, other->y, other->variant);
        findings->tempted |= other->tempted;
    }
#endif
}

// A descent by best moves keeps an offer of each kind.
INLINE global Offer *offer_of(const Plan *p, int x, int kind) { return p->offers + x + (p->header->best_moves ? kind * p->ids : 0); }

// As plan.stands, for an offer of a round.
INLINE bool stands(const Plan *p, int round, int id) {
    int r = p->cuts[id].route;
    return round > p->header->lifted && r != NONE && p->routes[r].changed < round;
}

// As pricer.begin.
INLINE int begin_row(const Plan *p, Found findings, int x, int kind) {
    int round = p->rows[x].kept[kind], priced = p->rows[x].priced[kind];
    if (stands(p, round, x)) {
        global const Offer *kept = offer_of(p, x, kind);
        if (kept->y == NONE || kept->score > p->header->cutoff || stands(p, round, kept->y)) {
            take_better(findings, kept->score, kept->key, kept->y, kept->variant);
            return round;
        }
    }
    return p->routes[p->cuts[x].route].changed < priced ? priced : 0;
}

INLINE void keep(const Plan *p, Found findings, int x, int kind) {
    Offer best = {findings->score, findings->key, findings->y, findings->variant, p->links[x], p->links[max(findings->y, 0)]};
    *offer_of(p, x, kind) = best;
}

// As pricer.end. Reports whether the row's finding is new.
INLINE bool end_row(const Plan *p, Found findings, int x, int kind, bool skimming) {
    global const Header *h = p->header;
    bool offers = findings->y != NONE, is_clean = !offers && !skimming && h->cutoff == IMPROVING;
    if (offers || h->best_moves) keep(p, findings, x, kind);
    if (h->best_moves) p->rows[x].kept[kind] = h->round;
    else if (offers) p->states[x] = FOUND + clz(-findings->score);
    if (is_clean) p->rows[x].priced[kind] = h->round;
    return is_clean;
}

// Offers the listed variants of a cell whose distance and overload cost less than its slack.
INLINE void judge_cell(const Plan *p, Found findings, Task task, int y, uint list, int scope, long slack, bool tight) {
    findings->other = y;
    for (findings->list = list; findings->list != 0; findings->list &= findings->list - 1) {
        int other = findings->other;
        Move m = {first_bit(findings->list) + scope, *task, other, other, other};
        long least = least_cost(p, m) - slack;
        // Strict weights make an overloaded route's slack negative, and others may follow them.
        if (least + min(slack, 0L) < 0) findings->tempted |= scope == WITHIN ? TEMPTED_WITHIN : 0;
        if (least <= threshold(findings)) offer(p, findings, m, !WINDOWS && tight ? least : evaluate(p, m, threshold(findings) - least));
    }
}
