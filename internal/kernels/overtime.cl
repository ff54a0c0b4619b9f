// Overtime: duration, and travel plus service time, above their limits.

#define COUNTS_WORK (MAX_WORK || TIME_COST)
#if COUNTS_WORK
#define WORK_FIELDS(F) F(work)
#else
#define WORK_FIELDS(F)
#endif

typedef struct {
    words duration, work;
} TimeLimits;
#define TIME_LIMIT_WORDS (MAX_DURATION + MAX_WORK)
#define TIME_LIMIT_FIELDS(F) if (MAX_DURATION) { F(most_time.duration) } if (MAX_WORK) { F(most_time.work) }

INLINE words overtime(words duration, words work, TimeLimits most) {
    words excess = 0;
    if (MAX_DURATION) excess += positive(duration - most.duration);
    if (MAX_WORK) excess += positive(work - most.work);
    return excess;
}
