// One solution on the device, with all that is known of its moves. The host sees only its Exchange.

#define FAR (WIDE_LEGS ? (length_t)(LONG_MAX / 2) : INT_MAX)
#define MIXED (MIXED_RATES || MIXED_ENDS)
#define NONE (-1)
#define NO_SCORE LONG_MAX
#define IMPROVING (-1L)

// In a shortlist, a variant has bit 4a + b, plus 16 if it is reversed.
#define TAILS_BIT 1u
#define REVERSE_BIT 0x10000u
#define REVERSING 0xfffe0000u
#define GIVING 0xfff0fff1u
#define BOTH_DIRECTIONS 0x10001u

#if GROUP == 1
#define BARRIER
#define ADD(counter, value) ((*(counter) += (value)) - (value))
#else
#define BARRIER barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)
#define ADD(counter, value) atomic_add(counter, value)
#endif

// Each size is also the host's.
#define HAS_SIZE(type, bytes) typedef char PASTE(type, _has_its_size)[sizeof(type) == (bytes) ? 1 : -1]

enum { LOADING, PRICING, COMMITTING, CONVERGED, STOPPED };
enum { ALL_ROWS, AWAKE_ROWS, STAR_ROWS };
enum { EXCHANGING, STARRING, KINDS };

// As header in exchange.go.
typedef struct {
    Weights weights;
    long per_overload, per_lateness, service_rate, most_rate;
    float overload_per_score, lateness_per_score;
    long cutoff, discount;
    FixedPoint load_point, time_point;
    int stamp, step, priced_step, phase;
    int member, cold, eased, tight;
    uint between, within;
    int stars, best_moves, max_moves;
    int tasks_per_step, commits_per_step, rows_alone, rows_per_step;
    int routes, served, round, rounds, moves;
    int scope, turns, probing, dry, stars_due, spared, swept, lifted, fresh, stops;
    int tasks, next_task, found, next_found, moves_before;
    int stars_step;
    long surcharges;
    uint cells, lanes;
} Header;
HAS_SIZE(Header, HEADER_BYTES);

// As cut in cut.go.
typedef struct {
    ulong carried;
    length_t drop[MAX_SEGMENT + 1], bypass[MAX_SEGMENT + 1], reach, gain;
    Site sites[MAX_SEGMENT + 2];
    int route, touched, joined, index, left, previous, free;
    uint as_first, as_second;
    word carry[MAX_SEGMENT + 1], rest;
} Cut;

// The points of a cut's sites and its drops, in steps of distance.
typedef struct {
    float xs[MAX_SEGMENT + 2], ys[MAX_SEGMENT + 2], drop[MAX_SEGMENT + 1];
} Outline;

// As mark in mark.go, with the cut's intervals. A cut in no route has a negative changed.
typedef struct {
    Intervals loads;
#if WINDOWS
    Intervals times;
    int due;
#endif
    int route, changed, start;
    uint list;
    Site site;
    length_t leg;
    long spared, allowance;
#if ESTIMATES
    Outline outline;
#endif
} Mark;

typedef struct {
    Segment head, tail;
} Span;

typedef struct {
    long rate, slack, unused, room, score;
    int changed, type;
    // The route's cuts, of which an idle route has none, and where they begin among the stops.
    int cuts, start;
} Route;

// A cut in its route's order, with what SWAP* reads of the site that follows it: see stop in swapstar.go.
typedef struct {
    length_t leg, bypass;
    int id;
    Site site;
} Stop;

// As row in price.go, with the rounds of the offers that a descent by best moves keeps.
typedef struct {
    int priced[KINDS], kept[KINDS], tempted, settled_within;
} Row;

// A row's best move, with the links that its cuts had. If it has none, y is NONE.
typedef struct {
    long score, key;
    int y, variant, x_next, y_next;
} Offer;

// The state of a row. One with an offer has FOUND plus its place in the order of gains.
enum { ASLEEP, AWAKE, FOUND };

typedef struct {
    Model model;
    Legs legs;
    // The operator of each variant, the numbers of the nodes and the edges: see tables.go.
    global const int *tables;
    int ids, most_routes;

    global Header *header;
    global int *spares, *types, *links;
    global const uint *tabus;

    global Cut *cuts;
    global Mark *marks;
    global Span *spans;
    global Row *rows;
    global Offer *offers;
    global Stop *stops;
    global Route *routes;
    global int *used, *tasks, *found;
    global uchar *states;
} Plan;

#define PLAN_PARAMETERS                                                                                   \
    global const int *model, global const length_t *points, global const length_t *distances,             \
        global const length_t *times, global const int *tables, global int *exchanges, global char *plans, \
        int most_routes, int stamp, int step
