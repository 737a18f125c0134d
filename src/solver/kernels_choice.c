#include "solver/kernels.h"

extern const rs_kernels rs_kernels_portable, rs_kernels_avx2, rs_kernels_avx512;

const rs_kernels *rs_kernels_supported(size_t rank)
{
    const rs_kernels *supported[3];
    size_t count = 0;

#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw"))
        supported[count++] = &rs_kernels_avx512;
    if (__builtin_cpu_supports("avx2"))
        supported[count++] = &rs_kernels_avx2;
#endif
    supported[count++] = &rs_kernels_portable;
    return rank < count ? supported[rank] : NULL;
}

rs_run rs_run_begin(const rs_options *options)
{
    rs_run run = {.options = RS_OPTIONS_INIT, .error = {.step = RS_NO_STEP}};

    if (options)
        run.options = *options;
    run.kernels = rs_kernels_supported(0);
    return run;
}
