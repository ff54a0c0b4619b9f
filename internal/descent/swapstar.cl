// SWAP*. A group takes a route, each team one of its customers, and each item one of its partners.

// A cut with the distance that a customer would add there.
typedef struct {
    length_t added;
    int index, id;
} Place;

// A customer's three shortest places in a route.
typedef struct {
    Place first, second, third;
} Places;

#define NOWHERE (FAR / 2)

// Member by member, since NVIDIA's compiler would choose between whole structs in memory.
INLINE Place either(bool first, Place a, Place b) {
    Place place = {first ? a.added : b.added, first ? a.index : b.index, first ? a.id : b.id};
    return place;
}

INLINE Places no_places(void) {
    Place nowhere = {NOWHERE, 0, NONE};
    Places none = {nowhere, nowhere, nowhere};
    return none;
}

INLINE Places shortest_places(const Plan *p, Site customer, int r) {
    Places top = no_places();
    for (int id = p->model.nodes + r; id != NONE; id = p->links[id]) {
        global const Cut *c = p->cuts + id;
        Place next = {leg_into(p, customer, c->sites[0]) + leg_from(p, customer, c->sites[1]) - c->drop[0], c->index, id};
        if (next.added >= top.third.added || c->as_second == 0) continue;
        bool second = next.added < top.second.added, first = next.added < top.first.added;
        top.third = either(second, top.second, next);
        top.second = either(first, top.first, either(second, next, top.second));
        top.first = either(first, next, top.first);
    }
    return top;
}

INLINE Place shorter_place(Place best, Place old, int departure) {
    bool remains = old.index != departure && old.index != departure + 1;
    return either(remains && (old.added < best.added || (old.added == best.added && old.index < best.index)), old, best);
}

// The first of a customer's shortest places, once the one after y has left.
INLINE Place place_without(const Plan *p, Site customer, Places top, int y_id) {
    global const Cut *y = p->cuts + y_id;
    Place instead = {leg_into(p, customer, y->sites[0]) + leg_from(p, customer, y->sites[2]) - y->bypass[1], y->index, y_id};
    return shorter_place(shorter_place(shorter_place(instead, top.first, y->index), top.second, y->index), top.third, y->index);
}

// The shortest place, in y's route, of the customer after x.
INLINE Place shortest_place(const Plan *p, int x, int y) {
    Site customer = p->cuts[x].sites[1];
    return place_without(p, customer, shortest_places(p, customer, p->cuts[y].route), y);
}

// The least distance that a customer adds to a route, beside its stops or in place of one.
INLINE length_t least_added(const Plan *p, Site customer, global const Route *route) {
    length_t least = NOWHERE, arrival = leg_into(p, customer, site_of(p->legs, start_node(p->model, route->type))), earlier = NOWHERE;
    global const Stop *stops = p->stops + route->start;
    for (int i = 0; i < route->cuts; i++) {
        length_t leg = leg_from(p, customer, stops[i].site);
        least = min(least, leg + min(arrival - stops[i].leg, earlier - stops[i].bypass));
        earlier = arrival;
        arrival = SYMMETRIC ? leg : leg_into(p, customer, stops[i].site);
    }
    return least;
}

// What it costs to move the customer after x into a route, to which it adds a distance.
INLINE long journey(const Plan *p, global const Cut *x, global const Route *to, length_t added) {
    return to->rate * added - p->routes[x->route].rate * saving(x, 1);
}

// A move belongs to the row of the customer whose journey costs less: see swapstar.go.
INLINE void swap_stars(const Plan *p, Found findings, Task task, int partner) {
    global const Cut *x = p->cuts + *task;
    global const Route *other = p->routes + partner;
    length_t least = least_added(p, x->sites[1], other);
    findings->cells += other->cuts;
    if (2 * journey(p, x, other, least) > threshold(findings) + p->routes[x->route].slack + other->slack) return;
    Places top = no_places();
    for (int i = 0; i < other->cuts; i++) {
        int x_id = *task, y_id = p->stops[other->start + i].id;
        global const Cut *y = p->cuts + y_id;
        global const Route *own = p->routes + (x = p->cuts + x_id)->route;
        long room = threshold(findings) + own->slack + other->slack - p->header->per_overload * least_overload(own, other, y->carry[1] - x->carry[1]);
        if (y->free == 0 || 2 * journey(p, x, other, least) > room) continue;
        Site customer = x->sites[1];
        if (top.first.id == NONE) top = shortest_places(p, customer, partner);
        Place there = place_without(p, customer, top, y_id);
        long outward = journey(p, x, other, there.added);
        if (2 * outward > room) continue;
        Place here = shortest_place(p, y_id, x_id);
        long inward = journey(p, y, own, here.added);
        Move m = {SWAP_STAR, x_id, y_id, here.id, there.id};
        if (outward > inward || outward + inward > room) continue;
        // A GPU would rather find the places again than hold them in registers meanwhile.
        if (GROUP > 1) top = no_places();
        offer(p, findings, m, evaluate(p, m, room - outward - inward));
    }
}

