// Tensor update: puts the records of changed routes in their places. The step
// holds each record's place at other_first and the records at other_end; a task
// takes those from first up to end.
kernel void update(PARAMETERS) {
    Task task = task_of(step, tasks);
    global const word *fresh = (global const word *)(step + task.other_end);
    for (int i = task.first; i < task.end; i++) {
        global word *record = records + (size_t)step[task.other_first + i] * FIELDS;
        SHARE(f, 0, FIELDS) record[f] = fresh[(size_t)i * FIELDS + f];
    }
}
