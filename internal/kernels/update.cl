// Tensor update: stores the records of changed routes, and extracts the cuts
// that have a new slot.
//
// A task takes the placements from first up to end of the list at other_first.
// Those before output have a fresh record, in the same order at other_end.

typedef struct {
    int id, slot; // the slot is -1 if there is none to fill
} Placement;

kernel void update(PARAMETERS) {
    if (!take_turn(step, ticket, found, tensor)) return;
    Task task = task_of(step, tasks);
    global const Plan *plan = (global const Plan *)step;
    global const Placement *placements = (global const Placement *)(step + task.other_first);
    global const word *fresh = (global const word *)(step + task.other_end);
    size_t member = ((global const Job *)(step + task.job))->member;
    records += member * plan->records_per_member * FIELDS;
    for (int i = task.first; i < min(task.end, task.output); i++) {
        global word *record = records + (size_t)placements[i].id * FIELDS;
        SHARE(f, 0, FIELDS) record[f] = fresh[(size_t)i * FIELDS + f];
    }
    SHARE(i, task.first, task.end) {
        Placement p = placements[i];
        if (p.slot < 0) continue;
        // Nothing reads what this launch stores, so it needs no barrier.
        global const word *record = i < task.output ? fresh + (size_t)i * FIELDS : records + (size_t)p.id * FIELDS;
        extract(record, planes + member * FIELDS * plan->pitch + p.slot, plan->pitch);
    }
}
