// Brings a route's cuts up to date with its links, which hold the customer after each cut.

// Sets what follows from a cut's sites. The cuts after it are fresh.
INLINE void measure_cut(const Plan *p, int id, int next, bool locked) {
    global Cut *c = p->cuts + id;
    global const Cut *after = p->cuts + max(next, 0);
    int free = locked || next == NONE || is_tabu(p, next) ? 0 : min(after->free + 1, MAX_SEGMENT);
    uint as_first = BOTH_DIRECTIONS * ((16u << 4 * free) - 1), as_second = BOTH_DIRECTIONS * 0x1111u * ((2u << free) - 1);
    if (free == 0) as_first &= ~(TAILS_BIT | REVERSE_BIT);
    if (free == 0 && next != NONE) as_second &= ~TAILS_BIT;
    if (id < p->model.nodes && is_tabu(p, id)) as_second &= ~REVERSE_BIT;
    c->free = free;
    c->as_first = locked ? 0 : as_first;
    c->as_second = locked ? 0 : as_second;

    length_t leg = leg_from(p, c->sites[0], c->sites[1]), reach = 0, gain = 0;
    word first = free > 0 ? delivery(visit_of(p->model, next)) : 0;
    c->drop[0] = leg;
    c->carry[0] = 0;
    ulong carried = 0;
    UNROLLED for (int a = 1; a <= MAX_SEGMENT; a++) {
        length_t drop = 0, bypass = 0;
        word carry = 0;
        if (a <= free) {
            drop = after->drop[a - 1];
            bypass = leg_from(p, c->sites[0], c->sites[a + 1]);
            carry = first + after->carry[a - 1];
            carried |= term(&p->header->load_point, carry) << FIELD_BITS * a;
            reach = max(reach, drop);
            gain = max(gain, leg + drop - bypass);
        }
        c->drop[a] = drop;
        c->bypass[a] = bypass;
        c->carry[a] = carry;
    }
    c->reach = reach;
    c->gain = gain;
    c->carried = carried;
#if ESTIMATES
    outline(p, id);
#endif
}

// Sets a cut's sites and, if they are new, all that follows from them.
INLINE void refresh(const Plan *p, int id, int node, int next, int type, int round) {
    global Cut *c = p->cuts + id;
    Site end = site_of(p->legs, end_node(p->model, type)), sites[MAX_SEGMENT + 1];
    bool is_new = c->route == NONE, changed = is_new, woken = false;
    UNROLLED for (int i = 0; i <= MAX_SEGMENT; i++) {
        sites[i] = end;
        if (next != NONE) sites[i] = p->cuts[next].sites[i];
        if (!is_new) changed |= c->sites[i + 1].node != sites[i].node;
        if (i == 1) woken = changed && !is_new && next != NONE;
    }
    if (!changed) return;
    if (woken) p->states[id] = AWAKE;
    c->sites[0] = site_of(p->legs, node);
    UNROLLED for (int i = 0; i <= MAX_SEGMENT; i++) c->sites[i + 1] = sites[i];
    c->touched = round;
    measure_cut(p, id, next, c->index < started_count(p->model, type));
}

INLINE long score_of(const Plan *p, Verdict verdict) { return verdict.cost + penalty(p->header->weights, verdict); }

// Sets all that depends on the whole route or on the weights.
INLINE void judge_whole(const Plan *p, global Route *route, Segment whole) {
    int type = route->type;
    Vehicle vehicle = vehicle_of(p->model, type);
    long rate = vehicle.rate + (SEPARATE_TIMES ? 0 : vehicle.duration_rate + vehicle.travel_rate);
    long score = route->cuts > 1 ? score_of(p, judge_route(vehicle, whole)) : 0, service = 0;
#if TIME_COST
    service = whole.work - whole.travel - start_of(p->model, type).work;
#endif
    route->rate = rate;
    route->score = score;
    route->slack = score - vehicle.fixed - rate * whole.distance - p->header->service_rate * service;
    route->unused = vehicle.fixed + rate * leg_between(p->legs, start_node(p->model, type), end_node(p->model, type)).distance;
    route->room = vehicle.capacity[0] - delivery(whole);
}

// The cuts up to head have the head that they had, and those after joint the tail. Either may be NONE.
INLINE void rewrite(const Plan *p, int r, int head, int joint) {
    global Route *route = p->routes + r;
    int type = route->type, round = p->header->round, first = p->model.nodes + r, id = head;
    int start = start_node(p->model, type), end = end_node(p->model, type);
    if (head == NONE) {
        id = first;
        p->spans[id].head = start_of(p->model, type);
        p->cuts[id].index = 0;
        p->cuts[id].previous = NONE;
    }
    int same_heads = p->cuts[id].index, index = same_heads, node = id == first ? start : id;
    Segment segment = p->spans[id].head;
    for (int next = p->links[id]; next != NONE; node = id = next, next = p->links[id]) {
        global const Cut *c = p->cuts + id;
        bool known = c->route != NONE && c->sites[1].node == next && id != first;
        segment = concatenate(segment, known ? leg_of(p->legs, node, next, c->drop[0]) : leg_between(p->legs, node, next), visit_of(p->model, next));
        p->spans[next].head = segment;
        p->cuts[next].index = ++index;
        p->cuts[next].previous = id;
    }
    route->cuts = index + 1;
    route->changed = round;
    judge_whole(p, route, concatenate(segment, leg_between(p->legs, node, end), end_of(p->model, type)));

    bool stale = joint == NONE;
    for (int next = NONE, left = 0; id != NONE; next = id, id = p->cuts[id].previous, left++, index--) {
        global Cut *c = p->cuts + id;
        stale |= id == joint;
        if (stale) {
            segment = end_of(p->model, type);
            if (next != NONE) {
                global const Cut *after = p->cuts + next;
                segment = concatenate(visit_of(p->model, next), leg_of(p->legs, next, after->sites[1].node, after->drop[0]), p->spans[next].tail);
            }
            p->spans[id].tail = segment;
            c->left = left;
            c->rest = delivery(segment);
            if (index + MAX_SEGMENT >= same_heads) refresh(p, id, id == first ? start : id, next, type, round);
        }
        if (c->route != r) {
            c->route = r;
            c->joined = round;
        }
    }
}
