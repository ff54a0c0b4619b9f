// The types that let one source serve two shapes. A work-item handles LANES
// moves at once: a vector's worth on a CPU, one on a GPU. A plural type has one
// value for each lane.

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("unroll")
#define PASTE_TOKENS(a, b) a##b
#define PASTE(a, b) PASTE_TOKENS(a, b)

// A word holds any attribute, and a length any sum of a dozen legs.
#if WIDE_WORDS
#define WORD long
#else
#define WORD int
#endif
#if WIDE_LEGS
#define LENGTH long
#else
#define LENGTH int
#endif

#if LANES == 1
#define LANES_OF(type) type
#define CONVERT(type, value) ((type)(value))
#define UNION(bits) (bits)
#else
#define LANES_OF(type) PASTE(type, LANES)
#define CONVERT(type, value) PASTE(convert_, LANES_OF(type))(value)
#define FOLD2(m) ((m).lo | (m).hi)
#define FOLD4(m) FOLD2(FOLD2(m))
#define FOLD8(m) FOLD4(FOLD2(m))
#define FOLD16(m) FOLD8(FOLD2(m))
#define UNION(bits) PASTE(FOLD, LANES)(bits)
#endif
#define ANY(mask) (UNION(mask) != 0)

// Lanes are read and written at any offset. PoCL splits vload into small pieces,
// so where Clang compiles for the processor, the type itself is told it is unaligned.
#if LANES == 1 || (defined(__clang__) && !defined(__SPIR__))
typedef LANES_OF(int) __attribute__((aligned(4))) unaligned_int;
typedef LANES_OF(long) __attribute__((aligned(8))) unaligned_long;
#define LOAD(space, type, pointer) (*(space const PASTE(unaligned_, type) *)(pointer))
#define STORE(space, type, pointer, value) (*(space PASTE(unaligned_, type) *)(pointer) = (value))
#else
#define LOAD(space, type, pointer) PASTE(vload, LANES)(0, pointer)
#define STORE(space, type, pointer, value) PASTE(vstore, LANES)(value, 0, pointer)
#endif

typedef WORD word;
typedef LENGTH length_t;
typedef LANES_OF(WORD) words;
typedef LANES_OF(LENGTH) lengths;
typedef LANES_OF(int) ints;
typedef LANES_OF(long) longs;
typedef LANES_OF(float) floats;

// A comparison is as wide as its operands. IS makes a mask of it, and WHERE
// selects by one; the paper's F + (not B) * infinity would give NaN.
// Without the != 0, Mesa misreads the sign of a widened mask.
typedef ints mask;
#define IS(comparison) CONVERT(int, comparison)
#define WHERE(type, condition, yes, no) (CONVERT(type, condition) != 0 ? (yes) : (no))

INLINE words positive(words value) { return max(value, (words)0); }

INLINE ints lane_numbers(void) {
    int numbers[LANES];
#pragma unroll
    for (int lane = 0; lane < LANES; lane++) numbers[lane] = lane;
    return LOAD(private, int, numbers);
}

// GROUP bounds the work-group size, a power of two that the host picks.
#if GROUP == 1
#define ITEM 0
#define ITEMS 1
#else
#define ITEM ((int)get_local_id(0))
#define ITEMS ((int)get_local_size(0))
#endif

// The items of a group share the integers from first up to end.
#define SHARE(i, first, end) for (int i = (first) + ITEM; i < (end); i += ITEMS)
