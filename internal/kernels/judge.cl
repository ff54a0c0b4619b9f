// The judge: what a route costs, and by how much it breaks each rule.

// As exact.Rule.
enum { OVERLOAD, LATENESS, OVERTIME, OVERRUN, EXTRA_STOPS, MISMATCH, RULES };
#define EACH_RULE UNROLLED for (int rule = 0; rule < RULES; rule++)

// The costs and limits of a vehicle type. Those that the instance lacks are not set.
typedef struct {
    longs fixed, rate, duration_rate, travel_rate;
    words capacity[LOADS];
    TimeLimits most_time;
    words most_distance, stops;
#if CLASS_WORDS
    Classes classes;
#endif
} Vehicle;

#define VEHICLE_COSTS (TIME_COST ? 4 : 2)
#define VEHICLE_WORDS (VEHICLE_COSTS * LONG_WORDS + LOADS + TIME_LIMIT_WORDS + DISTANCE_LIMIT_WORDS + STOP_WORDS + CLASS_WORDS)

INLINE Vehicle vehicle_at(Fields fields, int f) {
    Vehicle vehicle;
    vehicle.fixed = long_at(fields, f);
    vehicle.rate = long_at(fields, f + LONG_WORDS);
    vehicle.duration_rate = TIME_COST ? long_at(fields, f + 2 * LONG_WORDS) : (longs)0;
    vehicle.travel_rate = TIME_COST ? long_at(fields, f + 3 * LONG_WORDS) : (longs)0;
    vehicle.most_time.duration = vehicle.most_time.work = vehicle.most_distance = vehicle.stops = 0;
    f += VEHICLE_COSTS * LONG_WORDS;
#define READ(member) vehicle.member = word_at(fields, f++);
    CAPACITY_FIELDS(READ) TIME_LIMIT_FIELDS(READ) DISTANCE_LIMIT_FIELDS(READ) STOP_FIELDS(READ) CLASS_FIELDS(READ)
#undef READ
    return vehicle;
}

typedef struct {
    longs cost;
    words excess[RULES];
} Verdict;

// Of a whole route that has customers.
INLINE Verdict judge_route(Vehicle vehicle, Segment route) {
    Verdict verdict;
    EACH_RULE verdict.excess[rule] = 0;
    words work = 0;
#if COUNTS_WORK
    work = route.work;
#endif
    words duration = work; // without windows no one waits
#if WINDOWS
    duration = route.time.duration;
    verdict.excess[LATENESS] = route.time.warp;
#endif
    EACH_LOAD verdict.excess[OVERLOAD] += overload(route.load[l], vehicle.capacity[l]);
    verdict.excess[OVERTIME] = overtime(duration, work, vehicle.most_time);
    verdict.excess[OVERRUN] = overrun(route.distance, vehicle.most_distance);
#if STOP_WORDS
    verdict.excess[EXTRA_STOPS] = extra_stops(route.stops, vehicle.stops);
#endif
#if CLASS_WORDS
    verdict.excess[MISMATCH] = mismatch(route.classes, vehicle.classes);
#endif
    verdict.cost = vehicle.fixed + vehicle.rate * CONVERT(long, route.distance);
#if TIME_COST
    verdict.cost += vehicle.duration_rate * CONVERT(long, duration) + vehicle.travel_rate * CONVERT(long, route.travel);
#endif
#if SURCHARGES
    verdict.cost += route.surcharge;
#endif
    return verdict;
}

// As exact.Weights.
typedef struct {
    long of[RULES];
    long strict;
} Weights;

INLINE longs penalty(Weights weights, Verdict verdict) {
    longs sum = 0;
    EACH_RULE sum += weights.of[rule] * CONVERT(long, verdict.excess[rule]);
    return sum;
}

INLINE mask feasible(Verdict verdict) {
    words any = 0;
    EACH_RULE any |= verdict.excess[rule];
    return IS(any == 0);
}

INLINE mask allowed(Weights weights, Verdict verdict) { return feasible(verdict) | IS((ints)((int)weights.strict) == 0); }
