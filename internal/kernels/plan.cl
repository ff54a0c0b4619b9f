// One step's work, as the host writes it into a single buffer of ints. Every
// offset counts ints from the start of that buffer.

typedef struct {
    long tickets[2]; // see take_turn
    int receipt, padding; // the index in found of the ticket that the host reads
    int first_customer, nodes, types;
    int records_per_member, pitch;
    int by_edges;
    uint between, within; // the variants to evaluate, as in variant.cl
} Plan;

// The work on one solution. A task need not report a move above limit, nor one
// above both floor and a score that another task has reached.
typedef struct {
    long floor, limit;
    Weights weights;
    int bound; // the best score so far, encoded by argmin.cl
    int member, ids, incoming, triangle;
    int spares; // the offset of an int for each vehicle type
} Job;

// One work-group's share of a job. Each kernel says what the ranges mean.
typedef struct {
    int job, output;
    int first, end, other_first, other_end;
} Task;

// Keys break ties, so the order of work cannot matter. This is no long2, since
// Mesa selects wrongly between vectors on a scalar condition.
typedef struct {
    long score, key;
} Candidate;

// Every kernel that takes tasks has these parameters.
#define PARAMETERS                                                                                 \
    global int *step, int tasks, global word *records, global word *planes,                        \
        global const length_t *points, global const length_t *distances, global const length_t *times, \
        global const int *edges, global const long *surcharges, global Candidate *found, global long *tensor, \
        long ticket

// A driver may lose a command and report success, so a step's launches form a chain. The upload holds
// the first one's ticket, and each leaves the next one's. A launch that does not find its ticket would
// run on stale data, so it must do nothing, and then the host misses the last ticket in what it reads.
// Two slots take turns, so that no group writes what another reads.
INLINE bool take_turn(global int *step, long ticket, global Candidate *found, global long *tensor) {
    global Plan *plan = (global Plan *)step;
    if (plan->tickets[ticket & 1] != ticket) return false;
    if (get_global_id(0) == 0) {
        plan->tickets[~ticket & 1] = found[plan->receipt].key = ticket + 1;
        if (tensor) tensor[0]++; // no move's place, and uploaded as the first ticket
    }
    return true;
}

INLINE Task task_of(global const int *step, int tasks) {
    return ((global const Task *)(step + tasks))[get_group_id(0)];
}
