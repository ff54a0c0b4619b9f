// The solution tensor. Each cut, the gap after a route's start or after a
// customer, has a record of these fields; the host's tensor.Cut explains them.

enum {
    F_ROUTE, // -1 where there is no cut
    F_INDEX,
    F_LEFT,
    F_FREE, // -1 where nothing may enter either
    F_NODES,
    F_LEG = F_NODES + MAX_SEGMENT + 2, // F_LEG + a is the leg dropped after a customers
    F_REACH = F_LEG + MAX_SEGMENT + 1,
    F_INNER_REACH,
    F_TO_DEPOT,
    F_GAIN,
    F_ROUGH_SLACK, // this and the next are floats
    F_ROUGH_RATE,
    F_SLACK,
    F_RATE = F_SLACK + LONG_WORDS, // the vehicle's LegRate
    F_BYPASS = F_RATE + LONG_WORDS, // of 1 to MAX_SEGMENT customers
    F_ROOM = F_BYPASS + MAX_SEGMENT,
    F_READY, // from here to F_ID only with WINDOWS
    F_DUE,
    F_BUSY, // of 1 to MAX_SEGMENT customers
    F_DEADLINE = F_BUSY + MAX_SEGMENT,
    F_KEPT = F_DEADLINE + MAX_SEGMENT + 1,
    F_ID = WINDOWS ? F_KEPT + MAX_SEGMENT + 1 : F_READY,
    F_AFTER_TABU, // the customer before the cut may not move
    F_PREVIOUS,   // the ID of the cut before that customer
    F_TYPE,
    F_TARIFF, // only with MIXED_RATES
    F_SCORE = F_TARIFF + MIXED_RATES, // the route's penalised cost, or an unserved customer's prize
    F_SURPLUS = F_SCORE + LONG_WORDS,
    F_VEHICLE = F_SURPLUS + LONG_WORDS,
    F_HEAD = F_VEHICLE + VEHICLE_WORDS,
    F_TAIL = F_HEAD + SEGMENT_WORDS,
    F_AHEAD = F_TAIL + SEGMENT_WORDS,
    // Only with MIXED_ENDS: the route's last customer and its end depot, and the tail in those two parts.
    F_LAST_NODE = F_AHEAD + MAX_SEGMENT * SEGMENT_WORDS,
    F_END_NODE,
    F_REST,
    F_END = F_REST + SEGMENT_WORDS,
    FIELDS = MIXED_ENDS ? F_END + SEGMENT_WORDS : F_LAST_NODE
};

typedef char host_and_device_agree_on_records[FIELDS == RECORD_WORDS ? 1 : -1];

// A cut is read where it lies, so a move loads only the fields that it uses.
// Records are by cut ID. Planes hold the same fields in slot order, where
// neighbouring lanes and work-items read neighbouring words.
typedef struct {
    global const word *at;
    int pitch;     // words from one field to the next
    bool in_plane; // the cuts that follow are in the next slots
    bool is_row;   // one cut for all lanes, not one for each
} Cut;

INLINE Cut record_cut(global const word *records, int id) {
    Cut cut = {records + (size_t)id * FIELDS, 1, false, true};
    return cut;
}

INLINE Cut plane_cut(global const word *planes, int pitch, int slot, bool is_row) {
    Cut cut = {planes + slot, pitch, true, is_row};
    return cut;
}

INLINE Fields fields_of(Cut cut) {
    Fields fields = {cut.at, cut.pitch, cut.is_row};
    return fields;
}

INLINE words field(Cut cut, int f) { return word_at(fields_of(cut), f); }

INLINE ints int_field(Cut cut, int f) { return CONVERT(int, field(cut, f)); }

INLINE floats float_field(Cut cut, int f) { return PASTE(as_, LANES_OF(float))(int_field(cut, f)); }

INLINE lengths length_field(Cut cut, int f) { return CONVERT(LENGTH, field(cut, f)); }

INLINE longs long_field(Cut cut, int f) { return long_at(fields_of(cut), f); }

INLINE Segment segment_field(Cut cut, int f) { return segment_at(fields_of(cut), f); }

// Node 0 is before the cut, and node 1 after it.
INLINE ints node(Cut cut, int n) { return int_field(cut, F_NODES + n); }

INLINE Segment ahead(Cut cut, int customers) { return segment_field(cut, F_AHEAD + (customers - 1) * SEGMENT_WORDS); }

// The deliveries of the next customers; the first load attribute is theirs.
INLINE words carried(Cut cut, int customers) {
    if (customers == 0) return 0;
    return field(cut, F_AHEAD + (customers - 1) * SEGMENT_WORDS + 1);
}

// The cut that follows up to MAX_SEGMENT more customers.
INLINE Cut after(global const word *records, Cut cut, int customers) {
    if (cut.in_plane) cut.at += customers;
    else if (customers > 0) cut = record_cut(records, cut.at[F_NODES + customers]);
    return cut;
}
