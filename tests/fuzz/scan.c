/* A scan's reader of Prometheus's replies. Reading a page twice must add no rows. */
#include <math.h>

#include "call.h"
#include "fuzz.h"
#include "scan/rows.h"

static void check_row(const struct row *row, struct times times)
{
    if (row->label_count > 0)
        fuzz_require(row_label(row, row->labels[0].name) == row->labels[0].value);
    for (size_t point = 0; point < times.count; point++)
        fuzz_require(isnan(row->values[point]) ||
                     (isfinite(row->values[point]) && row->values[point] >= 0));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct task task = {.limits = TEST_LIMITS};
    struct collection found = {.times = {.end = 1780012800, .step = 300, .count = 4},
                               .rows = {.arena = &task.arena}};
    struct text reply = text_trim(fuzz_text(data, size));

    if (collection_add_page(&task, &found, reply)) {
        size_t count = collection_rows(&found).count;

        fuzz_require(collection_add_page(&task, &found, reply));
        fuzz_require(collection_rows(&found).count == count);
        for (size_t i = 0; i < count; i++)
            check_row(&collection_rows(&found).all[i], found.times);
    }
    arena_clear(&task.arena, NULL);
    return 0;
}
