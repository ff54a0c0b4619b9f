// Mismatch: one for a route with a customer whom its vehicle may not serve.
// Vehicle types that may serve the same customers form a class. A segment has
// the bits of the classes that it bars, and a vehicle the bit of its own.

#if CLASS_WORDS
#define EACH_CLASS_WORD UNROLLED for (int c = 0; c < CLASS_WORDS; c++)
#define CLASS_FIELDS(F) EACH_CLASS_WORD { F(classes.bits[c]) }

typedef struct {
    words bits[CLASS_WORDS];
} Classes;

INLINE Classes merge_classes(Classes a, Classes b) {
    EACH_CLASS_WORD a.bits[c] |= b.bits[c];
    return a;
}

INLINE words mismatch(Classes barred, Classes own) {
    words both = 0;
    EACH_CLASS_WORD both |= barred.bits[c] & own.bits[c];
    return WHERE(WORD, both != 0, (words)1, (words)0);
}
#else
#define CLASS_FIELDS(F)
#endif
