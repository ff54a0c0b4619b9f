// Insertion of an unserved customer at every cut. A task's customer is first,
// and its row of the tensor other_first. The record of an unserved customer has
// the customer ahead of it, and its prize for a score and a slack.
kernel void scan_insertions(PARAMETERS) {
    BEGIN_SEARCH
    Cut x = record_cut(s->records, task.first);
    SHARE(id, s->plan->first_customer, s->job->ids) {
        Cut y = record_cut(s->records, id);
        if (field(y, F_ROUTE) < 0 || field(y, F_FREE) < 0 || !promising(s, y, x, added_by(s, x, y, 0))) continue;
        Path route = append(s, append(s, head_path(y), ahead_path(x, 1)), tail_path(y));
        long score = evaluate_one(s->weights, y, route.segment);
        if (score != NO_SCORE) keep(s, score - long_field(x, F_SCORE), key_of(INSERT, task.first, id), task.other_first, id);
    }
    END_SEARCH
}
