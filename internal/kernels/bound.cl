// Bounds that skip work and lose no move. Between routes of one tariff,
// a move's score is at least the rate times its change in distance, plus the
// penalties it is sure to have, less the slack of its two cuts. They are derived
// in tensor/bound.go, and in bound.go and lateness.go of the Go back end.

#define TILE_PITCH ((TILE_COLUMNS + MAX_SEGMENT + LANES) / LANES * LANES)

#define ROUNDING 0x1p-18f

// More than all the deliveries, yet safe to add to a capacity.
#define ALL_LOAD (WIDE_WORDS ? 0x1p60f : 0x1p30f)

// Makes the addresses of a cut's fields seem to depend on a value. A GPU's compiler
// then cannot load them all at the start and keep them, which would take so many
// registers that few work-items could run at once.
INLINE Cut read_after(const Search *s, Cut cut, longs value) {
#if GROUP > 1
    cut.at += (int)value & s->zero;
#endif
    return cut;
}

// The distance from node p of one cut to node q of the other.
INLINE lengths span(const Search *s, Cut from, int p, Cut to, int q) {
    if (!s->tiled) return measure(s->legs, site_of(s->legs, node(from, p)), site_of(s->legs, node(to, q)));
    if (from.is_row) return LOAD(local, LENGTH, s->forth + p * TILE_PITCH + q);
    return LOAD(local, LENGTH, s->back + q * TILE_PITCH + p);
}

// The distance to node p of x from node q of y. Where it can, it keeps to x's
// rows of the table, which a scan has in cache.
INLINE lengths span_back(const Search *s, Cut x, int p, Cut y, int q) {
    if (SYMMETRIC) return span(s, x, p, y, q);
    return span(s, y, q, x, p);
}

INLINE longs room_at(const Search *s, Cut x, Cut y) {
    return (s->threshold + long_field(x, F_SLACK)) + long_field(y, F_SLACK);
}

INLINE mask promising(const Search *s, Cut x, Cut y, lengths change) {
    return IS(long_field(x, F_RATE) * CONVERT(long, change) <= room_at(s, x, y));
}

// Where the bound does not hold.
INLINE mask unbounded(Cut x, Cut y, bool tails) {
    mask differ = 0;
#if MIXED_RATES
    differ |= IS(field(x, F_TARIFF) != field(y, F_TARIFF));
#endif
#if MIXED_ENDS
    if (tails) differ |= IS(field(x, F_END_NODE) != field(y, F_END_NODE));
#endif
    return differ;
}

// The change in distance of an unreversed exchange whose segments do not touch,
// or of 2-opt* if neither has a length. A segment that is not free to move
// drops a hugely negative leg.
INLINE lengths change_of(const Search *s, Cut x, int a, Cut y, int b) {
    lengths own = span(s, x, 0, y, 1) - length_field(x, F_LEG), other = span_back(s, x, 1, y, 0) - length_field(y, F_LEG);
    if (a > 0 && b == 0) own = length_field(x, F_BYPASS + a - 1) - length_field(x, F_LEG);
    if (b > 0 && a == 0) other = length_field(y, F_BYPASS + b - 1) - length_field(y, F_LEG);
    lengths exits = 0;
    if (a > 0) exits += span(s, x, a, y, b + 1) - length_field(x, F_LEG + a);
    if (b > 0) exits += span_back(s, x, a + 1, y, b) - length_field(y, F_LEG + b);
    return own + other + exits;
}

INLINE floats as_floats(words value) { return CONVERT(float, value); }

// What one step of an excess costs.
INLINE float price_of(const Search *s, long weight) { return s->weights.strict ? 0x1p80f : (float)weight; }

#if WINDOWS
// When a vehicle from one cut reaches what follows the other.
INLINE words arrival_at(const Search *s, Cut from, Cut to, lengths distance) {
    return field(from, F_READY) + travel_time(s->legs, node(from, 0), node(to, 1), CONVERT(WORD, distance));
}

// The least warp, beyond what the slack allows for, of a route that gives a
// customers and takes b, or a tail. Exit is the distance out of those it takes.
INLINE words forced_warp(Cut own, int a, Cut other, int b, words arrival, lengths exit) {
    words late = arrival - field(other, F_DUE), onward = SEPARATE_TIMES ? (words)0 : CONVERT(WORD, exit);
    if (b > 0) late = max(late, arrival + field(other, F_BUSY + b - 1) + onward - field(own, F_DEADLINE + a));
    else if (a > 0) late = field(own, F_READY) - field(own, F_DEADLINE + a);
    else if (!MIXED_ENDS) late = arrival - field(other, F_DEADLINE);
    return field(own, F_KEPT + a) + positive(late);
}
#endif

