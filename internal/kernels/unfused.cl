// The steps as the paper runs them: a launch for each, with tensors in memory
// between them and no bounds. The library does not search this way; it is here
// to time each step, and to measure what fusion gains.
//
// A task takes the cells from first up to end of the list at other_first, for
// the variant whose bit is set in other_end. A cell is two ints: slots if TILES is set, else cut IDs.

typedef struct {
    Cut x, y;
    Variant variant;
} Cell;

INLINE Cell cell_of(const Search *s, Task task, global const word *planes, int i) {
    global const int *pair = s->step + task.other_first + 2 * i;
    Cell cell;
#if TILES
    cell.x = plane_cut(planes, s->plan->pitch, pair[0], true);
    cell.y = plane_cut(planes, s->plan->pitch, pair[1], false);
#else
    cell.x = record_cut(s->records, pair[0]);
    cell.y = record_cut(s->records, pair[1]);
#endif
    cell.variant = first_variant(task.other_end, false);
    return cell;
}

// The tensors share one buffer. The number of cells stands just before their list.
typedef struct {
    global Outcome *outcomes;
    global Change *changes;
    global longs *scores;
} Tensors;

INLINE Tensors tensors_of(global long *memory, int cells) {
    Tensors t;
    t.scores = (global longs *)memory;
    t.changes = (global Change *)(t.scores + cells);
    t.outcomes = (global Outcome *)(t.changes + 2 * cells);
    return t;
}

#define BEGIN_STEP                                               \
    if (!take_turn(step, ticket, found, 0)) return;              \
    Task task = task_of(step, tasks);                            \
    Search s = search_of(task, step, records, LEGS, 0); \
    Tensors t = tensors_of(tensor, step[task.other_first - 1]);

kernel void concatenate_all(PARAMETERS) {
    BEGIN_STEP
    SHARE(i, task.first, task.end) {
        Cell c = cell_of(&s, task, planes, i);
        Variant v = c.variant;
        // A record does not lead to the cuts beyond its route's end.
        if (!TILES && !ANY(movable(v, c.x, c.y))) continue;
        t.outcomes[2 * i] = concatenate_trade(&s, v, trade(&s, v, c.x, v.a, c.y, v.b));
        t.outcomes[2 * i + 1] = concatenate_trade(&s, v, trade(&s, v, c.y, v.b, c.x, v.a));
    }
}

kernel void difference_all(PARAMETERS) {
    BEGIN_STEP
    SHARE(i, task.first, task.end) {
        Cell c = cell_of(&s, task, planes, i);
        t.changes[2 * i] = difference(c.x, t.outcomes[2 * i]);
        t.changes[2 * i + 1] = difference(c.y, t.outcomes[2 * i + 1]);
    }
}

kernel void evaluate_all(PARAMETERS) {
    BEGIN_STEP
    SHARE(i, task.first, task.end) {
        Cell c = cell_of(&s, task, planes, i);
        mask valid = movable(c.variant, c.x, c.y) & admitted(c.variant, c.x, c.y);
        if (TILES) valid &= IS(field(c.y, F_ROUTE) > field(c.x, F_ROUTE));
        t.scores[i] = sum_of(evaluate(s.weights, valid, t.changes[2 * i]), evaluate(s.weights, valid, t.changes[2 * i + 1]));
    }
}

kernel void argmin_all(PARAMETERS) {
    local Candidate bests[GROUP];
    BEGIN_STEP
    SHARE(i, task.first, task.end) {
        Cell c = cell_of(&s, task, planes, i);
        offer(&s, t.scores[i], c.variant, c.x, c.y);
    }
    s.best = group_best(bests, s.best);
    if (ITEM == 0) publish(&s, s.best, found + task.output);
}
