// What the items of a plan's group count together.

#define GAINS 65 // the powers of two that a gain can have
#define BIDS 256

typedef struct {
    int counts[GROUP], starts[GAINS], bids[BIDS], total;
} Tallies;

// Returns the sum of the counts of earlier items, and leaves the sum of all in total.
INLINE int count_before(local Tallies *tallies, int count) {
    BARRIER;
    tallies->counts[ITEM] = count;
    BARRIER;
    int before = 0;
    for (int i = 0; i < ITEM; i++) before += tallies->counts[i];
    if (ITEM == ITEMS - 1) tallies->total = before + count;
    BARRIER;
    return before;
}

// Each item takes one run of the IDs in use, so that what the items list is in order.
INLINE Range own_ids(const Plan *p, bool on) {
    int ids = on ? p->model.nodes + p->header->routes : 0, each = (ids + ITEMS - 1) / ITEMS;
    Range own = {min(ITEM * each, ids), min(ITEM * each + each, ids)};
    return own;
}
