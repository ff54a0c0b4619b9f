// ExtraStops: customers above their limit.

#define STOP_WORDS MAX_STOPS
#if MAX_STOPS
#define STOP_FIELDS(F) F(stops)
#else
#define STOP_FIELDS(F)
#endif

INLINE words extra_stops(words stops, words most) { return positive(stops - most); }
