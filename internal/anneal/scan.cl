// The search for a customer's cheapest position: see scan.go. A position's ID is an
// open route and an edge of it, or ELSEWHERE plus an edge of the plan.

#define EDGE_BITS 16
#define ELSEWHERE (MOST_OPEN << EDGE_BITS)
#define NOWHERE INT_MAX

typedef struct {
    int customer, opens, closes, service;
    long demand, need;
    global const int *in, *out, *time_in, *time_out;
    Position best;
} Query;

INLINE Position cheaper(Position a, Position b) {
    bool second = (b.cost < a.cost) | ((b.cost == a.cost) & (b.id < a.id));
    Position position = {second ? b.cost : a.cost, second ? b.id : a.id};
    return position;
}

INLINE void offer(Query *q, long cost, int id) {
    Position position = {cost, id};
    q->best = cheaper(q->best, position);
}

INLINE bool has_skills(const Plan *p, const Query *q, int route) {
    return !CLASS_WORDS || !p->job->skills || may_serve(p->model, p->frames[route].kind, ARRAY(p, const int, nodes)[q->customer]);
}

INLINE bool lacks(const Plan *p, const Query *q, int resource, long room) {
    return resource > 0 && p->job->restricted && room < p->demands[q->customer * RESOURCES + resource];
}

// What every position of a route costs besides its detour.
INLINE long entry_cost(const Plan *p, const Query *q, int route, int size, long room) {
    return p->frames[route].overload_weight * min(max(q->demand - room, 0L), q->demand) + (size == 0 ? p->frames[route].fixed : 0);
}

// The most travel time that a customer may add to a route.
INLINE int most_delay(const Query *q, long slack) { return clamp(slack - q->service, (long)INT_MIN, (long)INT_MAX); }

// For one edge or a vector of them: negative where the customer would be late, or make someone late.
#define MARGIN(q, ready, due, in, out) \
    (((q)->closes - (ready) - (in)) | ((due) - max((ready) + (in), (q)->opens) - (q)->service - (out)))

INLINE void offer_edge(const Plan *p, Query *q, int route, Edges e, int at, int id, long entry, long floor, long slack, Span span) {
    int from = EDGE(e, FROM, at), to = EDGE(e, TO, at), detour = q->in[from] + q->out[to] - EDGE(e, DISTANCE, at);
    long cost = p->frames[route].rate * detour;
    bool passes = detour < BARRED / 2;
#if TIMED
    int in = q->time_in[from], out = q->time_out[to], delay = in + out - EDGE(e, TRAVEL, at);
    if (TIME_COST) cost += p->frames[route].time_rate * delay;
    if (LIMITS_TIME) passes &= delay <= most_delay(q, slack);
    if (WINDOWS) passes &= MARGIN(q, EDGE(e, READY, at), EDGE(e, DUE, at), in, out) >= 0;
    if (p->spans)
        passes &= DURATION(q, span, EDGE(e, READY, at), EDGE(e, DUE, at), EDGE(e, TRAVEL, at), EDGE(e, WORKED, at), in, out) <=
                  p->frames[route].most_duration;
#endif
    offer(q, passes ? entry + max(cost, floor) : LONG_MAX, id);
}

// Vectors compare detours, which is enough unless time has a cost and a table of its own.
#if GROUP == 1 && !(TIME_COST && SEPARATE_TIMES)
typedef PASTE(int, VECTOR) Lanes;
typedef PASTE(long, VECTOR) LongLanes;

INLINE Lanes lanes_at(Edges e, int field, int at) { return *(global const Chunk *)&EDGE(e, field, at); }

// Lanes that are not live may hold anything, and read nothing.
INLINE Lanes look_up_lanes(global const int *row, Lanes nodes, Lanes live) {
#if defined(__AVX2__) && VECTOR == 8
    return __builtin_ia32_gatherd_d256((Lanes)0, (const int *)(size_t)row, nodes, live, 4);
#else
    Lanes values;
    nodes &= live;
    UNROLLED for (int lane = 0; lane < VECTOR; lane++) values[lane] = row[nodes[lane]];
    return values;
#endif
}

