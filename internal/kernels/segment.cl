// Concatenation: the attributes of one sequence of visits followed by another.
// An attribute that the instance does not need is not compiled.

typedef struct {
    words distance;
    Load load[LOADS];
#if WINDOWS
    Time time;
#endif
#if COUNTS_WORK
    words work; // travel plus service time
#endif
#if TIME_COST
    words travel;
#endif
#if SURCHARGES
    words surcharge;
#endif
#if STOP_WORDS
    words stops;
#endif
#if CLASS_WORDS
    Classes classes;
#endif
} Segment;

#if TIME_COST
#define TRAVEL_FIELDS(F) F(travel)
#else
#define TRAVEL_FIELDS(F)
#endif

// Runs the statement F for each member, in the order in which a segment is stored.
#define SEGMENT_FIELDS(F) \
    F(distance) LOAD_FIELDS(F) TIME_FIELDS(F) WORK_FIELDS(F) TRAVEL_FIELDS(F) SURCHARGE_FIELDS(F) STOP_FIELDS(F) CLASS_FIELDS(F)
#define SEGMENT_WORDS (1 + LOAD_WORDS + TIME_WORDS + COUNTS_WORK + TIME_COST + SURCHARGES + STOP_WORDS + CLASS_WORDS)

typedef struct {
    words distance, time;
#if SURCHARGES
    words surcharge;
#endif
} Leg;

INLINE Segment concatenate(Segment a, Leg leg, Segment b) {
    Segment joined;
    joined.distance = a.distance + leg.distance + b.distance;
    EACH_LOAD joined.load[l] = merge_load(a.load[l], b.load[l]);
#if WINDOWS
    joined.time = merge_time(a.time, leg.time, b.time);
#endif
#if COUNTS_WORK
    joined.work = a.work + leg.time + b.work;
#endif
#if TIME_COST
    joined.travel = a.travel + leg.time + b.travel;
#endif
#if SURCHARGES
    joined.surcharge = a.surcharge + leg.surcharge + b.surcharge;
#endif
#if STOP_WORDS
    joined.stops = a.stops + b.stops;
#endif
#if CLASS_WORDS
    joined.classes = merge_classes(a.classes, b.classes);
#endif
    return joined;
}

// Words that lie a pitch apart in memory: the same for all lanes, or one for each.
typedef struct {
    global const word *at;
    int pitch;
    bool is_row;
} Fields;

INLINE words word_at(Fields fields, int f) {
    global const word *at = fields.at + f * fields.pitch;
    if (fields.is_row) return (words)(*at);
    return LOAD(global, WORD, at);
}

#define LONG_WORDS (WIDE_WORDS ? 1 : 2)

INLINE longs long_at(Fields fields, int f) {
#if WIDE_WORDS
    return word_at(fields, f);
#else
    if (fields.is_row) return (longs)(upsample(fields.at[(f + 1) * fields.pitch], (uint)fields.at[f * fields.pitch]));
    return CONVERT(long, word_at(fields, f + 1)) * 0x100000000L + (CONVERT(long, word_at(fields, f)) & 0xffffffffL);
#endif
}

INLINE Segment segment_at(Fields fields, int f) {
    Segment segment;
#define READ(member) segment.member = word_at(fields, f++);
    SEGMENT_FIELDS(READ)
#undef READ
    return segment;
}
