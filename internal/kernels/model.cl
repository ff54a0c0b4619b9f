// The customers and vehicle types of a problem, as kernels.PackModel lays them out.

typedef struct {
    int first_customer, nodes, types; // node number nodes is the sink
    int padding; // Mesa copies a struct with a gap through memory, and wrongly
    global const word *customers, *vehicles;
} Model;

enum { C_VISIT, C_PRIZE = SEGMENT_WORDS, C_REQUIRED = C_PRIZE + LONG_WORDS, CUSTOMER_WORDS };
enum { T_START_NODE, T_END_NODE, T_COUNT, T_STARTED, T_START };
enum { T_END = T_START + SEGMENT_WORDS, T_VEHICLE = T_END + SEGMENT_WORDS, TYPE_WORDS = T_VEHICLE + VEHICLE_WORDS };

// The packed model must start at a multiple of eight bytes.
INLINE Model model_of(global const int *packed) {
    global const word *vehicles = (global const word *)(packed + 4);
    Model model = {packed[0], packed[1], packed[2], 0, vehicles + packed[2] * TYPE_WORDS, vehicles};
    return model;
}

INLINE Fields customer_fields(Model model, int customer) {
    Fields fields = {model.customers + (size_t)customer * CUSTOMER_WORDS, 1, true};
    return fields;
}

INLINE Fields type_fields(Model model, int type) {
    Fields fields = {model.vehicles + type * TYPE_WORDS, 1, true};
    return fields;
}

INLINE Segment visit_of(Model model, int customer) { return segment_at(customer_fields(model, customer), C_VISIT); }
INLINE longs prize_of(Model model, int customer) { return long_at(customer_fields(model, customer), C_PRIZE); }
INLINE bool is_required(Model model, int customer) { return customer_fields(model, customer).at[C_REQUIRED] != 0; }

INLINE Segment start_of(Model model, int type) { return segment_at(type_fields(model, type), T_START); }
INLINE Segment end_of(Model model, int type) { return segment_at(type_fields(model, type), T_END); }
INLINE Vehicle vehicle_of(Model model, int type) { return vehicle_at(type_fields(model, type), T_VEHICLE); }
INLINE int start_node(Model model, int type) { return type_fields(model, type).at[T_START_NODE]; }
INLINE int end_node(Model model, int type) { return type_fields(model, type).at[T_END_NODE]; }
INLINE int vehicle_count(Model model, int type) { return type_fields(model, type).at[T_COUNT]; }

// How many customers at the start of the type's route may not move.
INLINE int started_count(Model model, int type) { return type_fields(model, type).at[T_STARTED]; }

INLINE bool may_serve(Model model, int type, int customer) {
#if CLASS_WORDS
    return !ANY(mismatch(visit_of(model, customer).classes, vehicle_of(model, type).classes));
#else
    return true;
#endif
}

INLINE Verdict judge(Model model, int type, Segment route) { return judge_route(vehicle_of(model, type), route); }