INLINE void offer_route(const Plan *p, Query *q, OWN const Route *r, Edges e, int id, long entry) {
    Lanes index = (Lanes)(0, 1, 2, 3, 4, 5, 6, 7), least = BARRED / 2, where = 0;
    for (int at = 0, used = r->used; at < used; at += VECTOR, index += VECTOR) {
        Lanes live = index < used, from = lanes_at(e, FROM, at), to = lanes_at(e, TO, at);
#if WINDOWS
        Lanes ready = lanes_at(e, READY, at), due = lanes_at(e, DUE, at);
        live &= (ready <= q->closes) & (due >= q->opens + q->service);
        if (!any(live)) continue;
#endif
        Lanes in = look_up_lanes(q->in, from, live), out = look_up_lanes(q->out, to, live), detour = in + out - lanes_at(e, DISTANCE, at);
#if TIMED
        if (SEPARATE_TIMES) in = look_up_lanes(q->time_in, from, live), out = look_up_lanes(q->time_out, to, live);
        if (LIMITS_TIME) live &= in + out - lanes_at(e, TRAVEL, at) <= most_delay(q, r->slack);
#endif
#if WINDOWS
        live &= MARGIN(q, ready, due, in, out) >= 0;
        if (p->spans)
            live &= DURATION(q, r->span, ready, due, lanes_at(e, TRAVEL, at), lanes_at(e, WORKED, at), in, out) <= p->frames[r->index].most_duration;
#endif
        live &= detour < least;
        least = live ? detour : least;
        where = live ? index : where;
    }
    LongLanes keys = convert_long8(least) << 32 | convert_long8(where);
    long4 four = min(keys.lo, keys.hi);
    long2 two = min(four.lo, four.hi);
    long key = min(two.x, two.y), rate = p->frames[r->index].rate + (TIME_COST ? p->frames[r->index].time_rate : 0);
    offer(q, key >> 32 < BARRED / 2 ? entry + rate * (key >> 32) : LONG_MAX, id | (int)key);
}
#else
INLINE void offer_route(const Plan *p, Query *q, OWN const Route *r, Edges e, int id, long entry) {
    SHARE(at, 0, r->used) offer_edge(p, q, r->index, e, at, id | at, entry, LONG_MIN, r->slack, r->span);
}
#endif

INLINE void scan_elsewhere(const Plan *p, Query *q, OWN const Proposal *w, Memory m);

// Returns the best of this item's share of the positions.
INLINE Position scan(const Plan *p, OWN const Proposal *w, Memory m) {
    global const Stop *stop = p->stops + w->customer;
    long demand = p->demands[w->customer * RESOURCES];
    int row = w->customer * p->pitch;
    Query q = {w->customer, stop->opens, stop->closes, stop->service, demand, demand,
               p->inbound + row, p->distances + row, p->inbound_times + row, p->times + row, {w->limit, NOWHERE}};
    if (p->least_weight > 0) q.need -= max(w->limit, 0L) / p->least_weight;
    for (int i = 0; i < w->opened; i++) {
        OWN const Route *r = w->routes + i;
        bool passes = r->rooms[0] >= q.need && (!MAY_JUDGE || r->refusals < MOST_REFUSALS) && r->size + 1 < p->stride && has_skills(p, &q, r->index);
        EACH_RESOURCE passes &= !lacks(p, &q, resource, r->rooms[resource]);
        if (passes) offer_route(p, &q, r, own_edges(p, m, i), i << EDGE_BITS, entry_cost(p, &q, r->index, r->size, r->rooms[0]));
    }
    if (w->opened < MOST_OPEN && q.best.cost >= 0) scan_elsewhere(p, &q, w, m);
    return q.best;
}
