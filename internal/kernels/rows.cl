// Edge-based extraction, with the moves within routes. A task takes the cuts
// whose IDs the step holds from first up to end. It deals them to other_first
// teams of other_end lanes, and each team has an output.
//
// Edges are by customer and positions are looked up, so no move outdates them.
// The buffer starts with the offsets of each node's predecessors, then those of
// its successors; tensor.Edges says which moves an edge admits.

typedef struct {
    int offset, count;
} List;

INLINE List edges_of(const Search *s, global const int *edges, int customer, bool successors) {
    global const int *offsets = edges + customer + (successors ? s->plan->nodes + 1 : 0);
    List list = {offsets[0], offsets[1] - offsets[0]};
    return list;
}

INLINE Cut before(const Search *s, Cut cut) { return record_cut(s->records, field(cut, F_PREVIOUS)); }

INLINE void scan_edges(Search *s, global const int *edges, Cut own, Team team) {
    // Every cell of the row gets a number, so that the team can share them evenly.
    List none = {0, 0}, predecessors = none, successors = none;
    int spares = 0;
    if (field(own, F_FREE) > 0) {
        predecessors = edges_of(s, edges, node(own, 1), false);
        spares = s->plan->types;
    }
    bool is_spare = field(own, F_INDEX) + field(own, F_LEFT) == 0;
    if (s->job->incoming && is_spare) successors.count = s->plan->nodes - s->plan->first_customer;
    else if (s->job->incoming) successors = edges_of(s, edges, node(own, field(own, F_INDEX) == 0), true);

    int outgoing = predecessors.count + spares;
    for (int k = team.member; k < outgoing + successors.count; k += team.size) {
        int id;
        if (k < predecessors.count) id = edges[predecessors.offset + k];
        else if (k < outgoing) id = s->step[s->job->spares + k - predecessors.count];
        else if (is_spare) id = s->plan->first_customer + k - outgoing;
        else id = edges[successors.offset + k - outgoing];
        if (id < 0) continue;
        Cut x = own, y = record_cut(s->records, id);
        if (field(y, F_ROUTE) < 0 || field(y, F_ROUTE) == field(own, F_ROUTE)) continue;
        if (k >= outgoing) {
            x = before(s, y);
            y = own;
        }
        for (int cuts = k < outgoing && field(y, F_INDEX) == 1 ? 2 : 1; cuts > 0; cuts--, y = before(s, y)) {
            evaluate_between(s, x, y, 1, shortlist_past_gate(s, x, y, s->plan->between & GIVING, false));
        }
    }
}

kernel FEW_REGISTERS_ON_RDNA void scan_rows(PARAMETERS) {
    BEGIN_SEARCH
    int teams = GROUP == 1 ? 1 : task.other_first, size = GROUP == 1 ? 1 : task.other_end;
    long threshold = s->threshold;
    SHARE(lane, 0, teams * size) {
        Team team = {lane % size, size};
        s->threshold = threshold;
        s->best = NONE;
        for (int row = task.first + lane / size; row < task.end; row += teams) {
            Cut own = record_cut(s->records, step[row]);
            if (s->plan->within) scan_within(s, own, team);
            if (s->plan->by_edges && s->plan->between) scan_edges(s, edges, own, team);
        }
        bests[lane] = s->best;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    SHARE(team, 0, teams) {
        Candidate best = NONE;
        for (int member = 0; member < size; member++) best = better(best, bests[team * size + member]);
        publish(s, best, found + task.output + team);
    }
}
