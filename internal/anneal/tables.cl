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
        global int *at = tables + row * p.pitch;
        global int *out = at + job->distances, *in = at + job->inbound, *time_out = at + job->times, *time_in = at + job->inbound_times;
        SHARE(column, 0, p.pitch) {
            Leg leg = leg_between(p.legs, node, nodes[column]);
            out[column] = leg.distance >> distance_shift;
            if (SEPARATE_TIMES) time_out[column] = leg.time >> time_shift;
            if (SYMMETRIC) continue;
            leg = leg_between(p.legs, nodes[column], node);
            in[column] = leg.distance >> distance_shift;
            if (SEPARATE_TIMES) time_in[column] = leg.time >> time_shift;
        }
    }
    if (first == 0 && LEADER) p.progress->tabulated = stamp;
}
