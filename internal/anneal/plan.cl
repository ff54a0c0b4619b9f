// A job as pack.go lays it out, and the plan that its proposals read.
//
// Two shapes share these sources. On a CPU, one work-item runs a whole job and
// scans VECTOR edges at once. On a GPU, a work-group makes each proposal: its items
// copy and scan side by side, and its leader edits.

#if GROUP == 1
#define OWN private
#define SYNC
#else
#define OWN local
#define SYNC barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)
#endif
// Long functions that seldom run are called, but not on a GPU, where that would take a stack.
#if GROUP == 1 && !defined(__SPIR__)
#define RARE static
#else
#define RARE INLINE
#endif
#define LEADER (ITEM == 0)
#define EACH_RESOURCE UNROLLED for (int resource = 0; resource < RESOURCES; resource++)

#define NONE (-1)
#define CLOSED (-(1L << 62))
#define UNCLAIMED INT_MAX

// A route's edges lie in planes, one for each field, so that lanes read neighbouring words.
enum { FROM, TO, DISTANCE, NEXT, PREV, TRAVEL, READY, DUE, WORKED };
#define PLANES (MAX_DURATION ? 9 : WINDOWS ? 8 : TIMED ? 6 : 5)

typedef struct {
    long penalty, loss, cost;
} Grade;

// All that changes as a job runs, and that the host reads back with the arrays that follow it.
typedef struct {
    int stamp, tabulated, round, made, logged, spares, missing;
    int lap; // in a batch's first job: the last launch in which some job ran its course
    Grade now, best;
} Progress;

// Offsets count ints, from the job's start or from that of its scratch memory.
typedef struct {
    long seed, hot, cold, growth, least_weight, least_rate;
    Weights hard, soft;
    int customers, pitch, routes, stride, plane, width, iterations, longest, strings, log_room, order_count;
    int until_feasible, scatter, windows, spans, skills, restricted, judged, distance_shift, time_shift;
    int progress, last_links, best_links, prices, log;
    int nodes, stops, demands, prizes, ranks, near, anchors, orders, vehicles;
    int edges, shared, rooms, places, loads, spare_list, missing_list, claims, winners;
    int distances, inbound, times, inbound_times, proposals, proposal_ints, unused;
} Job;

typedef struct {
    int opens, closes, service, near, anchors;
    ushort keys[ORDERS];
} Stop;

// The fixed part of a route. Before and after hold its depots and its frozen customers.
typedef struct {
    long fixed, rate, time_rate, overload_weight, most_time, capacities[RESOURCES];
    int kind, frozen, start, end, ready, due;
    int work_before, work_after, start_closes, end_opens, most_duration, unused;
    word before[SEGMENT_WORDS], after[SEGMENT_WORDS];
} Frame;

typedef struct {
    long cost, penalty, hard;
} Score;

typedef struct {
    int work, latest_start, earliest_finish;
} Span;

typedef struct {
    Score score;
    long slack;
    int size;
    Span span;
} SharedRoute;

typedef struct {
    int route, edge; // the edge counts from the start of the plan's planes
    int reach, unused;
} Place;

typedef struct {
    global const Job *job;
    global Progress *progress;
    Model model;
    Legs legs;
    int customers, pitch, routes, stride, plane;
    int windows, spans, judged;
    long least_weight;

    global const Stop *stops;
    global const long *demands;
    global const Frame *frames;
    global const int *distances, *inbound, *times, *inbound_times;
    global int *edges;
    global SharedRoute *shared;
    global long *rooms;
    global Place *places;
} Plan;

// The job's array of a name.
#define ARRAY(p, type, name) ((global type *)((global int *)(p)->job + (p)->job->name))

// Every kernel has these parameters. Jobs lie spacing ints apart, and so does their scratch memory.
#define PARAMETERS                                                                                      \
    global int *jobs, int spacing, global int *scratch, int scratch_spacing, int stamp,                 \
        global const int *model, global const length_t *points, global const length_t *distances,      \
        global const length_t *times

#define JOB(index) ((global const Job *)(jobs + (size_t)(index) * spacing))
#define SCRATCH(index) (scratch + (size_t)(index) * scratch_spacing)
#define PLAN(index) plan_of(JOB(index), SCRATCH(index), model_of(model), points, distances, times)

// Progress comes right after the job, so that a stale job is known before any of its offsets is used.
INLINE global Progress *progress_of(global const Job *job) { return (global Progress *)(job + 1); }

// Whether a job and its tables are this batch's, which a lost command would leave in doubt.
INLINE bool is_current(global const Job *job, int stamp) {
    return progress_of(job)->stamp == stamp && progress_of(job)->tabulated == stamp;
}

INLINE Plan plan_of(global const Job *job, global const int *scratch, Model model, global const length_t *points,
                    global const length_t *distances, global const length_t *times) {
    Plan p = {job, progress_of(job), model, {points, distances, times, model.nodes}};
    p.customers = job->customers;
    p.pitch = job->pitch;
    p.routes = job->routes;
    p.stride = job->stride;
    p.plane = job->plane;
    p.windows = WINDOWS && job->windows;
    p.spans = MAX_DURATION && job->spans;
    p.judged = MAY_JUDGE && job->judged;
    p.least_weight = job->least_weight;
    p.stops = ARRAY(&p, const Stop, stops);
    p.demands = ARRAY(&p, const long, demands);
    p.frames = ARRAY(&p, const Frame, vehicles);
    p.distances = scratch + job->distances;
    p.inbound = SYMMETRIC ? p.distances : scratch + job->inbound;
    p.times = SEPARATE_TIMES ? scratch + job->times : p.distances;
    p.inbound_times = !SEPARATE_TIMES ? p.inbound : SYMMETRIC ? p.times : scratch + job->inbound_times;
    p.edges = ARRAY(&p, int, edges);
    p.shared = ARRAY(&p, SharedRoute, shared);
    p.rooms = ARRAY(&p, long, rooms);
    p.places = ARRAY(&p, Place, places);
    return p;
}

// The edges of one route, the plan's or a proposal's.
typedef struct {
    global int *at;
    int plane, unused;
} Edges;

#define EDGE(edges, field, index) (edges).at[(field) * (edges).plane + (index)]

INLINE int first_edge(const Plan *p, int route) { return route * PLANES * p->plane; }

INLINE Edges shared_edges(const Plan *p, int route) {
    Edges edges = {p->edges + first_edge(p, route), p->plane};
    return edges;
}

INLINE long total(Score score) { return score.cost + score.penalty; }

INLINE bool beats(Grade a, Grade b) {
    return a.penalty != b.penalty ? a.penalty < b.penalty : a.loss != b.loss ? a.loss < b.loss : a.cost < b.cost;
}
