// One step's work, as the host writes it into a single buffer of ints. Every
// offset counts ints from the start of that buffer.

typedef struct {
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
        global const int *edges, global const long *surcharges, global Candidate *found, global long *tensor

INLINE Task task_of(global const int *step, int tasks) {
    return ((global const Task *)(step + tasks))[get_group_id(0)];
}
