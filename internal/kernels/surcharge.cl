// The extra cost of single legs, from the hash table of exact.Surcharges.

#if SURCHARGES
#define SURCHARGE_FIELDS(F) F(surcharge)

INLINE long surcharge_of(global const long *table, int from, int to) {
    long key = (long)(from + 1) << 32 | to;
    uint hash = (uint)from * 0x9e3779b1u + (uint)to * 0x85ebca6bu, last = (uint)table[0];
    for (uint slot = hash ^ hash >> 15;; slot++) {
        global const long *entry = table + 1 + 2 * (size_t)(slot & last);
        if (entry[0] == key || entry[0] == 0) return entry[1];
    }
}

INLINE longs surcharges_of(global const long *table, ints from, ints to) {
    int froms[LANES], tos[LANES];
    long costs[LANES];
    STORE(private, int, froms, from);
    STORE(private, int, tos, to);
    for (int lane = 0; lane < LANES; lane++) costs[lane] = surcharge_of(table, froms[lane], tos[lane]);
    return LOAD(private, long, costs);
}
#else
#define SURCHARGE_FIELDS(F)
#endif
