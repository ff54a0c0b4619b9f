// Bounds the distance of all variants of a cell in one vector of floats, from coordinates. On a CPU that
// is quicker than a few legs from a table, which miss the cache. Lane 4a + b is the variant's.

#if ESTIMATES
#define BY_FIRST(values) (values).s0000111122223333
#define BY_SECOND(values) (values).s0123012301230123

INLINE float16 lengths_of(float16 dx, float16 dy) { return sqrt(dx * dx + dy * dy); }

// Sets what follows from a cut's sites and drops.
INLINE void outline(const Plan *p, int id) {
    global const Cut *c = p->cuts + id;
    global Outline *o = &p->marks[id].outline;
    global const float *points = (global const float *)p->tables + p->tables[POINTS];
    UNROLLED for (int i = 0; i < MAX_SEGMENT + 2; i++) {
        o->xs[i] = points[2 * c->sites[i].node];
        o->ys[i] = points[2 * c->sites[i].node + 1];
    }
    UNROLLED for (int a = 0; a <= MAX_SEGMENT; a++) o->drop[a] = c->drop[a];
}

// As shortening, for all variants.
INLINE uint estimate_shortening(const Plan *p, int x_id, int y_id, float allowance) {
    global const Outline *x = &p->marks[x_id].outline, *y = &p->marks[y_id].outline;
    float16 out = lengths_of(BY_FIRST(vload4(0, x->xs)) - BY_SECOND(vload4(0, y->xs + 1)), BY_FIRST(vload4(0, x->ys)) - BY_SECOND(vload4(0, y->ys + 1)));
    float16 in = lengths_of(BY_FIRST(vload4(0, x->xs + 1)) - BY_SECOND(vload4(0, y->xs)), BY_FIRST(vload4(0, x->ys + 1)) - BY_SECOND(vload4(0, y->ys)));
    float4 drop = vload4(0, x->drop), bypass = convert_float4(vload4(0, p->cuts[x_id].bypass));
    bypass.x = drop.x;
    // After the leg back to x's segment and the one out of it, x's route takes y's segment or closes its gap.
    float16 closing = select(out.s0 + in - BY_SECOND(vload4(0, y->drop)), BY_FIRST(bypass), BY_SECOND((int4)(-1, 0, 0, 0)));
    float16 change = out - BY_FIRST(drop) + closing + (in.s0 - y->drop[0] - drop.x);
    int16 bits = (change < allowance + as_float(p->tables[TOLERANCE])) & (int16)(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
    int8 eight = bits.lo | bits.hi;
    int4 four = eight.lo | eight.hi;
    return four.x | four.y | four.z | four.w;
}
#endif
