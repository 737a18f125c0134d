#include "solver/run.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool rs_run_fail(rs_run *run, rs_status status, const char *field, size_t step, const char *format,
                 ...)
{
    va_list arguments;

    assert(status != RS_OK);
    if (run->status != RS_OK)
        return false;
    run->status = status;
    run->error.field = field;
    run->error.step = step;
    va_start(arguments, format);
    vsnprintf(run->error.message, sizeof run->error.message, format, arguments);
    va_end(arguments);
    return false;
}

bool rs_run_poll(rs_run *run)
{
    if (run->options.cancelled && run->options.cancelled(run->options.user))
        return rs_run_fail(run, RS_CANCELLED, NULL, RS_NO_STEP, "the caller cancelled");
    return true;
}

void *rs_run_alloc(rs_run *run, size_t count, size_t size)
{
    const rs_options *options = &run->options;
    void *block = NULL;
    size_t bytes = 0;

    if (!__builtin_mul_overflow(count ? count : 1, size, &bytes))
        block = options->allocate ? options->allocate(options->user, bytes) : malloc(bytes);
    if (!block)
        rs_run_fail(run, RS_NO_MEMORY, NULL, RS_NO_STEP,
                    "out of memory: solve fewer steps at once");
    return block;
}

void rs_run_free(rs_run *run, void *block)
{
    if (!run->options.release)
        free(block);
    else if (block)
        run->options.release(run->options.user, block);
}

void *rs_run_grow(rs_run *run, void *block, size_t *capacity, size_t wanted, size_t size)
{
    if (block && wanted <= *capacity)
        return block;

    size_t room = wanted + wanted / 2 + 64;
    void *larger = rs_run_alloc(run, room, size);
    if (!larger)
        return NULL;
    if (block)
        memcpy(larger, block, *capacity * size);
    rs_run_free(run, block);
    *capacity = room;
    return larger;
}
