// The kernels. Each launch does a bounded share of a round, since a display driver resets a GPU whose
// kernel runs for long.
//
// No barrier stands under a condition or in a loop that may not run: flags switch off the work between
// barriers instead. PoCL copies all that follows such a barrier, and would take minutes to compile.

#define KERNEL kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))

INLINE int end_of_step(global const Header *h) {
    int most = h->scope == STAR_ROWS ? max((long)h->tasks_per_step * h->routes / max(h->served, 1) / 8, 64L) : h->tasks_per_step;
    return h->next_task + min(h->tasks - h->next_task, most);
}

// Takes one of so many shares of the step's rows. Neighbouring rows read the same cuts, and so stay together.
INLINE void price_share(const Plan *p, bool on, int share, int shares, local Findings *shared) {
    int first = on ? p->header->next_task : 0, rows = on ? end_of_step(p->header) - first : 0;
    int each = (rows + shares * TEAMS - 1) / (shares * TEAMS) * TEAMS, task = first + share * each, end = min(first + rows, task + each);
    do {
        price_rows(p, task, end, shared);
    } while ((task += TEAMS) < end);
}

INLINE void price_share_of_stars(const Plan *p, bool on, int share, int shares, local Findings *shared, local Partners *partners) {
    int end = on ? end_of_step(p->header) : 0, task = on ? p->header->next_task + share : 0;
    do {
        price_route_stars(p, task < end ? p->tasks[task] : NONE, shared, partners);
    } while ((task += shares) < end);
}

// Goes on with a plan that is loading, or with a round that is priced, as far as the step allows.
// Reports whether a new round has begun.
INLINE bool finish_round(const Plan *p, bool on, local Tallies *tallies) {
    global Header *h = p->header;
    int phase = on ? h->phase : STOPPED, next_task = end_of_step(h);
    bool loading = phase == LOADING, priced = phase == PRICING && next_task == h->tasks, committing = priced || phase == COMMITTING;
    BARRIER;
    if (phase == PRICING && ITEM == 0) h->next_task = next_task;
    load(p, loading);
    sort_found(p, priced, tallies);
    find_best(p, priced && h->best_moves && is_fully_priced(h), tallies);
    int end = committing ? h->next_found + min(h->found - h->next_found, h->commits_per_step) : 0, count;
    do {
        count = committing ? min(min(end - h->next_found, h->max_moves - h->moves), ITEMS) : 0;
        commit_window(p, count, tallies);
    } while (count > 0);
    bool ended = committing && (end == h->found || h->moves == h->max_moves);
    end_round(p, ended, tallies);
    bool begins = (loading || ended) && h->phase == PRICING;
    mark_changed(p, begins, loading, tallies);
    begin_round(p, begins, tallies);
    return begins;
}

#if GROUP == 1
// On a CPU a launch costs as much as a small round, so a plan's own item prices those between its commits.
// One kernel serves both ways, which halves the time to compile. So many groups price each plan if
// groups is positive. Otherwise one commits, after such a launch if groups is negative.
KERNEL void descend(PLAN_PARAMETERS, int groups) {
    local Tallies tallies;
    local Findings shared[1];
    local Partners partners;
    int shares = max(groups, 1), share = get_group_id(0) % shares;
    const Plan plan = PLAN_OF(get_group_id(0) / shares), *p = &plan;
    global Header *h = p->header;
    if (!is_due(p, stamp, step) || (groups < 0 && h->priced_step != step)) return;
    if (groups > 0 && share == 0) h->priced_step = step;
    for (int turns = 0, rows = 0, until = h->rounds + ROUNDS_PER_WAIT;; turns++) {
        if (h->phase == PRICING && (groups >= 0 || turns > 0)) {
            if (h->scope == STAR_ROWS) price_share_of_stars(p, true, share, shares, shared, &partners);
            else price_share(p, true, share, shares, shared);
        }
        if (groups > 0) return;
        if (h->phase >= CONVERGED || !finish_round(p, true, &tallies)) break;
        int next = h->scope == STAR_ROWS ? h->served : h->tasks;
        rows += next;
        if (next > h->rows_alone || (rows > h->rows_per_step && h->rounds >= until)) break;
    }
    h->step = step + 1;
}
#else
// So many groups price each plan.
KERNEL void price(PLAN_PARAMETERS, int groups) {
    local Findings shared[GROUP];
    const Plan plan = PLAN_OF(get_group_id(0) / groups), *p = &plan;
    bool due = is_due(p, stamp, step);
    int share = get_group_id(0) % groups;
    if (due && share == 0 && ITEM == 0) p->header->priced_step = step;
    price_share(p, due && p->header->phase == PRICING && p->header->scope != STAR_ROWS, share, groups, shared);
}

KERNEL void price_stars(PLAN_PARAMETERS, int groups) {
    local Findings shared[GROUP];
    local Partners partners;
    const Plan plan = PLAN_OF(get_group_id(0) / groups), *p = &plan;
    bool due = is_due(p, stamp, step);
    int share = get_group_id(0) % groups;
    if (due && share == 0 && ITEM == 0) p->header->stars_step = step;
    price_share_of_stars(p, due && p->header->phase == PRICING && p->header->scope == STAR_ROWS, share, groups, shared, &partners);
}

// One group takes each plan, after those launches if groups is negative.
KERNEL void commit(PLAN_PARAMETERS, int groups) {
    local Tallies tallies;
    const Plan plan = PLAN_OF(get_group_id(0)), *p = &plan;
    global Header *h = p->header;
    bool due = is_due(p, stamp, step) && (groups == 0 || (h->priced_step == step && (!h->stars || h->stars_step == step)));
    finish_round(p, due, &tallies);
    if (due && ITEM == 0) h->step = step + 1;
}
#endif
