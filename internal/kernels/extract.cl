// Extraction into slot order: copies the records with IDs from first up to end
// into the planes, each to its route's first slot plus its index.
kernel void extract(PARAMETERS) {
    Task task = task_of(step, tasks);
    Search s = search_of(task, step, records, LEGS, tensor);
    int pitch = s.plan->pitch;
    planes += (size_t)s.job->member * FIELDS * pitch;
    SHARE(id, task.first, task.end) {
        global const word *record = record_cut(s.records, id).at;
        if (record[F_ROUTE] < 0) continue;
        global word *slot = planes + step[s.job->starts + record[F_ROUTE]] + record[F_INDEX];
        for (int f = 0; f < FIELDS; f++) slot[f * pitch] = record[f];
        if (record[F_LEFT] == 0) {
            // The end depot is a node, but no cut.
            slot[F_ROUTE * pitch + 1] = -1;
            slot[F_NODES * pitch + 1] = record[F_NODES + 1];
        }
    }
}
