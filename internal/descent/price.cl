// Finds each row's best move.

// As pricer.priceWithin.
INLINE void price_within(const Plan *p, Found findings, Task task, bool skimming) {
    global const Cut *x = p->cuts + *task;
    global const Route *route = p->routes + x->route;
    long slack = route->slack - p->header->per_overload * max(-route->room, 0L);
    length_t allowance = as_length(allowance_for(slack, route->rate));
    int since = p->rows[*task].settled_within;
    if (slack > 0 || max(x->touched, x->joined) >= since) since = 0;
    for (int stop = route->start + x->index + 1 + LANE, end = route->start + route->cuts; stop < end; stop += TEAM, findings->cells += 1 << HALF) {
        int y_id = p->stops[stop].id;
        global const Cut *y = p->cuts + y_id;
        if (max(y->touched, y->joined) < since) continue;
        uint list = shortening_within(p, *task, y_id, allowance, skimming && slack <= 0);
        judge_cell(p, findings, task, y_id, list, WITHIN, slack, p->header->tight);
    }
}

// Takes a task for each team, up to end.
INLINE void price_rows(const Plan *p, int first, int end, local Findings *shared) {
    global const Header *h = p->header;
    int task = first + ITEM / TEAM, x = task < end ? p->tasks[task] : NONE, since = 0;
    bool skimming = h->scope == AWAKE_ROWS, active = x != NONE && p->cuts[x].route != NONE && p->cuts[x].left > 0;
    OWN_FINDINGS(findings);
    clear(p, findings);
    if (active) {
        since = begin_row(p, findings, x, EXCHANGING);
        if (h->between & GIVING & p->cuts[x].as_first) price_between(p, findings, p->tasks + task, since, skimming && p->routes[p->cuts[x].route].slack <= 0);
        if (h->within != 0 && since == 0) price_within(p, findings, p->tasks + task, skimming);
    }
    pool(p, findings, shared, TEAM);
    if (active && LANE == 0) {
        global Row *row = p->rows + (x = p->tasks[task]);
        if (!skimming && since == 0 && !(findings->tempted & TEMPTED_WITHIN)) row->settled_within = h->round;
        if (end_row(p, findings, x, EXCHANGING, skimming)) row->tempted = findings->tempted | (since != 0 ? row->tempted : 0);
    }
}
