// The bounds, which say "surely not". They are derived in bound.go.

INLINE long least_overload(global const Route *first, global const Route *second, long gained) {
    return max(gained - first->room, 0L) + max(-gained - second->room, 0L);
}

// The legs gained less those lost at x, when it gives a customers and takes b from y.
INLINE length_t relink(Plan p, global const Cut *x, int a, global const Cut *y, int b, bool reversed) {
    if (b == 0) return -saving(x, a);
    length_t gained = leg_from(p, x->sites[0], y->sites[reversed ? b : 1]) + leg_into(p, x->sites[a + 1], y->sites[reversed ? 1 : b]);
    return gained - x->drop[0] - (a > 0 ? x->drop[a] : 0);
}

INLINE length_t inside(global const Cut *c, int a) { return (a > 1 ? c->drop[1] : 0) + (a > 2 ? c->drop[2] : 0); }

// The change in distance of x's route when it takes y's tail for its own.
INLINE long tail_change(Plan p, int x, int y, bool same_end) {
    global const Cut *own = p.cuts + x, *other = p.cuts + y;
    long taken = (long)leg_from(p, own->sites[0], other->sites[1]) + p.spans[y].tail.distance;
    if (!same_end) {
        global const Route *route = p.routes + other->route;
        global const Cut *last = other->left == 0 ? own : p.cuts + p.stops[route->start + route->cuts - 1].id;
        length_t home = leg_from(p, last->sites[0], site_of(p.legs, end_node(p.model, p.routes[own->route].type)));
        taken = other->left == 0 ? home : taken - last->drop[0] + home;
    }
    return taken - own->drop[0] - p.spans[x].tail.distance;
}

// What a move's change in distance and its overload surely cost.
INLINE long least_cost(Plan p, Move m) {
    global const Cut *x = p.cuts + m.x, *y = p.cuts + m.y;
    global const Route *own = p.routes + x->route, *other = p.routes + y->route;
    int a = first_length(m.variant), b = second_length(m.variant);
    bool reversed = is_reversed(m.variant);
    long first, second = 0, gained = y->carry[b] - x->carry[a];
    if (m.variant == TWO_OPT) {
        first = leg_from(p, x->sites[0], y->sites[0]) + leg_from(p, x->sites[1], y->sites[1]) - x->drop[0] - y->drop[0];
    } else if (m.variant == TWO_OPT_STAR) {
        bool same_end = end_alike(p, own->type, other->type);
        first = tail_change(p, m.x, m.y, same_end);
        second = tail_change(p, m.y, m.x, same_end);
        gained = y->rest - x->rest;
    } else if (is_within(m.variant) && y->index - x->index == a) {
        // Segments that touch have three new legs.
        first = leg_from(p, x->sites[0], y->sites[reversed ? b : 1]) + leg_into(p, x->sites[reversed ? a : 1], y->sites[reversed ? 1 : b]) +
                leg_from(p, x->sites[reversed ? 1 : a], y->sites[b + 1]) - x->drop[0] - y->drop[0] - y->drop[b];
    } else {
        length_t moved = MIXED_RATES ? inside(y, b) - inside(x, a) : 0;
        first = relink(p, x, a, y, b, reversed) + moved;
        second = relink(p, y, b, x, a, reversed) - moved;
    }
    long cost = own->rate * first + other->rate * second;
    return is_within(m.variant) ? cost : cost + p.header->per_overload * least_overload(own, other, gained);
}

INLINE length_t least_change(global const Cut *x, global const Cut *y, length_t forth, length_t back) {
    return back - y->drop[0] + min(-x->gain, forth - x->drop[0] - x->reach - y->reach);
}

// What is left of a cell's variants.
typedef struct {
    // Those that may be wanted, and those that may shorten their routes.
    uint wanted, shortening;
} Sifted;

// Takes the unreversed variants in which x gives, if their segments do not touch and their routes are alike.
INLINE Sifted sift_giving(Plan p, global const Cut *x, global const Cut *y, length_t forth, length_t back, long room) {
    global const Route *own = p.routes + x->route, *other = p.routes + y->route;
    length_t crossed = forth + back - x->drop[0] - y->drop[0];
    long rate = own->rate, per_overload = own == other ? 0 : p.header->per_overload;
    word most = own->room, least = -other->room;
#define AFFORDS(change, gained) (rate * (change) + per_overload * (positive((gained) - most) + positive(least - (gained))) <= room)
    Sifted sifted = {AFFORDS(crossed, y->rest - x->rest), crossed < 0};
    UNROLLED for (int a = 1; a <= MAX_SEGMENT; a++) {
        length_t changes[MAX_SEGMENT + 1];
        uint shortening = 0;
        UNROLLED for (int b = 0; b <= MAX_SEGMENT; b++) {
            length_t out = leg_from(p, x->sites[a], y->sites[b + 1]);
            changes[b] = b == 0 ? back - y->drop[0] + out - saving(x, a)
                                : crossed + out + leg_into(p, x->sites[a + 1], y->sites[b]) - x->drop[a] - y->drop[b];
            shortening |= (uint)(changes[b] < 0) << b;
        }
        if (shortening == 0 && room < 0) continue;
        sifted.shortening |= shortening << 4 * a;
        UNROLLED for (int b = 0; b <= MAX_SEGMENT; b++) sifted.wanted |= (uint)AFFORDS(changes[b], y->carry[b] - x->carry[a]) << (4 * a + b);
    }
#undef AFFORDS
    return sifted;
}

// A bound on the warp of two routes once the customer after x follows y.
INLINE long late_at(Plan p, int x, int y, length_t back) {
#if WINDOWS
    Time head = p.spans[y].head.time;
    word travel = travel_time(p.legs, p.cuts[y].sites[0].node, p.cuts[x].sites[1].node, back);
    return (long)p.spans[x].head.time.warp + head.warp + positive(head.earliest + head.duration - head.warp + travel - p.cuts[x].due);
#else
    return 0;
#endif
}
