// Rounds: see round.go.

INLINE bool finished(const Plan *p) {
    global const Progress *progress = p->progress;
    return progress->made >= p->job->iterations || (p->job->until_feasible && progress->now.penalty == 0 && progress->now.loss == 0);
}

// What a round's winners have done to the plan.
typedef struct {
    int winners, spares_changed, missing_changed, improved;
} Tally;

// Grades a customer's leaving the plan, with sign 1, or entering it, with -1.
INLINE void count_absence(const Plan *p, OWN Tally *tally, int customer, int sign) {
    long rank = ARRAY(p, const long, ranks)[customer];
    p->progress->now.cost += sign * ARRAY(p, const long, prizes)[customer];
    p->progress->now.loss += sign * rank;
    tally->missing_changed |= rank > 0;
}

// Marks with a lane what its proposal changes, and grades that, unless any of it is marked already.
RARE bool claim(const Plan *p, OWN Tally *tally, global Proposal *w, int lane) {
    global int *claims = ARRAY(p, int, claims), *customers = claims + p->routes + 1;
    global Progress *progress = p->progress;
    for (int i = 0; i < w->opened; i++)
        if (w->routes[i].changed && claims[w->routes[i].index] != UNCLAIMED) return false;
    for (int i = 0; i < w->served_count; i++)
        if (customers[w->served[i]] != UNCLAIMED) return false;
    for (int i = 0; i < w->opened; i++) {
        global Route *r = w->routes + i;
        if (!r->changed) continue;
        global const SharedRoute *old = p->shared + r->index;
        claims[r->index] = lane;
        progress->now.cost += r->score.cost - old->score.cost;
        progress->now.penalty += r->score.penalty - old->score.penalty;
        tally->spares_changed |= r->size == 0 || old->size == 0;
        r->logged = r->size > 0 && r->score.penalty == 0 && progress->logged + r->size + 2 <= p->job->log_room ? progress->logged : NONE;
        if (r->logged != NONE) progress->logged += r->size + 2;
    }
    for (int i = 0; i < w->served_count; i++) {
        customers[w->served[i]] = lane;
        count_absence(p, tally, w->served[i], -1);
    }
    for (int i = 0; i < w->dropped_count; i++) count_absence(p, tally, w->dropped[i], 1);
    return true;
}

// Writes a proposal's route into the plan, in order.
INLINE void install(const Plan *p, global const Route *r, Edges from) {
    Edges to = shared_edges(p, r->index);
    global int *links = ARRAY(p, int, last_links), *log = ARRAY(p, int, log);
    int index = r->index, size = r->size, logged = r->logged, link = p->customers + index;
    long load = 0;
    for (int at = 0, i = 0; i <= size; at = EDGE(from, NEXT, at), i++) {
        UNROLLED for (int field = 0; field < PLANES; field++)
            EDGE(to, field, i) = field == PREV ? i - 1 : field != NEXT ? EDGE(from, field, at) : i < size ? i + 1 : NONE;
        if (i == 0) continue;
        int customer = EDGE(from, FROM, at);
        Place place = {index, first_edge(p, index) + i, max(EDGE(to, DISTANCE, i), EDGE(to, DISTANCE, i - 1)), 0};
        p->places[customer] = place;
        ARRAY(p, long, loads)[customer] = load += p->demands[customer * RESOURCES];
        links[link] = customer;
        link = customer;
        if (logged != NONE) log[logged + 1 + i] = customer;
    }
    links[link] = NONE;
    if (logged != NONE) log[logged] = index, log[logged + 1] = size;
    p->shared[index].score = r->score;
    p->shared[index].slack = r->slack;
    p->shared[index].size = size;
    if (MAX_DURATION) p->shared[index].span = r->span;
    EACH_RESOURCE p->rooms[resource * (p->routes + 1) + index] = r->rooms[resource];
}

// Installs one route of a winner. The first also sees to the customers whom it has served and dropped.
INLINE void commit_route(const Plan *p, Memory m, int open) {
    global const Proposal *w = m.record;
    global int *claims = ARRAY(p, int, claims);
    if (open < w->opened && w->routes[open].changed) {
        install(p, w->routes + open, own_edges(p, m, open));
        claims[w->routes[open].index] = UNCLAIMED;
    }
    if (open > 0) return;
    for (int i = 0; i < w->served_count; i++) claims[p->routes + 1 + w->served[i]] = UNCLAIMED;
    for (int i = 0; i < w->dropped_count; i++) p->places[w->dropped[i]].route = p->routes;
}

INLINE void list_spares(const Plan *p) {
    int count = 0, kind = NONE;
    for (int route = 0; route < p->routes; route++) {
        global const Frame *frame = p->frames + route;
        if (p->shared[route].size > 0 || (!frame->frozen && frame->kind == kind)) continue;
        ARRAY(p, int, spare_list)[count++] = route;
        if (!frame->frozen) kind = frame->kind;
    }
    p->progress->spares = count;
}

INLINE void list_missing(const Plan *p) {
    int count = 0;
    for (int customer = 0; customer < p->customers; customer++)
        if (p->places[customer].route == p->routes && ARRAY(p, const long, ranks)[customer] > 0) ARRAY(p, int, missing_list)[count++] = customer;
    p->progress->missing = count;
}

