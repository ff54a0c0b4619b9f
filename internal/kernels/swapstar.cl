// SWAP*: two customers trade routes, and each takes its shortest place. A task
// sends the customers of route other_first, from first up to end, to route other_end.

// A cut, by index, with the distance that a customer would add there.
typedef struct {
    long added;
    int index;
} Place;

INLINE Place either(bool first, Place a, Place b) {
    Place place = {first ? a.added : b.added, first ? a.index : b.index};
    return place;
}

INLINE bool shorter(Place a, Place b) { return (a.added < b.added) | ((a.added == b.added) & (a.index < b.index)); }

// A customer's three shortest places in a route. A departure spoils two at
// most, so one of them is still the best of the old places.
typedef struct {
    Place first, second, third;
} Shortest;

// Of the customer after x, in a route.
INLINE Shortest shortest_places(const Search *s, Cut x, int route) {
    Place none = {LONG_MAX, 0};
    Shortest top = {none, none, none};
    Cut y = route_start(s, route);
    for (int i = 0, last = field(y, F_LEFT); i <= last; y = after(s->records, y, i++ < last)) {
        if (STARTED && field(y, F_FREE) < 0) continue;
        Place place = {added_by(s, x, y, 0), i};
        top.third = either(shorter(place, top.second), top.second, either(shorter(place, top.third), place, top.third));
        top.second = either(shorter(place, top.first), top.first, either(shorter(place, top.second), place, top.second));
        top.first = either(shorter(place, top.first), place, top.first);
    }
    return top;
}

INLINE Place unless_spoilt(Place place, int gone, Place best) {
    return either((place.index != gone) & (place.index != gone + 1) & shorter(place, best), place, best);
}

// Of the customer after x, once the customer after y has left.
INLINE Place place_without(const Search *s, Cut x, Shortest top, Cut y) {
    Place vacated = {added_by(s, x, y, 1), field(y, F_INDEX)};
    int gone = vacated.index;
    return unless_spoilt(top.first, gone, unless_spoilt(top.second, gone, unless_spoilt(top.third, gone, vacated)));
}

// The difference for y's route when it loses the customer after y, and gains
// the one after x at the cut with the given index.
INLINE Change replace(const Search *s, Cut y, Cut x, int index) {
    int gone = field(y, F_INDEX), first = min(index, gone), last = max(index, gone + 1);
    Cut cut = advance(s, route_start(s, field(y, F_ROUTE)), first);
    Path route = head_path(cut);
    for (int i = first;; i++, cut = after(s->records, cut, 1)) {
        if (i == index) route = append(s, route, ahead_path(x, 1));
        if (i == last) break;
        if (i != gone) route = append(s, route, ahead_path(cut, 1));
    }
    Outcome outcome = {append(s, route, tail_path(cut)).segment, 0};
    return difference(y, outcome);
}

// The change in distance cost has one term for each customer's journey. If the
// move is good enough, so is twice the smaller term, and this task looks only
// at moves where that is x's: the pair's other task finds the rest.
INLINE void swap_stars(Search *s, Cut x, int other) {
    const Variant v = {STAR, 1, 1, false, false};
    Shortest top = shortest_places(s, x, other);
    long saved = long_field(x, F_RATE) * (field(x, F_LEG) + field(x, F_LEG + 1) - field(x, F_BYPASS));
    for (Cut y = route_start(s, other); field(y, F_LEFT) > 0; y = after(s->records, y, 1)) {
        word moved = carried(y, 1) - carried(x, 1);
        word overload = positive(moved - field(x, F_ROOM)) + positive(-moved - field(y, F_ROOM));
        if (field(y, F_FREE) <= 0 || (s->weights.strict && overload > 0) || !admitted(v, x, y)) continue;
        Place there = place_without(s, x, top, y);
        long least = 2 * (long_field(y, F_RATE) * there.added - saved) + s->weights.of[OVERLOAD] * overload;
        if (least > s->threshold + long_field(x, F_SURPLUS) + long_field(y, F_SURPLUS)) continue;
        // One route is scored before the other is begun, so that their attributes never need registers at once.
        long first = evaluate(s->weights, 1, replace(s, y, x, there.index));
        if (first == NO_SCORE) continue;
        Place here = place_without(s, y, shortest_places(s, y, field(x, F_ROUTE)), x);
        offer(s, sum_of(first, evaluate(s->weights, 1, replace(s, x, y, here.index))), v, x, y);
    }
}

kernel void scan_stars(PARAMETERS) {
    BEGIN_SEARCH
    Cut x = route_start(s, task.other_first);
    int reached = 0;
    SHARE(index, task.first, task.end) {
        x = advance(s, x, index - reached);
        reached = index;
        if (field(x, F_FREE) > 0) swap_stars(s, x, task.other_end);
    }
    END_SEARCH
}