// Partners are collected for so many route numbers at a time, so that local memory holds any number of them.
#define WINDOW 512

typedef struct {
    uint marked[WINDOW / 32];
    int routes[WINDOW], count, next_window;
} Partners;

INLINE void mark_partner(local Partners *partners, int window, int r) {
    if (r < window) return;
#if GROUP == 1
    if (r < window + WINDOW) partners->marked[(r - window) / 32] |= 1u << (r - window) % 32;
    else partners->next_window = min(partners->next_window, r);
#else
    if (r < window + WINDOW) atomic_or(&partners->marked[(r - window) / 32], 1u << (r - window) % 32);
    else atomic_min(&partners->next_window, r);
#endif
}

// Collects the routes that may trade with one: all, or those that an edge joins to it.
INLINE void find_partners(const Plan *p, int r, int start, int cuts, int window, local Partners *partners) {
    BARRIER;
    SHARE(i, 0, WINDOW / 32) partners->marked[i] = 0;
    if (ITEM == 0) partners->next_window = INT_MAX;
    BARRIER;
    SHARE(other, window, has_edges(p) || cuts == 0 ? 0 : min(window + WINDOW + 1, p->header->routes)) mark_partner(partners, window, other);
    for (int i = 2 + ITEM / TEAM; has_edges(p) && i < 2 * cuts; i += TEAMS) {
        Range edges = edges_of(p, p->stops[start + i / 2].id, i % 2);
        for (int edge = edges.first + LANE; edge < edges.end; edge += TEAM) mark_partner(partners, window, p->cuts[p->tables[edge]].route);
    }
    BARRIER;
    int count = 0;
    for (int i = 0; ITEM == 0 && i < WINDOW / 32; i++) {
        for (uint rest = partners->marked[i]; rest != 0; rest &= rest - 1) {
            int other = window + 32 * i + first_bit(rest);
            if (other != r && p->routes[other].cuts > 1) partners->routes[count++] = other;
        }
    }
    if (ITEM == 0) partners->count = count;
    BARRIER;
}

// The route may be NONE.
INLINE void price_route_stars(const Plan *p, int r, local Findings *shared, local Partners *partners) {
    int start = r == NONE ? 0 : p->routes[r].start, cuts = r == NONE ? 0 : p->routes[r].cuts, window = 0;
    // On a short route, half the teams would have no customer.
    int team = GROUP > 1 && 2 * (cuts - 1) <= TEAMS && TEAMS > 1 ? 2 * TEAM : TEAM, lane = ITEM & (team - 1);
    do {
        find_partners(p, r, start, cuts, window, partners);
        bool resumed = window > 0;
        window = partners->next_window;
        int first = 0;
        do {
            int index = first + (team == TEAM ? ITEM / TEAM : ITEM / (2 * TEAM)), x = index < cuts ? p->stops[start + index].id : NONE, since = 0;
            bool active = x != NONE && p->cuts[x].free > 0;
            OWN_FINDINGS(findings);
            clear(p, findings);
            // Between windows, a row's round waits in found and its best move in its offer.
            if (active && resumed) {
                global const Offer *kept = offer_of(p, x, STARRING);
                since = p->found[x];
                take_better(findings, kept->score, kept->key, kept->y, kept->variant);
            } else if (active) {
                since = begin_row(p, findings, x, STARRING);
            }
            for (int i = lane; active && i < partners->count; i += team) {
                if (p->routes[partners->routes[i]].changed >= since) swap_stars(p, findings, &p->stops[start + index].id, partners->routes[i]);
            }
            pool(p, findings, shared, team);
            if (active && lane == 0) {
                p->found[x] = since;
                if (window == INT_MAX) (void)end_row(p, findings, x, STARRING, false);
                else keep(p, findings, x, STARRING);
            }
        } while ((first += TEAMS) < cuts - 1);
    } while (window != INT_MAX);
}
