// Differencing and evaluation: from a new route's attributes to the change in
// penalised cost.

// A route after a move.
typedef struct {
    Segment route;
    mask empty;
} Outcome;

// The new cost less the old penalised cost, and the new excesses.
typedef Verdict Change;

// The cut is any of the route as it was.
INLINE Change difference(Cut cut, Outcome outcome) {
    Change change = judge_route(vehicle_at(fields_of(cut), F_VEHICLE), outcome.route);
    change.cost = WHERE(long, outcome.empty, (longs)0, change.cost) - long_field(cut, F_SCORE);
    EACH_RULE change.excess[rule] = WHERE(WORD, outcome.empty, (words)0, change.excess[rule]);
    return change;
}

#define NO_SCORE LONG_MAX

INLINE longs evaluate(Weights weights, mask valid, Change change) {
    return WHERE(long, valid & allowed(weights, change), change.cost + penalty(weights, change), (longs)NO_SCORE);
}

INLINE longs sum_of(longs first, longs second) {
    mask both = IS(first != NO_SCORE) & IS(second != NO_SCORE);
    return WHERE(long, both, first, (longs)NO_SCORE) + WHERE(long, both, second, (longs)0);
}

// The score of a move that changes one route.
INLINE longs evaluate_one(Weights weights, Cut cut, Segment route) {
    Outcome outcome = {route, (mask)0};
    return evaluate(weights, (mask)1, difference(cut, outcome));
}
