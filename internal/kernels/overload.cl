// Overload: the peak of each load above its capacity. Without pickups the peak
// is the sum of the deliveries.

#define LOADS (1 + EXTRA_LOADS)
#define EACH_LOAD UNROLLED for (int l = 0; l < LOADS; l++)

#if PICKUPS
typedef struct {
    words in, out, peak;
} Load;
#define LOAD_WORDS (3 * LOADS)
#define LOAD_FIELDS(F) EACH_LOAD { F(load[l].in) F(load[l].out) F(load[l].peak) }

INLINE Load merge_load(Load a, Load b) {
    Load load = {a.in + b.in, a.out + b.out, max(a.peak + b.in, a.out + b.peak)};
    return load;
}
#else
typedef struct {
    words peak;
} Load;
#define LOAD_WORDS LOADS
#define LOAD_FIELDS(F) EACH_LOAD { F(load[l].peak) }

INLINE Load merge_load(Load a, Load b) {
    Load load = {a.peak + b.peak};
    return load;
}
#endif

#define CAPACITY_FIELDS(F) EACH_LOAD { F(capacity[l]) }

INLINE words overload(Load load, words capacity) { return positive(load.peak - capacity); }
