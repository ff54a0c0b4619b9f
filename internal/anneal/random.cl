// A linear congruential generator, which each proposal starts from a hash of its round and lane.

INLINE ulong new_random(ulong seed, int round, int lane) {
    ulong x = seed + ((ulong)(long)round << 32 | (ulong)(long)lane) * 0x9e3779b97f4a7c15UL;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9UL;
    x = (x ^ x >> 27) * 0x94d049bb133111ebUL;
    return x ^ x >> 31;
}

INLINE uint draw(OWN ulong *state) { return (*state = *state * 6364136223846793005UL + 1442695040888963407UL) >> 32; }

INLINE int below(OWN ulong *state, int n) { return (ulong)draw(state) * (uint)n >> 32; }

INLINE bool chance(OWN ulong *state, int times) { return (int)(draw(state) >> 22) < times; }

// The exponential distribution with mean 256.
INLINE int exponential(OWN ulong *state) {
    uint u = draw(state) | 1, zeros = clz(u), fraction = u << zeros >> 15 & 0xffff;
    uint logarithm = fraction + ((fraction * (0x10000 - fraction) >> 16) * 22713 >> 16);
    return (long)(((zeros + 1) << 16) - logarithm) * 45426 >> 24;
}
