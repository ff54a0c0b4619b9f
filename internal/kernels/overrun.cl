// Overrun: distance above its limit. A leg with no road is longer than any limit.

#define DISTANCE_LIMIT_WORDS MAX_DISTANCE
#define DISTANCE_LIMIT_FIELDS(F) if (MAX_DISTANCE) { F(most_distance) }

INLINE words overrun(words distance, words most) { return MAX_DISTANCE ? positive(distance - most) : (words)0; }
