/*
 * Support for files that are compiled once for each instruction set. The build defines RS_KERNELS
 * as that set's name.
 */
#ifndef RS_SOLVER_VECTOR_H
#define RS_SOLVER_VECTOR_H

#include "base/minmax.h"

typedef enum rs_instruction_set { RS_PORTABLE, RS_AVX2, RS_AVX512 } rs_instruction_set;

#if defined(__AVX512F__)
#define RS_KERNELS_INSTRUCTION_SET RS_AVX512
#elif defined(__AVX2__)
#define RS_KERNELS_INSTRUCTION_SET RS_AVX2
#else
#define RS_KERNELS_INSTRUCTION_SET RS_PORTABLE
#endif

#define RS_QUOTE(name) #name
#define RS_EXPAND_AND_QUOTE(name) RS_QUOTE(name)
#define RS_JOIN(prefix, name) prefix##_##name
#define RS_EXPAND_AND_JOIN(prefix, name) RS_JOIN(prefix, name)

/* For example "avx2", and rs_kernels_avx2. */
#define RS_KERNELS_NAME RS_EXPAND_AND_QUOTE(RS_KERNELS)
#define RS_KERNELS_TABLE(prefix) RS_EXPAND_AND_JOIN(prefix, RS_KERNELS)

/* The address of the table with this prefix that was built for an instruction set. */
#ifdef __x86_64__
#define RS_KERNELS_FOR(prefix, set) \
    ((set) == RS_AVX512 ? &prefix##_avx512 : (set) == RS_AVX2 ? &prefix##_avx2 : &prefix##_portable)
#else
#define RS_KERNELS_FOR(prefix, set) ((void)(set), &prefix##_portable)
#endif

/* Goes before a loop that should be vectorised. */
#ifdef __clang__
#define RS_INDEPENDENT_ITERATIONS _Pragma("clang loop unroll(disable)")
#else
#define RS_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep") _Pragma("GCC unroll 4")
#endif

/* Loops work on RS_LANES values side by side, whatever the width of the processor's vectors. */
enum { RS_LANES = 16, RS_CACHE_LINE = 64 };

/* The first aligned address in memory that has RS_CACHE_LINE bytes to spare. */
static inline void *rs_on_cache_line(char *memory)
{
    return memory + -(uintptr_t)memory % RS_CACHE_LINE;
}

/*
 * Uses a fixed number of partial sums, so that it rounds the same way at any vector width.
 * It reads `count` rounded up to a multiple of RS_LANES.
 */
ALWAYS_INLINE double rs_sum_in_lanes(const double *values, size_t count)
{
    double sums[RS_LANES];

    for (size_t lane = 0; lane < RS_LANES; lane++)
        sums[lane] = count > 0 ? values[lane] : 0;
    for (size_t i = RS_LANES; i < count; i += RS_LANES) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t lane = 0; lane < RS_LANES; lane++)
            sums[lane] += values[i + lane];
    }
#pragma GCC unroll 4
    for (size_t half = RS_LANES / 2; half > 0; half /= 2)
        for (size_t lane = 0; lane < half; lane++)
            sums[lane] += sums[lane + half];
    return sums[0];
}

#endif
