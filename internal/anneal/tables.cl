INLINE void fill(global int *outbound, global int *inbound, int there, int mirrored, int out, int back) {
    outbound[there] = out;
    if (!SYMMETRIC) inbound[there] = back;
    if (!GRID) return;
    outbound[mirrored] = back;
    if (!SYMMETRIC) inbound[mirrored] = out;
}

// Fills the tables of each job's filters. Several groups share a job's rows.
kernel void tabulate(PARAMETERS, int groups_per_job) {
    int index = get_group_id(0) / groups_per_job, first = get_group_id(0) % groups_per_job;
    if (progress_of(JOB(index))->stamp != stamp) return;
    Plan p = PLAN(index);
    global const Job *job = p.job;
    global const int *nodes = ARRAY(&p, const int, nodes);
    global int *tables = SCRATCH(index);
    int distance_shift = job->distance_shift, time_shift = job->time_shift;
    for (int row = first; row < p.pitch; row += groups_per_job) {
        int node = nodes[row];
        // A leg that is computed, not looked up, fills an entry on each side of the diagonal.
        SHARE(column, GRID ? row : 0, p.pitch) {
            Leg out = leg_between(p.legs, node, nodes[column]), back = out;
            if (!SYMMETRIC) back = leg_between(p.legs, nodes[column], node);
            int there = row * p.pitch + column, mirrored = column * p.pitch + row;
            fill(tables + job->distances, tables + job->inbound, there, mirrored, out.distance >> distance_shift, back.distance >> distance_shift);
            if (SEPARATE_TIMES) fill(tables + job->times, tables + job->inbound_times, there, mirrored, out.time >> time_shift, back.time >> time_shift);
        }
    }
    if (first == 0 && LEADER) p.progress->tabulated = stamp;
}
