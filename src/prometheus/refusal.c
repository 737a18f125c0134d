#include "prometheus/refusal.h"

#include "json/document.h"

enum { MAX_QUOTED_BYTES = 300, MAX_PARSED_BYTES = 30000, MAX_DEPTH = 6 };

/* Prometheus has {"error": "..."}, Google {"error": {"message": "..."}}, and others a list. */
static const char *find_message(json_t *value)
{
    static const char *const keys[] = {"error", "errors", "message", "detail"};

    for (int depth = 0; value && !json_is_string(value) && depth < MAX_DEPTH; depth++) {
        json_t *inner = json_array_get(value, 0);

        for (size_t i = 0; !inner && i < ARRAY_LENGTH(keys); i++)
            inner = json_object_get(value, keys[i]);
        value = inner;
    }
    return json_string_value(value);
}

/* A proxy in between may use plain text or HTML, so anything else is quoted as one line. */
static const char *find_explanation(struct task *task, struct text body)
{
    struct task scratch = {.limits = task->limits};
    struct document document;
    char line[MAX_QUOTED_BYTES];
    size_t length = 0;

    if (text_length(body) < MAX_PARSED_BYTES && document_parse(&scratch, body, &document)) {
        const char *message = find_message(document.root);

        body = message ? text_of(message) : body;
    }
    for (body = text_trim(body); body.at < body.end && length < sizeof line; body.at++) {
        if (!is_space(*body.at))
            line[length++] = *body.at;
        else if (length > 0 && line[length - 1] != ' ')
            line[length++] = ' ';
    }
    arena_clear(&scratch.arena, NULL);
    return arena_copy(&task->arena, line, length);
}

static const char *advice_for(long status, const char *explanation)
{
    if (status == 401 || status == 403)
        return "check its token or credentials, and the pool's headers";
    if (status == 429)
        return "poll less often, or raise its rate limit";
    if (status == 504 || strcasestr(explanation, "timed out") ||
        strcasestr(explanation, "too many"))
        return "make the query cheaper with a recording rule";
    if (status == 400 || status == 422)
        return "correct the pool's query";
    return "check that it is up, and --prometheus-url";
}

bool prometheus_explain_refusal(struct task *task, long status, struct text body)
{
    const char *explanation = find_explanation(task, body);

    return task_fail(task, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                     "Prometheus answered with status %ld and '%s': %s", status, explanation,
                     advice_for(status, explanation));
}

bool prometheus_refuse_partial_data(struct task *task, const char *because)
{
    return task_fail(task, FAULT_PARTIAL_DATA, NO_LOCATION,
                     "Prometheus has only part of the data ('%.300s'): check that all of its "
                     "stores are up",
                     because);
}

bool prometheus_warning_is_harmless(const char *warning, bool reply_is_empty)
{
    return reply_is_empty && strstr(warning, "No StoreAPIs matched");
}
