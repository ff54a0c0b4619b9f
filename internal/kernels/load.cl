// The load attributes. Without pickups the peak is the sum of the deliveries.

#if PICKUPS
typedef struct {
    words in, out, peak;
} Load;
#define LOAD_WORDS 3

INLINE Load merge_load(Load a, Load b) {
    Load load = {a.in + b.in, a.out + b.out, max(a.peak + b.in, a.out + b.peak)};
    return load;
}
#define LOAD_FIELDS(F) F(load.in) F(load.out) F(load.peak)
#else
typedef struct {
    words peak;
} Load;
#define LOAD_WORDS 1

INLINE Load merge_load(Load a, Load b) {
    Load load = {a.peak + b.peak};
    return load;
}
#define LOAD_FIELDS(F) F(load.peak)
#endif
