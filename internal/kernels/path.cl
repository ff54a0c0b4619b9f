// For the kernels that follow a route cut by cut. They are built with one lane.

// A segment that knows its ends, and so can be joined to any other.
typedef struct {
    Segment segment;
    int first, last;
} Path;

INLINE Path head_path(Cut cut) {
    Path path = {segment_field(cut, F_HEAD), 0, node(cut, 0)};
    return path;
}

INLINE Path tail_path(Cut cut) {
    Path path = {segment_field(cut, F_TAIL), node(cut, 1), 0};
    return path;
}

INLINE Path ahead_path(Cut cut, int customers) {
    Path path = {ahead(cut, customers), node(cut, 1), node(cut, customers)};
    return path;
}

INLINE Path turned(Path path, bool reversed) {
    Path backwards = {path.segment, reversed ? path.last : path.first, reversed ? path.first : path.last};
    return backwards;
}

INLINE Path append(const Search *s, Path a, Path b) {
    Path path = {concatenate(a.segment, leg_between(s->legs, a.last, b.first), b.segment), a.first, b.last};
    return path;
}

INLINE Cut advance(const Search *s, Cut cut, int customers) {
    for (; customers > 0; customers -= MAX_SEGMENT) cut = after(s->records, cut, min(customers, MAX_SEGMENT));
    return cut;
}

INLINE Cut route_start(const Search *s, int route) { return record_cut(s->records, s->plan->nodes + route); }

// Whether any unreversed exchange or 2-opt* has a chance, from two legs: see tensor.LeastChange.
INLINE bool passes_gate(const Search *s, Cut x, Cut y, bool within) {
    length_t forth = span(s, x, 0, y, 1), back = span_back(s, x, 1, y, 0);
    length_t x_to_depot = length_field(x, F_TO_DEPOT), y_to_depot = length_field(y, F_TO_DEPOT);
    length_t swaps = forth + back - max(length_field(x, F_INNER_REACH), length_field(x, F_REACH) - y_to_depot) -
                     max(length_field(y, F_INNER_REACH), length_field(y, F_REACH) - x_to_depot);
    length_t out = back + (field(y, F_LEFT) == 0 ? x_to_depot : 0) - length_field(y, F_LEG) - length_field(x, F_GAIN);
    length_t in = forth + (field(x, F_LEFT) == 0 ? y_to_depot : 0) - length_field(x, F_LEG) - length_field(y, F_GAIN);
    return unbounded(x, y, true) || float_field(x, F_ROUGH_RATE) * (float)min(swaps, min(out, in)) <= rough_room(s, x, y, within);
}

INLINE uint shortlist_past_gate(const Search *s, Cut x, Cut y, uint list, bool within) {
    return passes_gate(s, x, y, within) ? shortlist(s, x, y, 1, list, within) : list & (REVERSING | REVERSE_BIT);
}

// The distance that the customer after x adds at y, in place of 0 or 1 customers.
INLINE length_t added_by(const Search *s, Cut x, Cut y, int replaced) {
    return span_back(s, x, 1, y, 0) + span(s, x, 1, y, replaced + 1) - length_field(y, replaced ? F_BYPASS : F_LEG);
}
