// What a move makes of its routes, and its exact score.

// A variant is its bit in a shortlist, plus WITHIN if it acts within a route; or it is SWAP_STAR.
#define WITHIN 32
#define SWAP_STAR 64
#define TWO_OPT_STAR 0
#define TWO_OPT (WITHIN + 16)

typedef struct {
    int variant, x, y;
    // For SWAP*, the cuts at which the routes of x and y take their new customers.
    int x_place, y_place;
} Move;

INLINE int first_length(int variant) { return variant == SWAP_STAR ? 1 : variant >> 2 & 3; }
INLINE int second_length(int variant) { return variant == SWAP_STAR ? 1 : variant & 3; }
INLINE bool is_within(int variant) { return (variant & WITHIN) != 0; }
INLINE bool is_reversed(int variant) { return (variant & 16) != 0; }

// As tensor.Variant.Key. The table holds twice the operator, plus one if the variant is mirrored.
INLINE long key_of(const Plan *p, Move m) {
    int entry = p->tables[m.variant];
    int x = outer_id(p, m.x), y = outer_id(p, m.y);
    bool swapped = (entry & 1) || (first_length(m.variant) == second_length(m.variant) && y < x);
    return (long)(entry >> 1) << 56 | (long)(swapped ? y : x) << 28 | (swapped ? x : y);
}

// So many customers from a first one on, or from it back if the count is negative.
typedef struct {
    int first, count;
} Piece;

// A route after a move: its own customers up to one cut, up to three pieces, and all that follow a
// second cut, which may be another route's.
typedef struct {
    int head, tail;
    Piece pieces[3];
} Splice;

INLINE int cut_ahead(const Plan *p, int id, int ahead) { return ahead == 0 ? id : p->cuts[id].sites[ahead].node; }

INLINE Piece segment_after(const Plan *p, int id, int count, bool reversed) {
    Piece piece = {p->cuts[id].sites[reversed ? count : 1].node, reversed ? -count : count};
    return piece;
}

// The customers between two cuts of a route.
INLINE Piece stretch(const Plan *p, int from, int to, bool reversed) {
    int count = p->cuts[to].index - p->cuts[from].index;
    Piece piece = {reversed ? to : p->cuts[from].sites[1].node, reversed ? -count : count};
    return piece;
}

INLINE bool end_alike(const Plan *p, int a, int b) {
    if (!MIXED_ENDS || a == b) return true;
    Segment first = end_of(p->model, a), second = end_of(p->model, b);
    bool same = end_node(p->model, a) == end_node(p->model, b);
#define COMPARE(member) same &= first.member == second.member;
    SEGMENT_FIELDS(COMPARE)
#undef COMPARE
    return same;
}

INLINE int last_cut(const Plan *p, int id) {
    while (p->cuts[id].left > 0) id = cut_ahead(p, id, min(p->cuts[id].left, MAX_SEGMENT + 1));
    return id;
}

// Returns the new route of x or, for the second side, of y.
INLINE Splice splice_of(const Plan *p, Move m, bool second) {
    int x = second ? m.y : m.x, y = second ? m.x : m.y, place = second ? m.y_place : m.x_place;
    int a = second ? second_length(m.variant) : first_length(m.variant), b = second ? first_length(m.variant) : second_length(m.variant);
    bool reversed = is_reversed(m.variant);
    Splice s = {x, cut_ahead(p, x, a), {segment_after(p, y, b, reversed), {0, 0}, {0, 0}}};
    if (is_within(m.variant)) {
        s.pieces[1] = stretch(p, s.tail, y, m.variant == TWO_OPT);
        s.pieces[2] = segment_after(p, x, a, reversed);
        s.tail = cut_ahead(p, y, b);
    } else if (m.variant == TWO_OPT_STAR) {
        s.tail = y;
        if (!end_alike(p, p->routes[p->cuts[x].route].type, p->routes[p->cuts[y].route].type)) {
            s.pieces[0].count = p->cuts[y].left;
            s.tail = last_cut(p, x);
        }
    } else if (m.variant == SWAP_STAR && p->cuts[place].index < p->cuts[x].index) {
        s.head = place;
        s.pieces[1] = stretch(p, place, x, false);
    } else if (m.variant == SWAP_STAR && place != x) {
        s.pieces[1] = s.pieces[0];
        s.pieces[0] = stretch(p, s.tail, place, false);
        s.tail = place;
    }
    return s;
}

// Takes the next customer out of a splice's pieces, or returns NONE. They move up, so that no index
// varies and they stay in registers.
INLINE int take_customer(const Plan *p, Splice *s) {
    UNROLLED for (int i = 0; i < 2; i++) {
        if (s->pieces[0].count == 0) {
            s->pieces[0] = s->pieces[1];
            s->pieces[1] = s->pieces[2];
            s->pieces[2].count = 0;
        }
    }
    Piece piece = s->pieces[0];
    if (piece.count == 0) return NONE;
    s->pieces[0].first = piece.count > 0 ? p->cuts[piece.first].sites[1].node : p->cuts[piece.first].previous;
    s->pieces[0].count += piece.count > 0 ? -1 : 1;
    return piece.first;
}

// Returns a move's change in score. It returns NO_SCORE if the move is not allowed, and as soon as its
// lateness costs more than a margin.
INLINE long evaluate(const Plan *p, Move m, long margin) {
    long change = 0, per_lateness = p->header->per_lateness;
    // The route that takes x's segment comes first, since it is the more likely to be late.
#pragma unroll 1
    for (int side = is_within(m.variant) ? 0 : 1; side >= 0; side--) {
        Splice s = splice_of(p, m, side);
        global const Cut *head = p->cuts + s.head, *tail = p->cuts + s.tail;
        global const Route *route = p->routes + head->route;
        change -= route->score;
        if (head->index == 0 && tail->left == 0 && (s.pieces[0].count | s.pieces[1].count | s.pieces[2].count) == 0) continue;
        Segment whole = p->spans[s.head].head;
        Site at = head->sites[0];
        long rest = warp_of(p->spans[s.tail].tail);
        for (int customer; (customer = take_customer(p, &s)) != NONE;) {
            Site site = p->cuts[customer].sites[0];
            whole = concatenate(whole, leg_of_sites(p, at, site), visit_of(p->model, customer));
            if (WINDOWS && per_lateness * (warp_of(whole) + rest) > margin) return NO_SCORE;
            at = site;
        }
        whole = concatenate(whole, leg_of_sites(p, at, tail->sites[1]), p->spans[s.tail].tail);
        margin -= per_lateness * warp_of(whole);
        Verdict verdict = judge(p->model, route->type, whole);
        if (margin < 0 || !allowed(p->header->weights, verdict)) return NO_SCORE;
        change += score_of(p, verdict);
    }
    return change;
}
