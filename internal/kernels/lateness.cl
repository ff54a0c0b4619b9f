// Lateness: the time attributes, with time warp.

#if WINDOWS
typedef struct {
    words duration, earliest, latest, warp;
} Time;
#define TIME_WORDS 4
#define TIME_FIELDS(F) F(time.duration) F(time.earliest) F(time.latest) F(time.warp)

INLINE Time merge_time(Time a, words travel, Time b) {
    // The paper adds waiting here too, but the duration already holds it.
    words offset = a.duration - a.warp + travel;
    words wait = positive(b.earliest - offset - a.latest);
    words warp = positive(a.earliest + offset - b.latest);
    Time time = {a.duration + travel + wait + b.duration, max(a.earliest, b.earliest - offset) - wait,
                 min(a.latest, b.latest - offset) + warp, a.warp + warp + b.warp};
    return time;
}
#else
#define TIME_WORDS 0
#define TIME_FIELDS(F)
#endif
