// The bounds, which say "surely not". They are derived in bound.go and distance.go.

INLINE long least_overload(global const Route *first, global const Route *second, long gained) {
    return max(gained - first->room, 0L) + max(-gained - second->room, 0L);
}

// The legs gained less those lost at x, when it gives a customers and takes b from y.
INLINE length_t relink(const Plan *p, global const Cut *x, int a, global const Cut *y, int b, bool reversed) {
    if (b == 0) return -saving(x, a);
    length_t gained = leg_from(p, x->sites[0], y->sites[reversed ? b : 1]) + leg_into(p, x->sites[a + 1], y->sites[reversed ? 1 : b]);
    return gained - x->drop[0] - (a > 0 ? x->drop[a] : 0);
}

INLINE length_t inside(global const Cut *c, int a) { return (a > 1 ? c->drop[1] : 0) + (a > 2 ? c->drop[2] : 0); }

// The change in distance of x's route when it takes y's tail for its own.
INLINE long tail_change(const Plan *p, int x, int y, bool same_end) {
    global const Cut *own = p->cuts + x, *other = p->cuts + y;
    long taken = (long)leg_from(p, own->sites[0], other->sites[1]) + p->spans[y].tail.distance;
    if (!same_end) {
        global const Route *route = p->routes + other->route;
        global const Cut *last = other->left == 0 ? own : p->cuts + p->stops[route->start + route->cuts - 1].id;
        length_t home = leg_from(p, last->sites[0], site_of(p->legs, end_node(p->model, p->routes[own->route].type)));
        taken = other->left == 0 ? home : taken - last->drop[0] + home;
    }
    return taken - own->drop[0] - p->spans[x].tail.distance;
}

// What a move's change in distance and its overload surely cost.
INLINE long least_cost(const Plan *p, Move m) {
    global const Cut *x = p->cuts + m.x, *y = p->cuts + m.y;
    global const Route *own = p->routes + x->route, *other = p->routes + y->route;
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
    return is_within(m.variant) ? cost : cost + p->header->per_overload * least_overload(own, other, gained);
}

// No change in distance is as large as a dozen legs, so an allowance is cut down to fit a length.
INLINE length_t as_length(long allowance) { return clamp(allowance, -(long)FAR, (long)FAR); }

// As pricer.shortening.
INLINE uint shortening(const Plan *p, int x_id, int y_id, uint list, long most) {
#if ESTIMATES
    return estimate_shortening(p, x_id, y_id, most);
#else
    global const Cut *x = p->cuts + x_id, *y = p->cuts + y_id;
    length_t back = leg_into(p, x->sites[1], y->sites[0]) - y->drop[0], crossed = back + leg_from(p, x->sites[0], y->sites[1]) - x->drop[0];
    length_t allowance = as_length(most);
    uint passed = crossed < allowance;
    if (min(back - x->gain, crossed - x->reach - y->reach) >= allowance) return passed;
    for (uint rest = list & 0xfff0; rest != 0; rest &= rest - 1) {
        int bit = first_bit(rest), a = bit >> 2, b = bit & 3;
        length_t known = b == 0 ? back - saving(x, a) : crossed - x->drop[a] - y->drop[b];
        if (GRID && known >= allowance) continue;
        known += leg_from(p, x->sites[a], y->sites[b + 1]) + (leg_into(p, x->sites[a + 1], y->sites[b]) & -(length_t)(b > 0));
        passed |= (uint)(known < allowance) << bit;
    }
    return passed;
#endif
}

// Returns the moves at two cuts of a route that may change its distance by less than an allowance.
INLINE uint shortening_within(const Plan *p, int x_id, int y_id, length_t allowance, bool skimming) {
    global const Cut *x = p->cuts + x_id, *y = p->cuts + y_id;
    int gap = y->index - x->index;
    uint list = p->header->within & x->as_first & y->as_second, passed = 0;
    length_t dropped = x->drop[0] + y->drop[0];
    if (list & REVERSE_BIT) {
        passed = gap >= 2 && leg_from(p, x->sites[0], y->sites[0]) + leg_from(p, x->sites[1], y->sites[1]) - dropped < allowance ? REVERSE_BIT : 0;
    }
    length_t forth = leg_from(p, x->sites[0], y->sites[1]), back = leg_into(p, x->sites[1], y->sites[0]), crossed = forth + back - dropped;
    if (skimming && (gap <= MAX_SEGMENT || min(crossed, min(back - x->gain, forth - y->gain)) >= 0)) return passed;
    length_t taking = forth - x->drop[0], least = min(crossed - x->reach - y->reach, min(back - y->drop[0] - x->gain, taking - y->gain));
    list &= ~REVERSE_BIT;
    if (gap <= MAX_SEGMENT) {
        // As pricer.shorteningWithin. The few exchanges that touch are left to least_cost.
        passed |= list & BOTH_DIRECTIONS * 0xeu << 4 * gap & (p->header->within >> 4 * gap & 1 ? REVERSING : ~0u);
        list &= BOTH_DIRECTIONS * ((1u << 4 * gap) - 1);
    }
    if (least >= allowance) return passed | (list & REVERSING);
    uint measured = REVERSING | (shortening(p, x_id, y_id, list, allowance) & GIVING);
    UNROLLED for (int b = 1; b <= MAX_SEGMENT; b++) measured |= (uint)(taking + leg_into(p, x->sites[1], y->sites[b]) - saving(y, b) < allowance) << b;
    return passed | (list & measured);
}