#define PLAN_OF(slot) plan_of(model, points, distances, times, tables, exchanges, plans, most_routes, slot)

// The host allows BYTES_PER_ID for each cut.
typedef char ids_have_room[sizeof(Cut) + sizeof(Mark) + sizeof(Span) + sizeof(Row) + KINDS * sizeof(Offer) + sizeof(Stop) + 9 <= BYTES_PER_ID ? 1 : -1];
HAS_SIZE(Route, ROUTE_BYTES);

INLINE int even(int count) { return (count + 1) & ~1; }

INLINE Plan plan_of(global const int *model, global const length_t *points, global const length_t *distances,
                    global const length_t *times, global const int *tables, global int *exchanges, global char *plans,
                    int most_routes, int slot) {
    Plan p;
    p.model = model_of(model);
    p.tables = tables;
    p.most_routes = most_routes;
    p.ids = (p.model.nodes + most_routes + 7) & ~7;
    int lists = p.model.types + most_routes + p.ids + p.model.nodes / 32 + 1;
    p.header = (global Header *)(exchanges + (size_t)slot * (HEADER_BYTES / 4 + even(lists)));
    Legs legs = {points, distances, times, p.model.nodes, 0, (global const long *)exchanges + p.header->surcharges};
    p.legs = legs;
    p.spares = (global int *)(p.header + 1);
    p.types = p.spares + p.model.types;
    p.links = p.types + most_routes;
    p.tabus = (global const uint *)(p.links + p.ids);

    size_t bytes = (size_t)p.ids * BYTES_PER_ID + (size_t)most_routes * ROUTE_BYTES + 4 * even(p.model.types);
    p.marks = (global Mark *)(plans + p.header->member * bytes);
    p.routes = (global Route *)(p.marks + p.ids);
    p.cuts = (global Cut *)(p.routes + most_routes);
    p.spans = (global Span *)(p.cuts + p.ids);
    p.rows = (global Row *)(p.spans + p.ids);
    p.offers = (global Offer *)(p.rows + p.ids);
    p.stops = (global Stop *)(p.offers + KINDS * p.ids);
    p.tasks = (global int *)(p.stops + p.ids);
    p.found = p.tasks + p.ids;
    p.used = p.found + p.ids;
    p.states = (global uchar *)(p.used + p.model.types);
    return p;
}

// A launch that finds another's state does nothing, so the host sees that a command was lost.
INLINE bool is_due(const Plan *p, int stamp, int step) { return p->header->stamp == stamp && p->header->step == step; }

INLINE bool is_tabu(const Plan *p, int customer) { return p->tabus[customer / 32] >> (customer % 32) & 1; }

// The tables start with the operator of each variant.
enum { HAS_EDGES = 65, LENGTHS, POINTS, TOLERANCE, OUTER };

INLINE bool has_edges(const Plan *p) { return p->tables[HAS_EDGES] != 0; }
INLINE int outer_id(const Plan *p, int id) { return id < p->model.nodes ? p->tables[OUTER + id] : id; }

typedef struct {
    int first, end;
} Range;

// The range of the tables that holds the nodes at the far ends of a customer's edges, into it or out of it.
INLINE Range edges_of(const Plan *p, int customer, bool out) {
    global const int *starts = p->tables + OUTER + p->model.nodes + (out ? p->model.nodes + 1 : 0) + customer;
    Range edges = {has_edges(p) ? starts[0] : 0, has_edges(p) ? starts[1] : 0};
    return edges;
}

// The legs of the edges into customers, by the same index.
INLINE global const length_t *edge_lengths(const Plan *p) { return (global const length_t *)p->tables + p->tables[LENGTHS]; }

// A row's own sites come first, so that a symmetric table is read along its rows.
INLINE length_t leg_from(const Plan *p, Site own, Site other) { return measure(p->legs, own, other); }
INLINE length_t leg_into(const Plan *p, Site own, Site other) { return SYMMETRIC ? measure(p->legs, own, other) : measure(p->legs, other, own); }

INLINE Leg leg_of_sites(const Plan *p, Site from, Site to) { return leg_of(p->legs, from.node, to.node, measure(p->legs, from, to)); }

INLINE word delivery(Segment segment) {
#if PICKUPS
    return segment.load[0].in;
#else
    return segment.load[0].peak;
#endif
}

INLINE long warp_of(Segment segment) {
#if WINDOWS
    return segment.time.warp;
#else
    return 0;
#endif
}

#if WINDOWS
INLINE word finish(Time time) { return time.earliest + time.duration - time.warp; }
#endif

INLINE int first_bit(uint list) { return 31 - clz(list & -list); }

INLINE length_t saving(global const Cut *c, int a) { return c->drop[0] + c->drop[a] - c->bypass[a]; }
