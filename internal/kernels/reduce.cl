// The last stage of the argmin: the best of a job's outputs, from first up to end.
kernel void reduce(PARAMETERS) {
    local Candidate bests[GROUP];
    if (!take_turn(step, ticket, found, tensor)) return;
    Task task = task_of(step, tasks);
    Candidate best = NONE;
    SHARE(i, task.first, task.end) best = better(best, found[i]);
    best = group_best(bests, best);
    if (ITEM == 0) found[task.output] = best;
}
