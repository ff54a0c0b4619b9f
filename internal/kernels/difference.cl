// Differencing and evaluation: from a new route's attributes to the change in
// penalised cost.

// A route after a move.
typedef struct {
    Segment route;
    mask empty;
} Outcome;

// The new cost less the old penalised cost, and the new excesses.
typedef struct {
    longs cost;
    words overload, lateness, overtime, overrun;
} Change;

// The cut is any of the route as it was.
INLINE Change difference(Cut cut, Outcome outcome) {
    Segment route = outcome.route;
    longs cost = long_field(cut, F_FIXED) + long_field(cut, F_RATE) * CONVERT(long, route.distance);
    Change change = {WHERE(long, outcome.empty, (longs)0, cost) - long_field(cut, F_SCORE),
                     positive(route.load.peak - field(cut, F_CAPACITY)), (words)0, (words)0, (words)0};
#if WINDOWS
    change.lateness = WHERE(WORD, outcome.empty, (words)0, route.time.warp);
#endif
#if MAX_DURATION
    change.overtime += WHERE(WORD, outcome.empty, (words)0, positive(route.time.duration - field(cut, F_MAX_DURATION)));
#endif
#if MAX_WORK
    change.overtime += WHERE(WORD, outcome.empty, (words)0, positive(route.work - field(cut, F_MAX_WORK)));
#endif
#if MAX_DISTANCE
    change.overrun = WHERE(WORD, outcome.empty, (words)0, positive(route.distance - field(cut, F_MAX_DISTANCE)));
#endif
    return change;
}

#define NO_SCORE LONG_MAX

INLINE longs penalty(Weights weights, Change change) {
    return weights.overload * CONVERT(long, change.overload) + weights.lateness * CONVERT(long, change.lateness) +
           weights.overtime * CONVERT(long, change.overtime) + weights.overrun * CONVERT(long, change.overrun);
}

INLINE mask allowed(Weights weights, Change change) {
    words excess = change.overload | change.lateness | change.overtime | change.overrun;
    return IS(excess == 0) | IS((ints)((int)weights.strict) == 0);
}

// The score of a move that changes one route.
INLINE longs evaluate_one(Weights weights, Cut cut, Segment route) {
    Outcome outcome = {route, (mask)0};
    Change change = difference(cut, outcome);
    return WHERE(long, allowed(weights, change), change.cost + penalty(weights, change), (longs)NO_SCORE);
}

// The score of a move that changes two.
INLINE longs evaluate_two(Weights weights, mask valid, Change first, Change second) {
    longs score = first.cost + penalty(weights, first) + second.cost + penalty(weights, second);
    return WHERE(long, valid & allowed(weights, first) & allowed(weights, second), score, (longs)NO_SCORE);
}
