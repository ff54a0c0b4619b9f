// A row's cells in other routes.

#if GROUP == 1
typedef struct {
    global const Mark *a, *b, *c, *d;
} Marks;
#define EACH(type, marks, member) (SIFT(type))((marks).a->member, (marks).b->member, (marks).c->member, (marks).d->member)
#else
typedef global const Mark *Marks;
#define EACH(type, marks, member) (marks)->member
#endif
#define ENDS(m, of) EACH(ulong, m, of.least), EACH(ulong, m, of.most), EACH(int, m, of.least_rest), EACH(int, m, of.most_rest)

// Returns the variants of cells whose intervals meet.
INLINE SIFT(uint) fitting(const Plan *p, int x, Marks others) {
    global const Mark *own = p->marks + x;
    SIFT(uint) list = meeting(&own->loads, 0, ENDS(others, loads));
#if WINDOWS
    list &= meeting(&own->times, own->due | 0x8000, ENDS(others, times));
#endif
    return (list | list << 16) & EACH(uint, others, list) & (p->header->between & GIVING & p->cuts[x].as_first);
}

// Returns the listed variants that may shorten their routes, or lengthen them by less than their slack.
INLINE uint tempting_variants(const Plan *p, int x, int y, uint list) {
    global const Route *own = p->routes + p->marks[x].route, *other = p->routes + p->marks[y].route;
    if ((MIXED_RATES && own->rate != other->rate) || !end_alike(p, own->type, other->type)) return list;
    return list & (REVERSING | shortening(p, x, y, list, p->marks[x].allowance + p->marks[y].allowance + p->header->discount));
}

INLINE void judge_between(const Plan *p, Found findings, Task task, int y_id, uint list) {
    global const Cut *x = p->cuts + *task, *y = p->cuts + y_id;
    global const Route *own = p->routes + x->route, *other = p->routes + y->route;
    findings->tempted |= TEMPTED_BETWEEN;
    bool may_empty = x->index == 0 && own->unused > 0 && (x->left <= MAX_SEGMENT || y->left == 0);
    judge_cell(p, findings, task, y_id, list, 0, own->slack + other->slack + (may_empty ? own->unused : 0), p->header->tight && !may_empty);
}

// Whether a row is to take the cell of a mark, to which it has a leg back.
INLINE bool is_wanted(const Plan *p, int x, global const Mark *m, length_t back, int since, bool skimming) {
    return (m->route != p->cuts[x].route) & (m->changed >= since) & (!skimming | (back < max(p->cuts[x].drop[0], m->leg)));
}

// The same for a cut that has no edge to the row, whose one new leg may rule it out.
INLINE bool is_wanted_far(const Plan *p, int x, int y, int since, bool skimming) {
    length_t back = leg_into(p, p->cuts[x].sites[1], p->marks[y].site);
    return is_wanted(p, x, p->marks + y, back, since, skimming) & (back < p->marks[x].spared + p->marks[y].spared + p->header->discount);
}

// After its edges, a row takes the spares, or every cut if there is no mask. If only the last best move is
// new to it, the stops of that move's routes are enough, and are numbered after the IDs.
INLINE Range far_cuts(const Plan *p, int since) {
    global const Header *h = p->header;
    bool is_recent = h->best_moves && since >= h->round - 1 - h->stars;
    Range far = {is_recent ? p->ids + h->fresh : p->model.first_customer, is_recent ? p->ids + h->stops : p->model.nodes + h->routes};
    if (has_edges(p)) far.first = 0, far.end = p->model.types;
    return far;
}

INLINE int far_cut(const Plan *p, int x, int i) {
    if (!has_edges(p)) return i < p->ids ? i : p->stops[i - p->ids].id;
    return p->spares[i] == NONE ? x : p->model.nodes + p->spares[i];
}

#if GROUP > 1
INLINE void price_between(const Plan *p, Found findings, Task task, int since, bool skimming) {
    Range edges = edges_of(p, p->links[*task], false), far = far_cuts(p, since);
    // With a mask the far cuts start at zero, and without one the edges end there.
    for (int cell = edges.first + far.first + LANE; cell < edges.end + far.end; cell += TEAM, findings->cells++) {
        int y = cell < edges.end ? p->tables[cell] : far_cut(p, *task, cell - edges.end);
        if (!(cell < edges.end ? is_wanted(p, *task, p->marks + y, edge_lengths(p)[cell], since, skimming) : is_wanted_far(p, *task, y, since, skimming))) continue;
        // An edge from a route's first customer admits the cut before it too.
#pragma unroll 1
        for (; y != NONE; y = cell < edges.end ? p->marks[y].start : NONE) {
            uint list = fitting(p, *task, p->marks + y);
            if (list != 0) list = tempting_variants(p, *task, y, list);
            if (list != 0) judge_between(p, findings, task, y, list);
        }
    }
}
#endif
