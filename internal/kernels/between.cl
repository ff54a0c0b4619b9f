// Moves between two routes: Relocate, Swap and 2-opt* at cuts x and y. All
// three extractions come here.

// What a route is offered: it gives some customers, and takes some in their place.
typedef struct {
    Cut own, other;
    int gives, takes;
    int first, last;     // of the other cut's nodes, in the order they will be driven
    lengths entry, exit; // the new legs; entry alone if nothing is taken, or a whole tail
} Trade;

INLINE Trade trade(const Search *s, Variant v, Cut own, int gives, Cut other, int takes) {
    Trade t = {own, other, gives, takes, v.reversed ? takes : 1, v.reversed ? 1 : takes, (lengths)0, (lengths)0};
    if (v.form == EXCHANGE && takes == 0) t.entry = length_field(own, F_BYPASS + gives - 1);
    else t.entry = span(s, own, 0, other, t.first);
    if (takes > 0) t.exit = span(s, other, t.last, own, gives + 1);
    return t;
}

// The legs that a trade adds, less those that it drops.
INLINE lengths distance_change(Trade t) {
    lengths change = t.entry + t.exit - length_field(t.own, F_LEG);
    if (t.gives > 0) change -= length_field(t.own, F_LEG + t.gives);
    return change;
}

INLINE Leg known_leg(const Search *s, Cut from, int p, Cut to, int q, lengths distance) {
    return leg_of(s->legs, node(from, p), node(to, q), CONVERT(WORD, distance));
}

INLINE Outcome concatenate_exchange(const Search *s, Trade t) {
    Segment head = segment_field(t.own, F_HEAD), tail = segment_field(after(s->records, t.own, t.gives), F_TAIL);
    Outcome outcome;
    if (t.takes == 0) {
        outcome.route = concatenate(head, known_leg(s, t.own, 0, t.own, t.gives + 1, t.entry), tail);
        outcome.empty = IS(field(t.own, F_INDEX) == 0) & IS(field(t.own, F_LEFT) == t.gives);
    } else {
        head = concatenate(head, known_leg(s, t.own, 0, t.other, t.first, t.entry), ahead(t.other, t.takes));
        outcome.route = concatenate(head, known_leg(s, t.other, t.last, t.own, t.gives + 1, t.exit), tail);
        outcome.empty = 0;
    }
    return outcome;
}

INLINE Outcome concatenate_tails(const Search *s, Trade t) {
    Segment head = segment_field(t.own, F_HEAD);
    Leg entry = known_leg(s, t.own, 0, t.other, 1, t.entry);
    mask nothing = IS(field(t.other, F_LEFT) == 0);
    Outcome outcome;
    outcome.empty = nothing & IS(field(t.own, F_INDEX) == 0);
#if MIXED_ENDS
    // Each vehicle keeps its own end.
    Segment longer = concatenate(head, entry, segment_field(t.other, F_REST));
#define CHOOSE(member) head.member = WHERE(WORD, nothing, head.member, longer.member);
    SEGMENT_FIELDS(CHOOSE)
#undef CHOOSE
    ints last = WHERE(int, nothing, node(t.own, 0), int_field(t.other, F_LAST_NODE));
    Leg home = leg_between(s->legs, last, int_field(t.own, F_END_NODE));
    outcome.route = concatenate(head, home, segment_field(t.own, F_END));
#else
    outcome.route = concatenate(head, entry, segment_field(t.other, F_TAIL));
#endif
    return outcome;
}

INLINE Outcome concatenate_trade(const Search *s, Variant v, Trade t) {
    if (v.form == TAILS) return concatenate_tails(s, t);
    return concatenate_exchange(s, t);
}

INLINE mask movable(Variant v, Cut x, Cut y) { return IS(field(x, F_FREE) >= v.a) & IS(field(y, F_FREE) >= v.b); }

INLINE mask tail_free(Cut cut) { return IS(field(cut, F_FREE) > 0) | IS(field(cut, F_LEFT) == 0); }

// The rest of the paper's mask B. A move that changes nothing is none.
INLINE mask admitted(Variant v, Cut x, Cut y) {
    mask whole = IS(field(x, F_INDEX) + field(y, F_INDEX) == 0) & IS(field(x, F_TYPE) == field(y, F_TYPE));
    if (v.form == TAILS) return (!whole) & tail_free(x) & tail_free(y) & IS(field(x, F_LEFT) + field(y, F_LEFT) > 0);
    return !(whole & IS(field(x, F_LEFT) == v.a) & IS(field(y, F_LEFT) == v.b));
}

// Extraction, concatenation, differencing and evaluation, fused.
INLINE void evaluate_between(Search *s, Cut x, Cut y, mask live, uint list) {
    for (; list != 0; list &= list - 1) {
        x = read_after(s, x, (longs)list);
        y = read_after(s, y, (longs)list);
        Variant v = first_variant(list, false);
        mask valid = live & movable(v, x, y);
        if (!ANY(valid)) continue;
        Trade first = trade(s, v, x, v.a, y, v.b), second = trade(s, v, y, v.b, x, v.a);
        valid &= promising(s, x, y, distance_change(first) + distance_change(second)) | unbounded(x, y, v.form == TAILS);
        if (!ANY(valid)) continue;
        longs own = evaluate(s->weights, valid & admitted(v, x, y), difference(x, concatenate_trade(s, v, first)));
        if (!ANY(IS(own != NO_SCORE))) continue;
        second.own = read_after(s, y, own);
        second.other = read_after(s, x, own);
        longs other = evaluate(s->weights, IS(own != NO_SCORE), difference(second.own, concatenate_trade(s, v, second)));
        offer(s, sum_of(own, other), v, second.other, second.own);
    }
}
