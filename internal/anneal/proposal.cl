// One ruin and recreate: see proposal.go.

// What a proposal's group does next. Each step but the last is followed by the leader's edits.
enum { COPY_RUINED, COPY_ENTERED, SCAN, REJECTED, RECREATED, ACCEPTED };

typedef struct {
    long cost, id; // with no padding, which Mesa would copy through memory
} Position;

typedef struct {
    Route routes[MOST_OPEN];
    ulong random, queue[MOST_QUEUED];
    long prices, threshold, budget;
    int step, opened, copied, ruined, reconnection, first, second, queued, order, longest, ends, boost;
    int served_count, dropped_count, served[MOST_QUEUED], dropped[MOST_QUEUED];

    // The customer in hand: the most that it may cost, the position just found, and the best so far.
    long limit;
    Position found, best;
    Score judged;
    int customer, tries, tried[MOST_TRIES];
    // These tell a proposal of this round from one that a lost launch has left.
    int stamp, round;
} Proposal;

typedef char proposal_fits_its_memory[sizeof(Proposal) <= 4 * PROPOSAL_INTS ? 1 : -1];

// A proposal's memory: its record once it is made, its copy of the rooms, two lists of visits, and its edges.
typedef struct {
    global Proposal *record;
    global long *rooms;
    global int *lists, *edges;
} Memory;

INLINE Memory memory_of(const Plan *p, global int *scratch, int lane) {
    global int *at = scratch + p->job->proposals + (size_t)lane * p->job->proposal_ints;
    global int *lists = at + PROPOSAL_INTS, *edges = lists + 4 * p->plane;
    Memory m = {(global Proposal *)at, (global long *)(edges + MOST_OPEN * PLANES * p->plane), lists, edges};
    return m;
}

INLINE void store_proposal(global Proposal *record, OWN const Proposal *w) {
#if GROUP == 1
    *record = *w;
#else
    SHARE(i, 0, (int)sizeof *w / 4) ((global int *)record)[i] = ((local const int *)w)[i];
#endif
}

INLINE Edges own_edges(const Plan *p, Memory m, int open) {
    Edges edges = {m.edges + first_edge(p, open), p->plane};
    return edges;
}

INLINE OWN Route *open_route(OWN Proposal *w, int index) {
    OWN Route *r = w->routes + w->opened++;
    r->index = index;
    r->gap = 0;
    return r;
}

INLINE int find_open(OWN const Proposal *w, int index) {
    for (int i = 0; i < w->opened; i++)
        if (w->routes[i].index == index) return i;
    return NONE;
}

#if GROUP == 1
typedef PASTE(int, VECTOR) __attribute__((aligned(4))) Chunk;
#define CHUNK VECTOR
#else
typedef int Chunk;
#define CHUNK 1
#endif

// The group copies the edges of the routes that have been opened since it last did.
INLINE void copy_edges(const Plan *p, OWN const Proposal *w, Memory m) {
    for (int i = w->copied; i < w->opened; i++) {
        int index = w->routes[i].index, chunks = p->shared[index].size / CHUNK + 1;
        Edges from = shared_edges(p, index), to = own_edges(p, m, i);
        SHARE(chunk, 0, chunks) {
            UNROLLED for (int field = 0; field < PLANES; field++)
                *(global Chunk *)&EDGE(to, field, chunk * CHUNK) = *(global const Chunk *)&EDGE(from, field, chunk * CHUNK);
        }
    }
}

// The leader copies the rest.
INLINE void copy_routes(const Plan *p, OWN Proposal *w, Memory m) {
    for (; w->copied < w->opened; w->copied++) {
        OWN Route *r = w->routes + w->copied;
        global const SharedRoute *shared = p->shared + r->index;
        r->score = shared->score;
        r->slack = shared->slack;
        r->size = shared->size;
        if (MAX_DURATION) r->span = shared->span;
        r->used = r->size + 1;
        r->free = NONE;
        r->changed = r->refusals = 0;
        EACH_RESOURCE r->rooms[resource] = p->rooms[resource * (p->routes + 1) + r->index];
        m.rooms[r->index] = CLOSED;
    }
}

INLINE void enqueue(const Plan *p, OWN Proposal *w, int customer) {
    w->queue[w->queued++] = (ulong)p->stops[customer].keys[w->order] << 32 | (draw(&w->random) & 0xffff0000) | (uint)customer;
}

INLINE int dequeue(OWN Proposal *w) {
    int count = --w->queued;
    ulong least = w->queue[count];
    for (int i = 0; i < count; i++) {
        ulong entry = w->queue[i];
        w->queue[i] = max(entry, least);
        least = min(entry, least);
    }
    return least & 0xffff;
}

// Takes out the so many customers that follow an edge, and queues them.
INLINE void remove_after(const Plan *p, OWN Proposal *w, OWN Route *r, Edges e, int at, int count) {
    int last = at, next = EDGE(e, NEXT, at);
    uncharge(p, r, e, at);
    for (; count > 0; count--) {
        last = next;
        next = EDGE(e, NEXT, last);
        enqueue(p, w, EDGE(e, FROM, last));
        carry(p, r, EDGE(e, FROM, last), -1);
        uncharge(p, r, e, last);
        EDGE(e, DISTANCE, last) = -BARRED;
        EDGE(e, NEXT, last) = r->free;
        r->free = last;
    }
    EDGE(e, NEXT, at) = next;
    if (next != NONE) EDGE(e, PREV, next) = at;
    if (WINDOWS) EDGE(e, DUE, at) = EDGE(e, DUE, last);
    join(p, r, e, at, EDGE(e, FROM, at), EDGE(e, TO, last));
    pass_times(p, r, e, at, at);
}

INLINE long change(const Plan *p, OWN const Proposal *w) {
    long sum = w->prices;
    for (int i = 0; i < w->opened; i++) sum += total(w->routes[i].score) - total(p->shared[w->routes[i].index].score);
    return sum;
}

// Replaces estimates by verdicts, and reports whether no hard excess has grown.
INLINE bool judge_changed(const Plan *p, OWN Proposal *w, Memory m) {
    bool allowed = true;
    for (int i = 0; i < w->opened; i++) {
        OWN Route *r = w->routes + i;
        if (!r->changed) continue;
        r->score = judge_edges(p, r, own_edges(p, m, i), NONE, NONE);
        allowed &= r->score.hard <= p->shared[r->index].score.hard;
    }
    return allowed;
}

INLINE bool accepted(const Plan *p, OWN Proposal *w, Memory m) {
    return w->step == RECREATED && change(p, w) != 0 && judge_changed(p, w, m) && change(p, w) <= w->threshold;
}
