// Adjacent string removal: see ruin.go.

// What all lanes of a round share.
typedef struct {
    long temperature;
    int number, lanes;
} Round;

INLINE Round round_of(const Plan *p) {
    global const Job *job = p->job;
    int number = p->progress->round, made = p->progress->made;
    long share = ((long)made << 8) / job->iterations;
    Round round = {job->hot - ((job->hot - job->cold) * share >> 8), number, min(job->width, job->iterations - made)};
    return round;
}

// Only where lanes run in turn can one know what earlier ones have claimed.
INLINE bool is_claimed(const Plan *p, int route) { return RESIDENT && ARRAY(p, const int, claims)[route] != UNCLAIMED; }

// Draws a lane's choices, and picks its routes. It gives up at a route that the round has claimed.
INLINE bool choose(const Plan *p, OWN Proposal *w, Round round, int lane) {
    global const Job *job = p->job;
    OWN ulong *random = &w->random;
    *random = new_random(job->seed, round.number, lane);
    int missing = p->progress->missing, seed = below(random, p->customers);
    if (job->growth > 0 && missing > 0 && chance(random, NEAR_MISSING)) seed = ARRAY(p, const int, missing_list)[below(random, missing)];
    if (is_claimed(p, p->places[seed].route)) return false;

    w->opened = w->copied = w->queued = w->served_count = w->dropped_count = 0;
    w->prices = 0;
    w->threshold = round.temperature * exponential(random) >> 8;
    w->order = ARRAY(p, const int, orders)[below(random, job->order_count)];
    w->ends = chance(random, ENDS);
    w->boost = OPTIONAL && chance(random, BOOST) ? 8 + (exponential(random) >> 4) : 8;
    int strings = min(1 + (below(random, job->strings) >> 8), MOST_STRINGS), takes = 1 + below(random, TAKES);
    w->longest = job->longest;
    if (OPTIONAL && chance(random, DISTRICT)) strings = 1, takes = 1 + below(random, MOST_QUEUED), w->longest = MOST_QUEUED;
    bool scattered = job->scatter && chance(random, SCATTER);
    if (scattered) strings = 2 + below(random, 2), w->longest = 1 + below(random, 2), w->ends = true;
    global const int *near = ARRAY(p, const int, near);
    for (int first = p->stops[seed].near, i = first, end = p->stops[seed + 1].near; i < end && w->opened < strings; i++) {
        int customer = scattered && i > first ? below(random, p->customers) : near[i];
        Place place = p->places[customer];
        if (place.route == p->routes) {
            if (takes == 0 || (i > first && (scattered || !chance(random, TAKE)))) continue;
            takes--;
            enqueue(p, w, customer);
            w->prices -= ARRAY(p, const long, prices)[customer];
        } else if (is_claimed(p, place.route)) {
            return false;
        } else if (find_open(w, place.route) == NONE) {
            open_route(w, place.route)->gap = place.edge - first_edge(p, place.route);
        }
    }
    w->ruined = w->opened;
    choose_reconnection(p, w);
    w->step = COPY_RUINED;
    return true;
}

// Removes a string around the customer at the route's gap, which counts from one.
INLINE void remove_string(const Plan *p, OWN Proposal *w, OWN Route *r, Edges e) {
    OWN ulong *random = &w->random;
    int position = r->gap, length = min(1 + below(random, min(r->size, w->longest)), MOST_QUEUED - w->queued), spared = 0;
    r->gap = 0;
    if (length == 0) return;
    if (length > 1 && length < r->size && chance(random, SPLIT)) spared = min(1 + (exponential(random) * SPARED >> 8), r->size - length);
    int span = length + spared, first = max(position - span, 0);
    r->gap = first + below(random, min(position - 1, r->size - span) - first + 1);
    if (spared > 0) {
        int later = 1 + below(random, length - 1);
        remove_after(p, w, r, e, r->gap + span - later, later);
        length -= later;
    }
    remove_after(p, w, r, e, r->gap, length);
}

INLINE void ruin(const Plan *p, OWN Proposal *w, Memory m) {
    for (int i = 0; i < w->ruined; i++) remove_string(p, w, w->routes + i, own_edges(p, m, i));
    reconnect(p, w, m);
}
