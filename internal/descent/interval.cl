// What a cut can trade, by one rule: see interval.go.

#define MAX_SEGMENT 3
#define FIELD_BITS 16
#define EACH_FIELD 0x0001000100010001UL
#define SIGNS (0x8000 * EACH_FIELD)
#define MOST_TERM ((1 << 13) - 1)
#define MOST_REST (1 << 28)

typedef struct {
    ulong least, most;
    int least_rest, most_rest;
} Intervals;

typedef struct {
    int down, up;
} FixedPoint;

INLINE int fixed(global const FixedPoint *point, long value) {
    return min(min(max(value, 0L) >> point->down, (long)MOST_REST) << point->up, (long)MOST_REST);
}

INLINE ulong term(global const FixedPoint *point, long value) { return min(fixed(point, value), MOST_TERM); }

INLINE Intervals widened(Intervals v, int room, float excess) {
    int by = (int)min(excess, (float)MOST_REST) + 2;
    Intervals wide = {v.least + (MOST_TERM - min(by, MOST_TERM)) * EACH_FIELD,
                      v.most + (MOST_TERM + min(room + by, 2 * MOST_TERM)) * EACH_FIELD | SIGNS, v.least_rest - by, v.most_rest + room + by};
    return wide;
}

// The CPU shape takes four cuts at once, and the GPU shape one.
#if GROUP == 1
#define SIFTED 4
#define SIFT(type) PASTE(type, 4)
#define TO(type, values) PASTE(convert_, SIFT(type))(values)
#else
#define SIFT(type) type
#define TO(type, values) ((type)(values))
#endif

// Returns the unreversed variants in which x gives, and whose intervals meet those of other cuts. If due is
// set, it is the top of x's interval against a cut that gives nothing.
INLINE SIFT(uint) meeting(global const Intervals *x, ushort due, SIFT(ulong) least, SIFT(ulong) most, SIFT(int) least_rest, SIFT(int) most_rest) {
    SIFT(ulong) met = 0;
    UNROLLED for (int a = 1; a <= MAX_SEGMENT; a++) {
        ulong own_least = (ushort)(x->least >> FIELD_BITS * a) * EACH_FIELD, own_most = (ushort)(x->most >> FIELD_BITS * a) * EACH_FIELD;
        if (due != 0) own_most = own_most << FIELD_BITS | due;
        met |= ((own_most - least) & (most - own_least) & SIGNS) >> (15 - 4 * a);
    }
    // A field's bits go to 4a + b.
    SIFT(uint) fields = TO(uint, met | met >> 30);
    return ((fields | fields >> 15) & 0xfff0) | TO(uint, ~((x->most_rest - least_rest) | (most_rest - x->least_rest))) >> 31;
}
