/* A recommendation for a person at a terminal. */
#include "api/formats/reason.h"
#include "api/formats/summary.h"

static void write_reply(struct buffer *out, const struct answer *answer)
{
    buffer_printf(out, "%s\n", reason_for(answer));
    summary_write_warnings(out, answer->task);
}

const struct reply_format recommend_summary_format = {
    .name = SUMMARY_NAME,
    .operation = &recommend_operation,
    .content_type = SUMMARY_CONTENT_TYPE,
    .write = write_reply,
};
