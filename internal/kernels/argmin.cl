// The argmin. A work-item keeps its best move in registers, a work-group
// reduces those in local memory, and only the group's best reaches global memory.

INLINE Candidate candidate(long score, long key) {
    Candidate c = {score, key};
    return c;
}

#define NONE candidate(NO_SCORE, 0)

INLINE Candidate better(Candidate a, Candidate b) {
    bool second = (b.score < a.score) | ((b.score == a.score) & (b.key < a.key));
    return candidate(second ? b.score : a.score, second ? b.key : a.key);
}

INLINE long key_of(int op, int from, int to) { return (long)op << 56 | (long)from << 28 | to; }

// Groups share their best score so that others can skip work. OpenCL 1.2 has
// atomics on ints alone, so it travels as a float, rounded up, in sortable bits.
INLINE int flip_negative(int bits) { return bits < 0 ? bits ^ INT_MAX : bits; }

INLINE int encode_bound(long score) {
    float near = (float)score;
    return flip_negative(as_int(near + fabs(near) * 0x1p-20f + 1.0f));
}

INLINE long decode_bound(int bits) { return (long)as_float(flip_negative(bits)); }

// One work-item's state.
typedef struct {
    global const int *step;
    global const Plan *plan;
    global Job *job;
    global const word *records; // of the job's solution
    Legs legs;
    Weights weights;

    long threshold; // the highest score still worth finding
    Candidate best;
    int zero; // which the compiler cannot see
    global long *tensor; // if set, it takes every score, and nothing is skipped

    // The legs around the cell in hand, if a tile holds them.
    bool tiled;
    local const length_t *forth, *back;
} Search;

INLINE Search search_of(Task task, global int *step, global const word *records, Legs legs, global long *tensor) {
    Search s;
    s.step = step;
    s.plan = (global const Plan *)step;
    s.job = (global Job *)(step + task.job);
    s.records = records + (size_t)s.job->member * s.plan->records_per_member * FIELDS;
    s.legs = legs;
    s.legs.sink = s.plan->nodes;
    s.weights = s.job->weights;
    s.threshold = s.job->limit;
    s.best = NONE;
    s.zero = s.plan->pitch >> 31;
    s.tensor = tensor;
    s.tiled = false;
    s.forth = s.back = 0;
    return s;
}

#define LEGS ((Legs){points, distances, times, 0, 0, surcharges})

// A tile may have more columns than its group has items.
#define MOST_LANES (TILES && GROUP > 1 && TILE_COLUMNS > GROUP ? TILE_COLUMNS : GROUP)

// Starts a kernel that searches: it declares task and s.
#define BEGIN_SEARCH                                              \
    local Candidate bests[MOST_LANES];                            \
    local int bound;                                              \
    if (!take_turn(step, ticket, found, tensor)) return;          \
    Task task = task_of(step, tasks);                             \
    Search search = search_of(task, step, records, LEGS, tensor); \
    Search *s = &search;                                          \
    if (ITEM == 0) bound = atomic_or(&s->job->bound, 0);          \
    barrier(CLK_LOCAL_MEM_FENCE);                                 \
    s->threshold = max(s->job->floor, min(s->threshold, decode_bound(bound)));

#define END_SEARCH                        \
    s->best = group_best(bests, s->best); \
    if (ITEM == 0) publish(s, s->best, found + task.output);

// The result is in item 0.
INLINE Candidate group_best(local Candidate *bests, Candidate best) {
#if GROUP > 1
    bests[ITEM] = best;
    for (int rivals = ITEMS / 2; rivals > 0; rivals /= 2) {
        barrier(CLK_LOCAL_MEM_FENCE);
        if (ITEM < rivals) bests[ITEM] = best = better(best, bests[ITEM + rivals]);
    }
#endif
    return best;
}

// One item writes each output.
INLINE void publish(Search *s, Candidate best, global Candidate *output) {
    *output = best;
    if (best.score != NO_SCORE) atomic_min(&s->job->bound, encode_bound(best.score));
}

// Takes one score. Row and column place it in the tensor.
INLINE void keep(Search *s, long score, long key, int row, int column) {
    if (score > s->threshold) return;
    if (s->tensor) {
        s->tensor[(size_t)row * s->job->ids + column] = score;
        return;
    }
    s->best = better(s->best, candidate(score, key));
    s->threshold = score;
}

// Takes a variant's scores at cut x and at each lane's cut y.
INLINE void offer(Search *s, longs scores, Variant v, Cut x, Cut y) {
    if (!ANY(IS(scores <= s->threshold))) return;
    long lanes[LANES];
    STORE(private, long, lanes, scores);
    int op = operator_of(v), row = x.at[F_ID * x.pitch];
    for (int lane = 0; lane < LANES; lane++) {
        int column = y.at[F_ID * y.pitch + lane];
        bool exchanged = mirrored(v) || (v.a == v.b && column < row);
        long key = exchanged ? key_of(op, column, row) : key_of(op, row, column);
        keep(s, lanes[lane], key, mirrored(v) ? row + s->job->ids : row, column);
    }
}
