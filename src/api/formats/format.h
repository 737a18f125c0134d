/* A reply format is one way to write an answer. Each has a file of its own. */
#ifndef API_FORMATS_FORMAT_H
#define API_FORMATS_FORMAT_H

#include "api/operations/answer.h"
#include "base/buffer.h"

/* Every operation has a summary for people. */
#define SUMMARY_NAME "text"

struct reply_format {
    const char *name; /* the value of `format` that asks for it */
    const struct operation *operation;
    const char *content_type;
    bool omits_warnings; /* the body has no place for them, so they are sent beside it */
    void (*write)(struct buffer *out, const struct answer *answer);
};

/* One row for each format, with an operation's JSON first. formats/NAME.c defines NAME_format. */
#define REPLY_FORMATS(ROW) \
    ROW(schedule_json)     \
    ROW(schedule_csv)      \
    ROW(schedule_changes)  \
    ROW(schedule_summary)  \
    ROW(recommend_json)    \
    ROW(recommend_summary) \
    ROW(backtest_json)     \
    ROW(backtest_hpa)      \
    ROW(backtest_summary)  \
    ROW(plan_json)         \
    ROW(plan_csv)          \
    ROW(plan_aws)          \
    ROW(plan_keda)         \
    ROW(plan_summary)      \
    ROW(mix_json)          \
    ROW(mix_csv)           \
    ROW(mix_summary)

#define DECLARE_FORMAT(name) extern const struct reply_format name##_format;
REPLY_FORMATS(DECLARE_FORMAT)

#endif
