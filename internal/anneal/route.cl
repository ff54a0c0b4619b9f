// A proposal's own copy of a route: see route.go.

#define BARRED (1 << 30)
#define UNKNOWN (1 << 30)

typedef struct {
    Score score;
    long slack, rooms[RESOURCES];
    int index, size, used, free, gap, changed, refusals, logged, unused;
    Span span;
} Route;

INLINE long overload_penalty(const Plan *p, OWN const Route *r, long room) { return p->frames[r->index].overload_weight * max(-room, 0L); }

// Charges a route for a change in its distance and its travel time.
INLINE void charge(const Plan *p, OWN Route *r, int distance, int travel) {
    r->score.cost += p->frames[r->index].rate * distance;
    if (TIME_COST) r->score.cost += p->frames[r->index].time_rate * travel;
    if (TIMED) r->slack -= travel;
}

INLINE int travel_of(Edges e, int at) { return TIMED ? EDGE(e, TRAVEL, at) : 0; }

INLINE void uncharge(const Plan *p, OWN Route *r, Edges e, int at) { charge(p, r, -EDGE(e, DISTANCE, at), -travel_of(e, at)); }

// Makes an edge that is not charged for lead from one node to another.
INLINE void join(const Plan *p, OWN Route *r, Edges e, int at, int from, int to) {
    bool driven = r->size > 0 || p->frames[r->index].frozen;
    int distance = driven ? p->distances[from * p->pitch + to] : 0, travel = TIMED && driven ? p->times[from * p->pitch + to] : 0;
    EDGE(e, TO, at) = to;
    EDGE(e, DISTANCE, at) = distance;
    if (TIMED) EDGE(e, TRAVEL, at) = travel;
    charge(p, r, distance, travel);
}

// Accounts for a customer who enters the route, with sign 1, or leaves it, with -1.
INLINE void carry(const Plan *p, OWN Route *r, int customer, int sign) {
    long before = r->rooms[0];
    EACH_RESOURCE r->rooms[resource] -= sign * p->demands[customer * RESOURCES + resource];
    r->score.penalty += overload_penalty(p, r, r->rooms[0]) - overload_penalty(p, r, before);
    if (TIMED) r->slack -= sign * p->stops[customer].service;
    r->size += sign;
    if (2 * r->size == 1 + sign) r->score.cost += sign * p->frames[r->index].fixed;
    r->changed = true;
}

// Passes departures on from one edge and deadlines back from another, for as long as they change.
INLINE void pass_times(const Plan *p, OWN Route *r, Edges e, int first, int last) {
    if (!p->windows) return;
    for (int at = first, ready = EDGE(e, READY, at), next; (next = EDGE(e, NEXT, at)) != NONE; at = next) {
        global const Stop *stop = p->stops + EDGE(e, TO, at);
        ready = max(ready + EDGE(e, TRAVEL, at), stop->opens) + stop->service;
        if (ready == EDGE(e, READY, next)) break;
        EDGE(e, READY, next) = ready;
    }
    for (int at = last, due = EDGE(e, DUE, at), prev; (prev = EDGE(e, PREV, at)) != NONE; at = prev) {
        global const Stop *stop = p->stops + EDGE(e, FROM, at);
        due = min(due - EDGE(e, TRAVEL, at) - stop->service, stop->closes);
        if (due == EDGE(e, DUE, prev)) break;
        EDGE(e, DUE, prev) = due;
    }
    if (p->spans) r->span = measure_span(p, p->frames + r->index, e);
}

INLINE void set_links(Edges e, int at, int from, int prev, int next, int due) {
    EDGE(e, FROM, at) = from;
    EDGE(e, PREV, at) = prev;
    EDGE(e, NEXT, at) = next;
    if (!WINDOWS) return;
    EDGE(e, READY, at) = -UNKNOWN;
    EDGE(e, DUE, at) = due;
}

INLINE void insert(const Plan *p, OWN Route *r, Edges e, int at, int customer) {
    int added = r->free, next = EDGE(e, NEXT, at), to = EDGE(e, TO, at);
    if (added == NONE) added = r->used++;
    else r->free = EDGE(e, NEXT, added);
    set_links(e, added, customer, at, next, WINDOWS ? EDGE(e, DUE, at) : 0);
    if (next != NONE) EDGE(e, PREV, next) = added;
    EDGE(e, NEXT, at) = added;
    if (WINDOWS) EDGE(e, DUE, at) = UNKNOWN;
    carry(p, r, customer, 1);
    uncharge(p, r, e, at);
    join(p, r, e, added, customer, to);
    join(p, r, e, at, EDGE(e, FROM, at), customer);
    pass_times(p, r, e, at, added);
}

// Gives a route other visits.
RARE void rewrite(const Plan *p, OWN Route *r, Edges e, global const int *visits, int count) {
    global const Frame *frame = p->frames + r->index;
    for (int at = 0; at != NONE; at = EDGE(e, NEXT, at)) uncharge(p, r, e, at);
    if (r->size > 0) r->score.cost -= frame->fixed;
    r->score.penalty += overload_penalty(p, r, frame->capacities[0]) - overload_penalty(p, r, r->rooms[0]);
    EACH_RESOURCE r->rooms[resource] = frame->capacities[resource];
    r->size = 0;
    r->used = count + 1;
    r->free = NONE;
    r->slack = frame->most_time;
    r->changed = true;
    int from = frame->start;
    for (int at = 0; at < count; from = visits[at++]) {
        set_links(e, at, from, at - 1, at + 1, UNKNOWN);
        carry(p, r, visits[at], 1);
        join(p, r, e, at, from, visits[at]);
    }
    set_links(e, count, from, count - 1, NONE, frame->due);
    join(p, r, e, count, from, frame->end);
    if (WINDOWS) EDGE(e, READY, 0) = frame->ready;
    pass_times(p, r, e, 0, count);
}

INLINE Segment stored_segment(global const word *words) {
    Fields fields = {words, 1, true};
    return segment_at(fields, 0);
}

// Drives a route past the judge, with a customer in one of its edges unless that is NONE.
RARE Score judge_edges(const Plan *p, OWN const Route *r, Edges e, int entered, int customer) {
    global const Frame *frame = p->frames + r->index;
    global const int *nodes = ARRAY(p, const int, nodes);
    Score score = {0, 0, 0};
    if (r->size == 0 && entered == NONE && !frame->frozen) return score;
    Segment route = stored_segment(frame->before);
    int last = nodes[frame->start];
    for (int at = 0; at == entered || EDGE(e, NEXT, at) != NONE;) {
        int node = nodes[at == entered ? customer : EDGE(e, TO, at)];
        if (at == entered) entered = NONE;
        else at = EDGE(e, NEXT, at);
        route = concatenate(route, leg_between(p->legs, last, node), visit_of(p->model, node));
        last = node;
    }
    route = concatenate(route, leg_between(p->legs, last, nodes[frame->end]), stored_segment(frame->after));
    Verdict verdict = judge(p->model, frame->kind, route);
    score.cost = verdict.cost;
    score.hard = penalty(p->job->hard, verdict);
    score.penalty = score.hard + penalty(p->job->soft, verdict) + (frame->overload_weight - p->least_weight) * verdict.excess[OVERLOAD];
    return score;
}
