// Moves within a route: Relocate, Swap and 2-opt at a cut x and a cut y, gap
// customers later.

// The customers from MAX_SEGMENT past x up to some later cut. It grows only
// when a move passes its bound, and stands in for the paper's K x K matrices.
typedef struct {
    Path path;
    Cut end;
    int gap;
} Core;

INLINE void grow(const Search *s, Core *core, int gap) {
    while (core->gap < gap) {
        int more = min(gap - core->gap, MAX_SEGMENT);
        Path next = ahead_path(core->end, more);
        if (core->gap == MAX_SEGMENT) core->path = next;
        else core->path = append(s, core->path, next);
        core->end = after(s->records, core->end, more);
        core->gap += more;
    }
}

// As tensor.State.turnsRoundTrip.
INLINE bool turns_round_trip(Variant v, Cut x, Cut y, int gap) {
    if (!SYMMETRIC || WINDOWS || PICKUPS) return false;
    bool mirrors = v.form == REVERSE || ((v.reversed || max(v.a, v.b) == 1) && gap - v.a <= 1);
    return mirrors && field(x, F_INDEX) == 0 && field(y, F_LEFT) == v.b && node(x, 0) == node(y, v.b + 1);
}

INLINE bool admitted_within(Variant v, Cut x, Cut y, int gap) {
    if (turns_round_trip(v, x, y, gap)) return false;
    if (v.form == REVERSE) return gap >= 2 && field(x, F_FREE) > 0 && !field(y, F_AFTER_TABU);
    return movable(v, x, y) && (gap > v.a || (gap == v.a && v.b > 0));
}

INLINE length_t change_within(const Search *s, Variant v, Cut x, Cut y, int gap) {
    length_t dropped = length_field(x, F_LEG) + length_field(y, F_LEG);
    if (v.form == REVERSE) return span(s, x, 0, y, 0) + span(s, x, 1, y, 1) - dropped;
    Trade first = trade(s, v, x, v.a, y, v.b), second = trade(s, v, y, v.b, x, v.a);
    if (gap > v.a) return distance_change(first) + distance_change(second);
    // The segments touch, and will again.
    return first.entry + span(s, y, first.last, x, second.first) + second.exit - dropped - length_field(y, F_LEG + v.b);
}

INLINE Segment concatenate_within(const Search *s, Variant v, Cut x, Cut y, int gap, Core *core) {
    Path route = head_path(x);
    if (v.b > 0) route = append(s, route, turned(ahead_path(y, v.b), v.reversed));
    if (gap > v.a) {
        // What lies between the segments is a few customers up to the core, then the core.
        grow(s, core, gap);
        int lead = min(gap, MAX_SEGMENT) - v.a;
        Path between = core->path;
        if (lead > 0) between = ahead_path(after(s->records, x, v.a), lead);
        if (lead > 0 && gap > MAX_SEGMENT) between = append(s, between, core->path);
        route = append(s, route, turned(between, v.form == REVERSE));
    }
    if (v.a > 0) route = append(s, route, turned(ahead_path(x, v.a), v.reversed));
    return append(s, route, tail_path(after(s->records, y, v.b))).segment;
}

// The lanes that share a row, and the place of one among them.
typedef struct {
    int member, size;
} Team;

INLINE void scan_within(Search *s, Cut x, Team team) {
    int left = field(x, F_LEFT), reached = 0;
    uint variants = s->plan->within;
    Core core = {head_path(x), after(s->records, x, min(left, MAX_SEGMENT)), MAX_SEGMENT};
    Cut y = x;
    for (int gap = 1 + team.member; gap <= left; gap += team.size) {
        y = advance(s, y, gap - reached);
        reached = gap;
        // The bounds hold for segments that do not touch.
        uint touching = gap <= MAX_SEGMENT ? 0xeu << 4 * gap : 0;
        uint list = shortlist_past_gate(s, x, y, variants, true) | (variants & touching);
        for (; list != 0; list &= list - 1) {
            Variant v = first_variant(list, true);
            if (!admitted_within(v, x, y, gap)) continue;
            if (float_field(x, F_ROUGH_RATE) * (float)change_within(s, v, x, y, gap) > rough_room(s, x, y, true)) continue;
            offer(s, evaluate_one(s->weights, x, concatenate_within(s, v, x, y, gap, &core)), v, x, y);
        }
    }
}
