// An operator as a scan meets it: the first cut gives a customers, the second b.
// In a shortlist, a variant has bit 4a + b, plus 16 if it is reversed.

#define MAX_SEGMENT 3
#define TAILS_BIT 1u
#define REVERSE_BIT 0x10000u
#define REVERSING 0xfffe0000u
#define GIVING 0xfff0fff1u

enum { EXCHANGE, TAILS, REVERSE, STAR };

// The operators' numbers, which break ties: see tensor.Kinds.
enum { RELOCATE = 0, SWAP = 3, TWO_OPT_STAR = 9, TWO_OPT, REVERSED_RELOCATE, REVERSED_SWAP = 13 };
enum { SWAP_STAR = 18, INSERT, WITHIN = 32 };

typedef struct {
    int form, a, b;
    bool reversed, within;
} Variant;

INLINE Variant first_variant(uint shortlist, bool within) {
    int bit = 31 - clz(shortlist & -shortlist);
    Variant v = {bit == 0 ? TAILS : bit == 16 ? REVERSE : EXCHANGE, bit >> 2 & 3, bit & 3, bit >= 16, within};
    return v;
}

// Whether the operator's first segment is the one at the second cut.
INLINE bool mirrored(Variant v) { return v.b > 0 && (v.a == 0 || v.a > v.b); }

INLINE int operator_of(Variant v) {
    int shorter = min(v.a, v.b), longer = max(v.a, v.b), op;
    int swap = shorter == 1 ? longer - 1 : shorter + longer - 1;
    if (v.form == STAR) op = SWAP_STAR;
    else if (v.form != EXCHANGE) op = v.form == TAILS ? TWO_OPT_STAR : TWO_OPT;
    else if (shorter == 0) op = v.reversed ? REVERSED_RELOCATE + longer - 2 : RELOCATE + longer - 1;
    else op = v.reversed ? REVERSED_SWAP + swap - 1 : SWAP + swap;
    return v.within ? op + WITHIN : op;
}
