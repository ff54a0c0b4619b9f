// SWAP*: two customers trade routes, and each takes its shortest place. A task
// sends each customer of route first to route other_first.

// A place is (distance added, index of the cut), and ordered like a candidate.
// A departure spoils two places at most, so of a customer's three shortest one
// is still the best of the old places.
typedef struct {
    long2 first, second, third;
} Shortest;

INLINE long added_by(const Search *s, Cut x, Cut y, int gives) {
    length_t dropped = length_field(y, gives ? F_BYPASS : F_LEG);
    return span(s, y, 0, x, 1) + span(s, x, 1, y, gives + 1) - dropped;
}

// Of the customer after x, in a route.
INLINE Shortest shortest_places(const Search *s, Cut x, int route) {
    Shortest top = {NONE, NONE, NONE};
    for (Cut y = route_start(s, route);; y = after(s->records, y, 1)) {
        long2 place = (long2)(added_by(s, x, y, 0), field(y, F_INDEX));
        top.third = place.x < top.second.x ? top.second : better(top.third, place);
        top.second = place.x < top.first.x ? top.first : better(top.second, place);
        top.first = better(top.first, place);
        if (field(y, F_LEFT) == 0) return top;
    }
}

INLINE long2 unless_beside(long2 place, long index) { return place.y == index || place.y == index + 1 ? NONE : place; }

// Of the customer after x, once the customer after y has left.
INLINE long2 place_without(const Search *s, Cut x, Shortest top, Cut y) {
    long index = field(y, F_INDEX);
    long2 best = better((long2)(added_by(s, x, y, 1), index), unless_beside(top.first, index));
    return better(best, better(unless_beside(top.second, index), unless_beside(top.third, index)));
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

INLINE word delivery(Cut cut) { return field(cut, F_AHEAD + 1); }

// The change in distance cost has one term for each customer's journey. If the
// move is good enough, so is twice the smaller term, and this task looks only
// at moves where that is x's: the pair's other task finds the rest.
INLINE void swap_stars(Search *s, Cut x, int other) {
    const Variant v = {SWAP_STAR_OPERATOR, STAR, 1, 1, false, false};
    Shortest top = shortest_places(s, x, other);
    long saved = long_field(x, F_RATE) * (field(x, F_LEG) + field(x, F_LEG + 1) - field(x, F_BYPASS));
    for (Cut y = route_start(s, other); field(y, F_LEFT) > 0; y = after(s->records, y, 1)) {
        word moved = delivery(y) - delivery(x);
        long overload = positive(moved - field(x, F_ROOM)) + positive(-moved - field(y, F_ROOM));
        if (field(y, F_FREE) == 0 || (s->weights.strict && overload > 0) || !admitted(v, x, y)) continue;
        long2 there = place_without(s, x, top, y);
        long least = 2 * (long_field(y, F_RATE) * there.x - saved) + s->weights.overload * overload;
        if (least > s->threshold + long_field(x, F_PENALTY) + long_field(y, F_PENALTY)) continue;
        long2 here = place_without(s, y, shortest_places(s, y, field(x, F_ROUTE)), x);
        offer(s, evaluate_two(s->weights, 1, replace(s, x, y, here.y), replace(s, y, x, there.y)), v, x, y);
    }
}

kernel void scan_stars(PARAMETERS) {
    BEGIN_SEARCH
    Cut x = route_start(s, task.first);
    int customers = field(x, F_LEFT), reached = 0;
    SHARE(index, 0, customers) {
        x = advance(s, x, index - reached);
        reached = index;
        if (field(x, F_FREE) > 0) swap_stars(s, x, task.other_first);
    }
    END_SEARCH
}
