// Node-based and route-based extraction. A task is a tile of the square of
// slots: rows from first up to end, columns from other_first up to other_end.
//
// Fetching legs is what costs, so the group fetches each once, into local
// memory in slot order, and every operator reads it there at an offset.

#define TILE_CELLS ((TILE_ROWS + MAX_SEGMENT + 1) * TILE_PITCH)

INLINE int vectors_for(int columns) { return (columns + LANES - 1) / LANES; }

// Items spread across the columns, so that their loads coalesce, and where the
// tile is narrower than the group, down its rows as well.
INLINE void fill_tile(const Search *s, Task task, global const word *nodes, local length_t *forth, local length_t *back) {
    int rows = task.end - task.first + MAX_SEGMENT + 1, columns = task.other_end - task.other_first + MAX_SEGMENT + 1;
    int across = min(ITEMS, vectors_for(columns)), down = ITEMS / across;
    if (ITEM >= across * down) return;
    for (int column = ITEM % across * LANES; column < columns; column += across * LANES) {
        Site to = site_of(s->legs, CONVERT(int, LOAD(global, WORD, nodes + task.other_first + column)));
        for (int row = ITEM / across; row < rows; row += down) {
            Site from = row_site(s->legs, nodes[task.first + row]);
            STORE(local, LENGTH, forth + row * TILE_PITCH + column, measure(s->legs, from, to));
#if !SYMMETRIC
            STORE(local, LENGTH, back + row * TILE_PITCH + column, measure(s->legs, to, from));
#endif
        }
    }
}

#if GROUP > 1
// The columns of a strip span many routes, so that short ones fill the group.
// Each of those routes has an output, which its first column gathers.
INLINE void publish_routes(Search *s, global const word *routes, int columns, int lanes, local Candidate *bests, global Candidate *outputs) {
    SHARE(column, 0, columns) {
        word route = routes[column];
        if (route < 0 || (column > 0 && routes[column - 1] == route)) continue;
        int output = 0;
        for (int before = 0; before < column; before++) output += routes[before] >= 0 && routes[before + 1] < 0;
        Candidate best = NONE;
        for (int c = column; c < columns && routes[c] == route; c++) {
            for (int lane = c; lane < lanes; lane += columns) best = better(best, bests[lane]);
        }
        publish(s, best, outputs + output);
    }
}
#endif

kernel FEW_REGISTERS_ON_RDNA void scan_tiles(PARAMETERS) {
    local length_t forth[TILE_CELLS] __attribute__((aligned(64)));
#if SYMMETRIC
    local length_t *back = forth;
#else
    local length_t back[TILE_CELLS] __attribute__((aligned(64)));
#endif
    BEGIN_SEARCH
    int pitch = s->plan->pitch, rows = task.end - task.first, columns = task.other_end - task.other_first;
    planes += (size_t)s->job->member * FIELDS * pitch;
    fill_tile(s, task, planes + F_NODES * pitch, forth, back);
    barrier(CLK_LOCAL_MEM_FENCE);

    uint variants = s->plan->between;
    // Bounding all variants at once pays only if there are several.
    bool bounded = popcount(variants & 0xffff) > 3, triangle = s->job->triangle;
    s->tiled = true;
    // Where there are several lanes, each keeps to one column, and so to one pair of routes.
    int across = vectors_for(columns), lanes = GROUP == 1 ? 1 : across * max(ITEMS / across, 1);
    long threshold = s->threshold;
    SHARE(lane, 0, lanes) {
        s->threshold = threshold;
        s->best = NONE;
        for (int cell = lane; cell < rows * across; cell += lanes) {
            int row = (uint)cell / (uint)across, column = (cell - row * across) * LANES;
            Cut x = plane_cut(planes, pitch, task.first + row, true), y = plane_cut(planes, pitch, task.other_first + column, false);
            word own = x.at[F_ROUTE * pitch];
            if (own < 0) continue;
            s->forth = forth + row * TILE_PITCH + column;
            s->back = back + row * TILE_PITCH + column;
            // The triangle meets each pair of routes twice, and a strip only once.
            mask live = IS(lane_numbers() < columns - column) & IS(field(y, F_ROUTE) > (triangle ? own : -1));
            evaluate_between(s, x, y, live, bounded ? shortlist(s, x, y, live, variants, false) : variants);
        }
        bests[lane] = s->best;
    }
#if GROUP > 1
    barrier(CLK_LOCAL_MEM_FENCE);
    if (!triangle) publish_routes(s, planes + F_ROUTE * pitch + task.other_first, columns, lanes, bests, found + task.output);
    s->best = NONE;
    SHARE(lane, 0, lanes) s->best = better(s->best, bests[lane]);
    barrier(CLK_LOCAL_MEM_FENCE);
    s->best = group_best(bests, s->best);
#endif
    if (ITEM == 0 && (GROUP == 1 || triangle)) publish(s, s->best, found + task.output);
}