// The score that a move at two cuts has to spend. Floats are quick and cannot
// overflow, and each term is raised by far more than they can round away.
INLINE floats rough_room(const Search *s, Cut x, Cut y, bool within) {
    float threshold = (float)s->threshold;
    floats room = (threshold + ROUNDING * fabs(threshold)) + float_field(x, F_ROUGH_SLACK) + float_field(y, F_ROUGH_SLACK);
    // Both slacks count the deliveries' overload, which no move within the route lifts.
    if (within) room -= 2.0f * (float)s->weights.of[OVERLOAD] * as_floats(positive(-field(x, F_ROOM)));
    return room;
}

// Where 2-opt* trades nothing or everything. That is no move, yet its change of
// zero would pass the bounds once for each pair of routes at either end.
INLINE mask trades_no_tails(Cut x, Cut y) {
    return IS(node(x, 1) == node(y, 1)) | (IS(node(x, 0) == node(y, 0)) & IS(field(x, F_TYPE) == field(y, F_TYPE)));
}

// Returns the variants of a list that some live lane may want: first by the
// least distance of any, and then by each one's distance, load and lateness.
INLINE uint shortlist(const Search *s, Cut x, Cut y, mask live, uint list, bool within) {
    lengths least_change = change_of(s, x, 0, y, 1);
#pragma unroll
    for (int bit = 2; bit < 16; bit++) {
        if (WIDE_LEGS && !TILES && bit == 8) {
            x = read_after(s, x, CONVERT(long, least_change));
            y = read_after(s, y, CONVERT(long, least_change));
        }
        least_change = min(least_change, change_of(s, x, bit >> 2, y, bit & 3));
    }
    mask no_tails = trades_no_tails(x, y);
    least_change = WHERE(LENGTH, no_tails, least_change, min(least_change, change_of(s, x, 0, y, 0)));
    floats rate = float_field(x, F_ROUGH_RATE), room = rough_room(s, x, y, within), margin = room - rate * CONVERT(float, least_change);
    ints sure = WHERE(int, unbounded(x, y, true), (ints)TAILS_BIT, (ints)0) | WHERE(int, unbounded(x, y, false), (ints)0xffff, (ints)0);
    live &= IS(margin >= 0.0f) | IS(sure != 0);
    if (!ANY(live)) return list & ~0xffffu;

    // The margin pays for only so much overload, so x's route must gain from fewest to most.
    floats affordable = margin / fmax(price_of(s, s->weights.of[OVERLOAD]), 0x1p-60f);
    words overload = CONVERT(WORD, affordable > 0.0f ? (affordable < ALL_LOAD ? affordable : ALL_LOAD) : 0.0f);
    words fewest = -field(y, F_ROOM) - overload, most = field(x, F_ROOM) + overload;
#if WINDOWS
    words forth = arrival_at(s, x, y, span(s, x, 0, y, 1)), back = arrival_at(s, y, x, span_back(s, x, 1, y, 0));
    float late_price = price_of(s, s->weights.of[LATENESS]);
#endif
    ints wanted = sure;
#pragma unroll
    for (int bit = 0; bit < 16; bit++) {
        int a = bit >> 2, b = bit & 3;
        if (WINDOWS && b % 2 == 0) {
            x = read_after(s, x, CONVERT(long, wanted));
            y = read_after(s, y, CONVERT(long, wanted));
        }
        floats least = rate * CONVERT(float, change_of(s, x, a, y, b));
#if WINDOWS
        // Within a route only the first cut's head is sure to stay, and so does the load.
        if (within) {
            least += (float)s->weights.of[LATENESS] * (as_floats(field(x, F_KEPT + a)) + as_floats(field(y, F_KEPT + b)));
            if (b > 0) least += late_price * as_floats(positive(forth - field(y, F_DUE)));
        } else {
            floats own = as_floats(forced_warp(x, a, y, b, forth, span_back(s, x, a + 1, y, b)));
            least += late_price * (own + as_floats(forced_warp(y, b, x, a, back, span(s, x, a, y, b + 1))));
        }
#endif
        words gain = bit == 0 ? field(y, F_TAIL + 1) - field(x, F_TAIL + 1) : carried(y, b) - carried(x, a);
        mask passes = IS(least <= room);
        if (bit == 0) passes &= !no_tails;
        if (!within) passes &= IS(gain >= fewest) & IS(gain <= most);
        wanted = WHERE(int, passes, wanted | 1 << bit, wanted);
    }
    return list & (UNION(WHERE(int, live, wanted, (ints)0)) | ~0xffffu);
}
