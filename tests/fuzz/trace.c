/* Encodings, tables, logs, exports and the grid. The first byte sets the options. */
#include "fuzz.h"
#include "trace/encoding.h"
#include "trace/file.h"
#include "trace/grid/grid.h"
#include "trace/grid/jobs.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct task task = {.limits = {.body_bytes = 1 << 20, .steps = 20000, .nesting = 32}};
    struct recording recording = {0};
    struct trace trace;

    if (size == 0)
        return 0;

    struct trace_options options = {
        .combine = data[0] & 1 ? COMBINE_SUM : COMBINE_NONE,
        .counter = data[0] & 2,
        .column = data[0] & 4 ? "2" : NULL,
        .time_column = data[0] & 8 ? "1" : NULL,
        .aggregate = data[0] & 16 ? AGGREGATE_MEAN + (int)(size % 3) : AGGREGATE_UNSET,
        .zone = data[0] & 32 ? zone_load(&task, "Europe/Berlin") : NULL,
        .end_column = data[0] % 64 == 24 ? "3" : NULL,
        .series = data[0] & 64 ? "a" : NULL,
        .step_seconds = data[0] & 128 ? 45 : 0,
    };
    struct text text = fuzz_text(data + 1, size - 1);
    bool read = jobs_check_options(&task, &options) && encoding_unwrap(&task, &text) &&
                file_read(&task, text, &options, &recording) &&
                recording_select(&task, &recording, &options) &&
                grid_build(&task, &recording, &options, &trace);
    fuzz_require(read == task_ok(&task));
    for (size_t step = 0; read && step < trace.steps; step++)
        fuzz_require(trace.load[step] >= 0);
    arena_clear(&task.arena, NULL);
    return 0;
}
