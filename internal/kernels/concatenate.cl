// Concatenation: the attributes of one sequence of visits followed by another.
// An attribute that the instance does not need is not compiled.

typedef struct {
    words distance;
    Load load;
#if WINDOWS
    Time time;
#endif
#if MAX_WORK
    words work;
#endif
} Segment;

#if MAX_WORK
#define WORK_FIELDS(F) F(work)
#else
#define WORK_FIELDS(F)
#endif

// The order in which a segment is stored.
#define SEGMENT_FIELDS(F) F(distance) LOAD_FIELDS(F) TIME_FIELDS(F) WORK_FIELDS(F)
#define SEGMENT_WORDS (1 + LOAD_WORDS + TIME_WORDS + MAX_WORK)

typedef struct {
    words distance, time;
} Leg;

INLINE Segment concatenate(Segment a, Leg leg, Segment b) {
    Segment joined;
    joined.distance = a.distance + leg.distance + b.distance;
    joined.load = merge_load(a.load, b.load);
#if WINDOWS
    joined.time = merge_time(a.time, leg.time, b.time);
#endif
#if MAX_WORK
    joined.work = a.work + leg.time + b.work;
#endif
    return joined;
}
