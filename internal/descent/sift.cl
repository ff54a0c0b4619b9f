// The CPU shape's way through a row's cells in other routes. Which of them are worth reading cannot be
// predicted, and a wrong guess costs as much as a cell, so a batch is sifted in vectors, with no branch.

#if GROUP == 1
#define BATCH 32

typedef struct {
    int cuts[2 * BATCH + SIFTED];
    uint lists[2 * BATCH + SIFTED];
    // A bit for each cell that has variants left, and for each that admits the cut before it.
    ulong left, leads;
} Batch;

// Sets the lists of a batch's cells from first up to end. Backs holds the legs of their edges, if they are to be likely.
INLINE void sift(const Plan *p, int x, Batch *batch, int first, int end, int since, global const length_t *backs, bool skimming) {
    ulong4 bits = (ulong4)(1, 2, 4, 8) << first, left = 0, leads = 0;
    // The row's own cut fills the last vector, and is never wanted.
    UNROLLED for (int i = 0; i < SIFTED - 1; i++) batch->cuts[end + i] = x;
    for (int i = first; i < end; i += SIFTED, bits <<= SIFTED) {
        Marks m = {p->marks + batch->cuts[i], p->marks + batch->cuts[i + 1], p->marks + batch->cuts[i + 2], p->marks + batch->cuts[i + 3]};
        int4 admitted = (EACH(int, m, route) != p->cuts[x].route) & (EACH(int, m, changed) >= since);
        if (skimming) admitted &= convert_int4(vload4(0, backs + i) < max(EACH(LENGTH, m, leg), (SIFT(LENGTH))p->cuts[x].drop[0]));
        uint4 lists = fitting(p, x, m) & as_uint4(admitted);
        vstore4(lists, 0, batch->lists + i);
        left |= bits & as_ulong4(convert_long4(lists != 0));
        leads |= bits & as_ulong4(convert_long4(admitted & (EACH(int, m, start) != NONE)));
    }
    batch->left |= left.x | left.y | left.z | left.w;
    batch->leads = leads.x | leads.y | leads.z | leads.w;
}

INLINE int first_cell(ulong cells) { return 63 - clz(cells & -cells); }

INLINE void price_between(const Plan *p, Found findings, Task task, int since, bool skimming) {
    int x = *task;
    Range edges = edges_of(p, p->links[x], false);
    Batch batch;
    for (Range far = far_cuts(p, since); far.first < far.end;) {
        int count = min(edges.end - edges.first, BATCH), all = count;
        for (int i = 0; i < count; i += SIFTED) vstore4(vload4(0, p->tables + edges.first + i), 0, batch.cuts + i);
        batch.left = 0;
        sift(p, x, &batch, 0, count, since, edge_lengths(p) + edges.first, skimming);
        for (ulong leads = batch.leads; leads != 0; leads &= leads - 1) batch.cuts[all++] = p->marks[batch.cuts[first_cell(leads)]].start;
        for (edges.first += count; edges.first == edges.end && far.first < far.end && all < 2 * BATCH; far.first++) {
            int y = batch.cuts[all] = far_cut(p, x, far.first);
            all += is_wanted_far(p, x, y, since, skimming);
        }
        sift(p, x, &batch, count, all, since, 0, false);

        ulong tempting = 0;
        for (ulong left = batch.left; left != 0; left &= left - 1) {
            int i = first_cell(left);
            tempting |= (ulong)((batch.lists[i] = tempting_variants(p, x, batch.cuts[i], batch.lists[i])) != 0) << i;
        }
        for (; tempting != 0; tempting &= tempting - 1) {
            judge_between(p, findings, task, batch.cuts[first_cell(tempting)], batch.lists[first_cell(tempting)]);
        }
    }
}
#endif
