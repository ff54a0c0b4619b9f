// The legs between nodes: read from a table, or computed from integer
// coordinates when GRID is set.
//
// The distances start with the column of each node. Nodes that are near each
// other have columns near each other, so their legs share cache lines.

typedef struct {
    global const length_t *points, *distances, *times;
    int sink; // the last node, where open routes end
    int padding;
    global const long *surcharges; // read only with SURCHARGES
} Legs;

INLINE lengths gather(global const length_t *table, ints index) {
    int indices[LANES];
    length_t values[LANES];
    STORE(private, int, indices, index);
#pragma unroll
    for (int lane = 0; lane < LANES; lane++) values[lane] = table[(uint)indices[lane]];
    return LOAD(private, LENGTH, values);
}

INLINE lengths look_up(Legs legs, global const length_t *table, ints from, ints to) {
    // The index of a large table needs all 32 bits.
    LANES_OF(uint) index = CONVERT(uint, from) * (uint)(legs.sink + 1) + CONVERT(uint, to);
    return gather(table, PASTE(as_, LANES_OF(int))(index));
}

// A site is what must be known of a node to measure its legs.
typedef struct {
    ints node;
#if GRID
    ints x, y;
#else
    ints column;
#endif
} Site;

INLINE Site site_of(Legs legs, ints node) {
    Site site;
    site.node = node;
#if GRID
    site.x = CONVERT(int, gather(legs.points, 2 * node));
    site.y = CONVERT(int, gather(legs.points, 2 * node + 1));
#else
    site.column = CONVERT(int, gather(legs.distances, node));
#endif
    return site;
}

// The same site in every lane.
INLINE Site row_site(Legs legs, int node) {
    Site site;
    site.node = node;
#if GRID
    site.x = (int)legs.points[2 * node];
    site.y = (int)legs.points[2 * node + 1];
#else
    site.column = (int)legs.distances[node];
#endif
    return site;
}

#if GRID
#if NARROW_GRID
#define SQUARE int
#else
#define SQUARE long
#endif
typedef LANES_OF(SQUARE) squares;

// A float root is off by a few units in its 24th bit. Integers put that right,
// so the result does not depend on how a device rounds.
INLINE ints integer_root(squares square) {
    floats estimate = sqrt(CONVERT(float, square));
    squares root = CONVERT(SQUARE, CONVERT(int, estimate));
#if !NARROW_GRID
    floats newton = CONVERT(float, square - root * root) / (2.0f * estimate + 1.0f);
    root += CONVERT(SQUARE, CONVERT(int, floor(newton)));
#endif
    root = root * root > square ? root - 1 : root;
    root = (root + 1) * (root + 1) <= square ? root + 1 : root;
#if GRID_ROUNDS_UP
    root = root * root < square ? root + 1 : root;
#endif
    return CONVERT(int, root);
}

INLINE lengths measure(Legs legs, Site from, Site to) {
    squares dx = CONVERT(SQUARE, from.x - to.x), dy = CONVERT(SQUARE, from.y - to.y);
    LANES_OF(uint) steps = (CONVERT(uint, integer_root(dx * dx + dy * dy)) + (uint)GRID_BIAS) / (uint)GRID_DIVISOR;
    lengths distance = CONVERT(LENGTH, steps) * (length_t)GRID_FACTOR;
#if OPEN
    distance = WHERE(LENGTH, max(from.node, to.node) == legs.sink, (lengths)0, distance);
#endif
    return distance;
}
#else
INLINE lengths measure(Legs legs, Site from, Site to) { return look_up(legs, legs.distances, from.node + 1, to.column); }
#endif

INLINE words travel_time(Legs legs, ints from, ints to, words distance) {
    return SEPARATE_TIMES ? CONVERT(WORD, look_up(legs, legs.times, from, to)) : distance;
}

// Completes a leg whose distance is known.
INLINE Leg leg_of(Legs legs, ints from, ints to, words distance) {
    Leg leg = {distance, travel_time(legs, from, to, distance)};
#if SURCHARGES
    leg.surcharge = surcharges_of(legs.surcharges, from, to);
#endif
    return leg;
}

INLINE Leg leg_between(Legs legs, ints from, ints to) {
    return leg_of(legs, from, to, CONVERT(WORD, measure(legs, site_of(legs, from), site_of(legs, to))));
}
