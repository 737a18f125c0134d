/* The bulk number reader and the survey before it, against jansson alone. */
#include "differential.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_require(compare_with_jansson(fuzz_text(data, size)).agrees);
    return 0;
}