// Commits the winners, whose memories the job lists, and ends a round that has made so many iterations.
RARE void end_round(const Plan *p, global int *scratch, OWN Tally *tally, int made) {
    global Progress *progress = p->progress;
    SHARE(i, 0, tally->winners * MOST_OPEN) commit_route(p, memory_of(p, scratch, ARRAY(p, const int, winners)[i / MOST_OPEN]), i % MOST_OPEN);
    SYNC;
    if (LEADER) {
        if (tally->spares_changed) list_spares(p);
        if (tally->missing_changed) list_missing(p);
        tally->improved = beats(progress->now, progress->best);
        if (tally->improved) progress->best = progress->now;
        progress->made += made;
        progress->round++;
    }
    SYNC;
    global int *best = ARRAY(p, int, best_links), *last = ARRAY(p, int, last_links);
    if (tally->improved) SHARE(i, 0, p->customers + p->routes) best[i] = last[i];
    SHARE(i, 0, progress->missing) {
        global long *price = ARRAY(p, long, prices) + ARRAY(p, const int, missing_list)[i];
        *price = min(*price + p->job->growth * made, MOST_PRICE);
    }
}

#if RESIDENT
// Each work-item runs rounds of one job: until it has made so many iterations and
// rounds, or until another job has done so in this lap and its core would be idle.
kernel void anneal(PARAMETERS, int quota, int fewest_rounds, int lap) {
    int index = get_group_id(0);
    if (!is_current(JOB(index), stamp)) return;
    Plan plan = PLAN(index), *p = &plan;
    global Progress *progress = p->progress;
    volatile global int *last_lap = &progress_of(JOB(0))->lap;
    Proposal w;
    Position found;
    for (int made = 0, rounds = 0; !finished(p) && (made < quota || rounds < fewest_rounds); rounds++) {
        if (lap > 0 && rounds >= fewest_rounds && atomic_or(last_lap, 0) == lap) return;
        Round round = round_of(p);
        Tally tally = {0, 0, 0, 0};
        int counted = 0;
        for (int lane = 0; lane < round.lanes; lane++) {
            if (!choose(p, &w, round, lane)) continue;
            counted++;
            // Only winners keep their memory.
            Memory m = memory_of(p, SCRATCH(index), tally.winners);
            recreate(p, &w, m, &found);
            bool wanted = w.step == RECREATED;
            // Routes that it has not ruined may be claimed too, and judging would then be wasted.
            for (int i = w.ruined; i < w.opened; i++) wanted &= !(w.routes[i].changed && is_claimed(p, w.routes[i].index));
            if (!wanted || !accepted(p, &w, m)) continue;
            store_proposal(m.record, &w);
            if (!claim(p, &tally, m.record, lane)) continue;
            ARRAY(p, int, winners)[tally.winners] = tally.winners;
            tally.winners++;
        }
        end_round(p, SCRATCH(index), &tally, counted);
        made += counted;
    }
    if (lap > 0) atomic_xchg(last_lap, lap);
}
#else
// Each work-group makes the proposal of one lane of one job.
kernel FEW_REGISTERS_ON_RDNA FEW_REGISTERS_ON_CDNA void propose(PARAMETERS, int width) {
    OWN Proposal w;
    OWN Position finds[GROUP];
    int index = get_group_id(0) / width, lane = get_group_id(0) % width;
    if (!is_current(JOB(index), stamp)) return;
    Plan plan = PLAN(index), *p = &plan;
    if (finished(p) || lane >= min(p->job->width, p->job->iterations - p->progress->made)) return;
    Memory m = memory_of(p, SCRATCH(index), lane);
    if (LEADER) choose(p, &w, round_of(p), lane);
    recreate(p, &w, m, finds);
    SYNC;
    if (LEADER) {
        if (accepted(p, &w, m)) w.step = ACCEPTED;
        w.stamp = stamp;
        w.round = p->progress->round;
    }
    SYNC;
    store_proposal(m.record, &w);
}

// Each work-group commits a round of one job.
kernel void commit(PARAMETERS) {
    OWN Tally tally;
    local int counted, lanes, steps[MOST_LANES];
    int index = get_group_id(0);
    if (!is_current(JOB(index), stamp)) return;
    Plan plan = PLAN(index), *p = &plan;
    global int *own = SCRATCH(index);
    if (LEADER) {
        global const Proposal *first = memory_of(p, own, 0).record;
        bool proposed = !finished(p) && first->stamp == stamp && first->round == p->progress->round;
        lanes = proposed ? round_of(p).lanes : 0;
        counted = tally.winners = tally.spares_changed = tally.missing_changed = 0;
    }
    SYNC;
    if (lanes == 0) return;
    SHARE(lane, 0, lanes) steps[lane] = memory_of(p, own, lane).record->step;
    SYNC;
    for (int lane = 0; LEADER && lane < lanes; lane++)
        if (steps[lane] == ACCEPTED && claim(p, &tally, memory_of(p, own, lane).record, lane)) ARRAY(p, int, winners)[tally.winners++] = lane;
    SYNC;
    SHARE(lane, 0, lanes) {
        global const Proposal *w = memory_of(p, own, lane).record;
        bool counts = true;
        for (int i = 0; i < w->ruined; i++) counts &= ARRAY(p, const int, claims)[w->routes[i].index] >= lane;
        if (counts) atomic_inc(&counted);
    }
    SYNC;
    end_round(p, own, &tally, counted);
}
#endif
