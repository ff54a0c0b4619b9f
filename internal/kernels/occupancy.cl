// Hints for AMD's compiler, which otherwise spends registers on loading early. Each asks for as many
// waves on a SIMD as leave a work-item 128 vector registers. That number differs between GPUs, and too
// high a one forces spills, so only those that internal/gpureport compiles for get a hint. Segments
// with further attributes would spill too.

#define SHORT_SEGMENTS !(EXTRA_LOADS || CLASS_WORDS || TIME_COST || SURCHARGES || MAX_STOPS)
// So would tiles that compute their legs and have much else to do.
#define BUSY_TILES (TILES && GRID && (MAX_DURATION || MAX_WORK || MAX_DISTANCE || MIXED_RATES || MIXED_ENDS))

#if SHORT_SEGMENTS && !BUSY_TILES && defined(__gfx1030__) && __AMDGCN_WAVEFRONT_SIZE == 32
#define FEW_REGISTERS_ON_RDNA __attribute__((amdgpu_waves_per_eu(8)))
#else
#define FEW_REGISTERS_ON_RDNA
#endif

#if SHORT_SEGMENTS && defined(__gfx90a__)
#define FEW_REGISTERS_ON_CDNA __attribute__((amdgpu_waves_per_eu(4)))
#else
#define FEW_REGISTERS_ON_CDNA
#endif
